//! What a statement that is not run could touch.

use super::expressions::Value;
use super::{Binding, KEYWORDS, Script, UNNAMED};
use crate::formats::export::is_reserved_in_macaulay2;
use crate::formats::read::lexer::{Kind, Token, outermost, span_of};
use crate::formats::read::script::{Effects, may_end, not_run};
use crate::runtime::Gather;
use crate::syntax::Diagnostic;

/// These run text as code, or reach a name without spelling it.
const UNBOUNDED: &str = "load needs input value capture clearAll erase getSymbol getGlobalSymbol globalAssign \
    installMethod installAssignmentMethod dictionaryPath restart <-";
const ASSIGNMENTS: &str = "= := += -= *= /= ^= %= |= **= //= ++= ||= ??=";
/// Functions that leave the variables alone, by what they give: never an ideal or a ring; perhaps an
/// ideal; and lists.
const GIVE_OTHERS: &str = "gb res resolution freeResolution betti minimalBetti dim codim degree degrees genus \
    genera regularity pdim depth rank numgens numRows numColumns numrows numcols char hilbertFunction \
    hilbertPolynomial hilbertSeries poincare reduceHilbert gens generators mingens groebnerBasis matrix vars \
    jacobian basis syz transpose det determinant trace coker cokernel image ker module comodule presentation \
    genericMatrix genericSymmetricMatrix genericSkewMatrix leadTerm leadMonomial leadCoefficient coefficient \
    coefficients monomials diff contract factor gcd lcm resultant discriminant random binomial map toString \
    toExternalString net netList tex texMath print describe length size isPrime isPrimary isSubset \
    isHomogeneous currentTime cpuTime multiplicity Proj Spec setRandomSeed needsPackage loadPackage";
const GIVE_IDEALS: &str = "ideal monomialIdeal radical saturate quotient intersect eliminate minors pfaffians \
    trim kernel ker preimage ann annihilator topComponents removeLowestDimension homogenize fittingIdeal \
    monomialCurveIdeal tangentCone integralClosure";
const GIVE_LISTS: &str = "decompose minimalPrimes minprimes primaryDecomposition associatedPrimes ass apply for \
    toList toSequence flatten entries subsets select table terms exponents support independentSets sort unique {";

/// What a value that was not computed may be.
#[derive(Clone, Copy, Default)]
pub struct Guess {
    pub ideal: bool,
    ring: bool,
    /// Whether the two are said of its entries.
    pub is_list: bool,
}

impl Guess {
    const ANYTHING: Self = Self { ideal: true, ring: true, is_list: false };
    const IDEAL: Self = Self { ideal: true, ring: false, is_list: false };

    fn or(self, other: Self) -> Self {
        Self { ideal: self.ideal || other.ideal, ring: self.ring || other.ring, is_list: false }
    }

    pub fn of_value(value: &Value) -> Self {
        match value {
            Value::Ideal(_) => Self::IDEAL,
            Value::Ring(_) => Self { ring: true, ..Self::default() },
            Value::List(items) | Value::Sequence(items) => {
                Self { is_list: true, ..items.iter().map(Self::of_value).fold(Self::default(), Self::or) }
            }
            _ => Self::default(),
        }
    }
}

fn is_applied(code: &[Token<'_>], index: usize) -> bool {
    let is_argument =
        |next: &Token<'_>| next.is_among("( {") || (next.kind != Kind::Symbol && !next.is_among(KEYWORDS));
    code[index].kind == Kind::Name
        && !code[index].is_among(KEYWORDS)
        && code.get(index + 1).is_some_and(is_argument)
}

/// The names that an assignment at the end of these tokens applies to. `None` if it defines an operator.
fn targets<'t>(before: &'t [Token<'t>]) -> Option<Vec<&'t str>> {
    let (mut names, mut depth) = (Vec::new(), 0usize);
    for token in before.iter().rev() {
        match &*token.text {
            _ if token.closes() => depth += 1,
            _ if token.opens() && depth > 0 => depth -= 1,
            _ if depth > 0 => names.extend(token.name()),
            "(" | "[" | "{" | ";" | "," | "->" | "=>" => break,
            _ if token.is_among(KEYWORDS) || token.is_among(ASSIGNMENTS) => break,
            // What stood after this is an index.
            "_" | "#" | "." => names.clear(),
            _ if token.kind == Kind::Symbol => return None,
            _ => names.extend(token.name()),
        }
    }
    Some(names)
}

/// The expression that starts these tokens.
fn expression<'t>(after: &'t [Token<'t>]) -> &'t [Token<'t>] {
    let mut depth = 0usize;
    let end = after.iter().position(|token| {
        let ends = depth == 0 && (token.closes() || token.is_among("; ,"));
        depth = (depth + usize::from(token.opens())).saturating_sub(token.closes().into());
        ends
    });
    &after[..end.unwrap_or(after.len())]
}

/// In a function, `:=` makes a name of its own.
fn scan<'t>(code: &'t [Token<'t>], is_function: bool) -> Effects<'t> {
    let mut effects = Effects::default();
    for (index, token) in code.iter().enumerate() {
        if token.kind == Kind::Symbol && token.is_among(ASSIGNMENTS) && !(is_function && token.is(":=")) {
            match targets(&code[..index]) {
                Some(names) => effects
                    .assigned
                    .extend(names.into_iter().map(|name| (name, expression(&code[index + 1..])))),
                None => effects.changes_anything = true,
            }
        }
        let is_known = || [GIVE_OTHERS, GIVE_IDEALS, GIVE_LISTS].iter().any(|list| token.is_among(list));
        if is_applied(code, index) && !is_known() && !is_reserved_in_macaulay2(&token.text) {
            effects.applied.push(&token.text);
        }
        effects.mentioned.extend(token.name());
        effects.changes_ring |= token.is_among("[ use GF toField");
        effects.changes_anything |= token.is_among(UNBOUNDED);
        effects.may_end_script |= token.is_among("end exit quit");
    }
    effects
}

impl<'t> Script<'t> {
    /// Takes note of `f = x -> ...`, and tells whether the statement was such.
    pub(super) fn define_procedure(&mut self, statement: &'t [Token<'t>]) -> bool {
        let [name, sign, definition @ ..] = statement else { return false };
        let mut outer = outermost(definition).filter(|(_, token)| !token.is(")"));
        let (true, Some(_), Some((arrow, next))) = (sign.is_among("= :="), outer.next(), outer.next()) else {
            return false;
        };
        if next.is("->") {
            self.procedures.entry(&name.text).or_default().push(scan(&definition[arrow..], true).into());
            let diagnostic = name.diagnostic(format!("{} is a function, which gbs does not run", name.text));
            self.bind(
                &name.text,
                Binding {
                    value: Err(diagnostic),
                    guess: Guess::default(),
                    is_variable: false,
                    place: name.span,
                },
            );
        }
        next.is("->")
    }

    pub(super) fn mentions_procedure(&self, code: &[Token<'_>]) -> bool {
        code.iter().filter_map(Token::name).any(|name| self.procedures.contains_key(name))
    }

    fn guess(&self, code: &[Token<'_>]) -> Guess {
        let Some(start) = code.iter().position(|token| !token.is_among("time elapsedTime")) else {
            return Guess::default();
        };
        let (code, has) =
            (&code[start..], |list: &str| outermost(code).any(|(_, token)| token.is_among(list)));
        let of_token = |(index, token): (usize, &Token<'_>)| match self.names.get(&*token.text) {
            _ if token.is("[") => Guess { ring: true, ..Guess::default() },
            _ if token.kind != Kind::Name || token.is_among(KEYWORDS) => Guess::default(),
            _ if token.is_among(GIVE_IDEALS)
                || token.is_among("decompose minimalPrimes primaryDecomposition") =>
            {
                Guess::IDEAL
            }
            _ if token.is_among(GIVE_OTHERS) || token.is_among(GIVE_LISTS) => Guess::default(),
            _ if is_applied(code, index) && !token.is_among("sum product sub substitute first last") => {
                Guess::ANYTHING
            }
            Some(binding) => binding.guess,
            // A parameter, an earlier output, or what another file has defined.
            None if index == 0 && !is_applied(code, index) => Guess::ANYTHING,
            None => Guess::default(),
        };
        let union = code.iter().enumerate().map(of_token).fold(Guess::default(), Guess::or);
        let is_call = code[0].is("{") || code[0].is("for") || is_applied(code, 0);
        match &code[0] {
            _ if has("[") => union,
            head if head.is("#") || has("-> == != === < > <= >= %") => Guess::default(),
            head if is_call && head.is_among(GIVE_IDEALS) => Guess::IDEAL,
            head if is_call && head.is_among(GIVE_OTHERS) && !has("+ * :") => Guess::default(),
            head if is_call && head.is_among(GIVE_LISTS) && !has("_ #") => Guess { is_list: true, ..union },
            head if head.is_among("sum product sub substitute") || (has("+ - * ^ :") && !has("if try")) => {
                let is_unknown = !self.names.contains_key(&*head.text) && head.kind == Kind::Name && !is_call;
                let rest = || code.iter().enumerate().skip(1).map(of_token).any(|guess| guess.ideal);
                Guess { ideal: if is_unknown { rest() } else { union.ideal }, ..Guess::default() }
            }
            _ => union,
        }
    }

    /// `cause` is why an assignment could not be run.
    pub(super) fn pass_over(&mut self, statement: &'t [Token<'t>], cause: Option<Diagnostic>) {
        let own = scan(statement, false);
        let own_count = own.assigned.len();
        let (effects, place) = (own.with_calls(&self.procedures), span_of(statement));
        let guesses: Vec<Guess> = effects.assigned.iter().map(|(_, value)| self.guess(value)).gather();
        let is_foreign = |name: &&str| {
            !self.procedures.contains_key(name)
                && self.names.get(*name).is_none_or(|own| own.value.is_err() && !own.is_variable)
        };
        let calls_unknown = effects.applied.iter().any(is_foreign);
        let changes_anything = effects.changes_anything || (calls_unknown && self.possible_source.is_some());
        let changes_ring =
            effects.changes_ring || calls_unknown || guesses.iter().any(|guess| guess.ring && !guess.is_list);
        let is_plain = own_count <= 1 && !changes_anything;
        let reason =
            |name: &str| cause.clone().filter(|_| is_plain).unwrap_or_else(|| not_run(name, statement));
        if changes_anything || changes_ring {
            let is_touched = |name: &String| changes_anything || self.variable_names.contains(name);
            for (name, binding) in self.names.iter_mut().filter(|(name, _)| is_touched(name)) {
                binding.value = Err(not_run(name, statement));
            }
            self.last_used = None;
        }
        if changes_ring {
            self.ring_source = Some(cause.clone().unwrap_or_else(|| not_run("the variables", statement)));
        }
        if changes_anything {
            self.possible_source = Some(not_run("any name", statement));
        }
        for (&(name, value), guess) in effects.assigned.iter().zip(guesses) {
            let was_ideal = self.names.get(name).is_some_and(|old| old.guess.ideal && !old.guess.is_list);
            let guess = if was_ideal && statement.get(1).is_none_or(|sign| !sign.is("=")) {
                guess.or(Guess::IDEAL)
            } else {
                guess
            };
            self.bind(name, Binding { value: Err(reason(name)), guess, is_variable: false, place });
            // A function may have been stored, to be called later.
            if value.iter().any(|token| token.is("->")) || self.mentions_procedure(value) {
                self.procedures.entry(name).or_default().push(scan(value, false).into());
            }
        }
        if let (Some(cause), [head, open, ..], 0) = (cause, statement, own_count)
            && head.is_among("ideal monomialIdeal")
            && open.is("(")
        {
            self.bind(UNNAMED, Binding { value: Err(cause), guess: Guess::IDEAL, is_variable: false, place });
        }
        if effects.may_end_script {
            self.possible_end.get_or_insert(may_end(place));
        }
    }
}
