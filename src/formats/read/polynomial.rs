//! Polynomials in data and in pasted formulas: arithmetic on numbers and known names, and nothing else.

use super::lexer::run_of;
use super::parser::{Form, Node, ROOT_HINT};
use crate::algebra::{MAX_EXPONENT, Number, Polynomial, Ring};
use crate::formats::text::is_listed;
use crate::runtime::{Context, Gather};
use crate::syntax::{Diagnostic, Locate, Outcome};
use rustc_hash::FxHashMap;

/// In lower case.
const FUNCTIONS: &str = "sqrt cbrt root surd exp log ln lg sin cos tan cot sec csc sinh cosh tanh arcsin arccos \
    arctan asin acos atan abs conj conjugate mod";

pub fn is_function(name: &str) -> bool {
    name.len() > 1 && is_listed(FUNCTIONS, &name.to_lowercase())
}

pub fn no_polynomial(function: &str) -> Diagnostic {
    let is_root = ["sqrt", "cbrt", "root", "surd"].iter().any(|root| function.to_lowercase().contains(root));
    Diagnostic::new(format!("{function} is taken for a function, and a polynomial has none"))
        .hint(if is_root { ROOT_HINT } else { "if this is a product, write *" })
}

/// Refuses a number such as `2e-3` where one of its `rivals` is a variable.
pub fn check_unambiguous(value: &Number, rivals: &[String], ring: &Ring) -> Outcome<()> {
    match rivals.iter().find(|name| ring.binds(name)) {
        Some(name) => {
            Err(Diagnostic::new(format!("this number is ambiguous, since {name} is a variable of the ring"))
                .hint(format!("put * before {name} for the product, or write the number as {value}")))
        }
        None => Ok(()),
    }
}

/// `x(1)` is `x1`, `x(1)(2)` and `x[1, 2]` are `x1_2`, and `x(-1)` is `xm1`.
pub fn indexed_name(stem: &str, indices: &[i64]) -> String {
    let indices: Vec<String> = indices.iter().map(|index| index.to_string().replace('-', "m")).gather();
    format!("{stem}{}", indices.join("_"))
}

/// The value of arithmetic on small integers.
pub fn integer(node: &Node<'_>) -> Option<i64> {
    let step = |total: i64, (operator, operand): &(&str, Node<'_>)| match *operator {
        "+" => total.checked_add(integer(operand)?),
        "-" => total.checked_sub(integer(operand)?),
        "*" => total.checked_mul(integer(operand)?),
        _ => None,
    };
    match &node.form {
        Form::Number(Number::Small(value), _) => Some(*value),
        Form::Brackets('(' | '{', inner) if let [inner] = &inner[..] => integer(inner),
        Form::Negate(inner) => integer(inner)?.checked_neg(),
        Form::Sum(terms) => terms.iter().try_fold(0, step),
        Form::Product(factors) => factors.iter().try_fold(1, step),
        Form::Binary("^" | "**", base, power) => integer(base)?.checked_pow(integer(power)?.try_into().ok()?),
        _ => None,
    }
}

pub fn exponent(value: Option<i64>) -> Outcome<u32> {
    let value = value.and_then(|value| u32::try_from(value).ok()).filter(|&value| value <= MAX_EXPONENT);
    value.ok_or_else(|| {
        Diagnostic::new(format!("an exponent must be a whole number from 0 to {MAX_EXPONENT}"))
    })
}

/// The stem and the indices of `x`, `x[1][2]`, `x[1, 2]` or `Subscript[x, 1, 2]`.
pub fn stem_and_indices<'t>(node: &Node<'t>) -> Option<(&'t str, Vec<i64>)> {
    let (base, more) = match node.application() {
        None => return Some((node.name()?, Vec::new())),
        Some((callee, '[', [base, more @ ..])) if callee.name() == Some("Subscript") => (base, more),
        Some((base, '[', more @ [_, ..])) => (base, more),
        Some(_) => return None,
    };
    let (stem, indices) = stem_and_indices(base)?;
    Some((stem, [indices, more.iter().map(integer).gather::<Option<_>>()?].concat()))
}

/// The name that gbs gives a variable, with or without indices.
pub fn variable_name(node: &Node<'_>) -> Option<String> {
    stem_and_indices(node).map(|(stem, indices)| indexed_name(stem, &indices))
}

/// Calls `visit` on each variable of an expression, from the left.
pub fn visit_variables<'n, 't>(node: &'n Node<'t>, visit: &mut impl FnMut(String, &'n Node<'t>)) {
    match (&node.form, variable_name(node)) {
        (_, Some(name)) => visit(name, node),
        (
            Form::Binary("^" | "**" | ".", inner, _) | Form::Binary("!", _, inner) | Form::Apply(_, inner),
            _,
        ) => visit_variables(inner, visit),
        _ => node.children().for_each(|child| visit_variables(child, visit)),
    }
}

/// The letters of `x2y`, each with the digits after it.
pub fn letters_with_digits(mut name: &str) -> impl Iterator<Item = (&str, &str)> {
    std::iter::from_fn(move || {
        let (letter, after) = name.split_at(name.chars().next()?.len_utf8());
        let digits;
        (digits, name) = after.split_at(run_of(after, |character| character.is_ascii_digit()));
        Some((letter, digits))
    })
}

/// `x2y` as x^2*y. `None` if a letter has no value.
pub fn short_monomial(
    name: &str,
    value_of: impl Fn(&str) -> Option<Polynomial>,
    context: &Context,
) -> Outcome<Option<Polynomial>> {
    let mut product: Option<Polynomial> = None;
    for (letter, digits) in letters_with_digits(name) {
        let Some(variable) = value_of(letter) else { return Ok(None) };
        let power =
            variable.pow(if digits.is_empty() { 1 } else { exponent(digits.parse().ok())? }, context)?;
        product = Some(product.map_or_else(|| Ok(power.clone()), |product| product.mul(&power, context))?);
    }
    Ok(product)
}

/// The variables and the parameters, by name.
pub fn symbols_of(ring: &Ring, context: &Context) -> Outcome<Vec<(String, Polynomial)>> {
    let names = ring.names().iter().chain(ring.coefficients().symbols()).cloned();
    Ok(names.zip([ring.variables(context)?, ring.parameters(context)?].concat()).gather())
}

pub fn unknown(name: &str) -> Diagnostic {
    Diagnostic::new(format!("{name} is not among the file's variables"))
}

pub struct Reader<'a> {
    pub ring: Ring,
    /// The variables, the parameters, and the polynomials that the file has named.
    pub symbols: FxHashMap<String, Polynomial>,
    /// Whether `x2y` is x^2*y.
    pub short: bool,
    context: &'a Context,
}

impl<'a> Reader<'a> {
    pub fn new(ring: &Ring, context: &'a Context) -> Outcome<Self> {
        Ok(Self {
            ring: ring.clone(),
            symbols: symbols_of(ring, context)?.into_iter().collect(),
            short: false,
            context,
        })
    }

    /// A polynomial, or the difference of the sides of an equation.
    pub fn equation(&self, node: &Node<'_>) -> Outcome<Polynomial> {
        let (left, right) = match (&node.form, node.call()) {
            (Form::Binary("=" | "==", left, right), _) => (&**left, &**right),
            (_, Some(("Eq", '(', [left, right]) | ("Equal", '[', [left, right]))) => (left, right),
            (_, Some(("Eq", '(', [sole]))) => return self.polynomial(sole),
            _ => return self.polynomial(node),
        };
        self.polynomial(left)?.sub(&self.polynomial(right)?, self.context).at(node.span)
    }

    pub fn equations(&self, nodes: &[Node<'_>]) -> Outcome<Vec<Polynomial>> {
        nodes.iter().map(|node| self.equation(node)).gather()
    }

    fn polynomial(&self, node: &Node<'_>) -> Outcome<Polynomial> {
        self.context.check()?;
        self.evaluate(node).at(node.span)
    }

    fn evaluate(&self, node: &Node<'_>) -> Outcome<Polynomial> {
        let (ring, context) = (&self.ring, self.context);
        Ok(match &node.form {
            Form::Number(value, written) => {
                if let Some(at) = written.find(['e', 'E']) {
                    let rival = &written[at..at + run_of(&written[at..], char::is_alphanumeric)];
                    check_unambiguous(value, &[rival.into(), written[at..=at].into()], ring)?;
                }
                ring.constant(&value.rational())?
            }
            Form::Name(name) => self.named(name)?,
            Form::Brackets('(', inner) if let [inner] = &inner[..] => self.polynomial(inner)?,
            Form::Binary("!", _, inner) => self.polynomial(inner)?,
            Form::Negate(inner) => self.polynomial(inner)?.neg(context)?,
            Form::Sum(terms) => {
                let signed = |(sign, term): &(&str, Node<'_>)| {
                    self.polynomial(term)
                        .and_then(|term| Ok(if *sign == "-" { term.neg(context)? } else { term }))
                };
                Polynomial::sum(ring, &terms.iter().map(signed).gather::<Outcome<Vec<_>>>()?, context)?
            }
            Form::Product(factors) => {
                let step = |product: Polynomial, (operator, factor): &(&str, Node<'_>)| {
                    let combine = if *operator == "/" { Polynomial::div } else { Polynomial::mul };
                    combine(&product, &self.polynomial(factor)?, context).at(factor.span)
                };
                factors[1..].iter().try_fold(self.polynomial(&factors[0].1)?, step)?
            }
            Form::Binary("^" | "**", base, power)
                if let (Form::Number(base, _), Some(power @ ..0)) = (&base.form, integer(power)) =>
            {
                ring.constant(&base.pow(&power.into())?.rational())?
            }
            Form::Binary("^" | "**", base, power) => {
                self.polynomial(base)?.pow(exponent(integer(power)).at(power.span)?, context)?
            }
            Form::Binary("=" | "==", ..) => {
                return Err(Diagnostic::new("an equation has one `=`").hint("is a comma missing?"));
            }
            Form::Apply(callee, _) => self.call(node, callee)?,
            _ => return Err(Diagnostic::new("this is not a polynomial")),
        })
    }

    fn call(&self, node: &Node<'_>, callee: &Node<'_>) -> Outcome<Polynomial> {
        let variable = variable_name(node);
        Ok(match node.call() {
            _ if let Some(value) = variable.as_ref().and_then(|name| self.symbols.get(name)) => value.clone(),
            _ if let (Some((_, '(', _)), Ok(_)) = (node.application(), self.evaluate(callee)) => {
                return Err(Diagnostic::new("a * is missing before the bracket"));
            }
            Some(("Rational", '(' | '[', [numerator, denominator])) => {
                self.polynomial(numerator)?.div(&self.polynomial(denominator)?, self.context)?
            }
            Some(("S" | "Integer" | "Rational" | "QQ" | "expand", '(', [sole]) | ("Expand", '[', [sole])) => {
                self.polynomial(sole)?
            }
            Some(("Add", '(', terms)) => Polynomial::sum(&self.ring, &self.equations(terms)?, self.context)?,
            Some((name, bracket, _)) if is_function(name) || (bracket != '<' && variable.is_none()) => {
                return Err(no_polynomial(name));
            }
            _ => {
                return Err(variable
                    .map_or_else(|| Diagnostic::new("this is not a polynomial"), |name| unknown(&name)));
            }
        })
    }

    fn named(&self, name: &str) -> Outcome<Polynomial> {
        match self.symbols.get(name) {
            Some(value) => Ok(value.clone()),
            None if self.short => {
                short_monomial(name, |letter| self.symbols.get(letter).cloned(), self.context)?
                    .ok_or_else(|| unknown(name))
            }
            None => Err(unknown(name)),
        }
    }
}
