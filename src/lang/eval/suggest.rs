//! The likely fix for a name that means nothing.

use crate::lang::builtins;
use crate::lang::stdlib::{MODULES, PRELUDE};
use crate::lang::values::Value;
use crate::lang::values::scope::{Binding, Scope};
use crate::runtime::Gather;
use crate::syntax::Diagnostic;

pub const CONSTANTS: [&str; 6] = ["QQ", "ZZ", "grevlex", "grlex", "lex", "args"];

/// What other systems call things, and the help for each.
const FOREIGN: &[(&[&str], &str)] = &[
    (&["std", "gb", "slimgb", "groebner_basis", "GroebnerBasis"], "the Gröbner basis is groebner(I)"),
    (&["sat"], "the saturation is saturate(I, J)"),
    (&["kbase"], "the standard monomials are basis(I)"),
    (&["vdim", "mult", "deg"], "that is degree(I)"),
    (&["hilb", "hilbertSeries", "hilbertFunction", "hilbertPolynomial"], "that is hilbert(I)"),
    (&["NF", "normal_form"], "the normal form is reduce(f, I)"),
    (&["size", "length"], "that is len(list)"),
    (&["subst", "substitute", "sub"], "that is subs(f, [x], [value])"),
    (&["dp", "degrevlex", "GRevLex"], "that order is grevlex"),
    (&["lp", "Lex"], "that order is lex"),
    (&["RR", "CC", "Q", "Z", "integer"], "the coefficients are QQ, GF(p), ZZ or Zmod(m)"),
    (&["syz"], "that is syzygies(list)"),
    (&["res", "mres"], "that is resolution(I)"),
    (&["mingens", "minbase", "trim"], "that is minimal_generators(I)"),
    (&["factorize", "factorise"], "that is factor(f)"),
    (&["minAssGTZ", "minimalPrimes", "decompose"], "that is minimal_primes(I)"),
    (&["primdecGTZ", "primaryDecomposition"], "that is primary_decomposition(I)"),
    (&["roots"], "that is solve(I), or real_solutions(I)"),
    (&["homog"], "that is homogenize(I, h)"),
    (&["ker", "nullspace"], "that is kernel(A), for a matrix or a ring map"),
    (&["map", "apply"], "a ring map is ring_map(S, images), and [f(v) for v in list] maps a list"),
    (&["Matrix", "array"], "that is matrix(rows)"),
    (&["eye"], "that is identity(n)"),
    (&["inv"], "that is inverse(A)"),
    (&["eig", "eigenvalues", "eigenvals"], "they are solve(charpoly(A, t), unknowns: [t])"),
    (&["coeff", "coef"], "that is coefficient(f, m)"),
    (&["derivative"], "that is diff(f, x)"),
    (&["range"], "a range is 1..n, with both ends"),
    (&["sorted"], "that is sort(list)"),
    (&["append", "push"], "that is list = list + [v]"),
    (&["float", "evalf", "numeric"], "decimal(v, 10) gives the digits of a number"),
    (&["int"], "floor(v) and round(v) give integers, and number(text) reads one"),
    (&["time", "timer"], "clock() gives the time in seconds"),
    (&["pi", "Pi", "π"], "pi = atan2(0, -1) gives an approximation"),
    (
        &["sin", "cos", "tan"],
        "equations are polynomial: take variables s and c for the sine and cosine, with s^2 + c^2 = 1; atan2(s, c) is the angle",
    ),
    (&["atan", "arctan", "asin", "arcsin", "acos", "arccos"], "atan2(y, x) is the angle of a point"),
    (&["exp", "log", "ln"], "equations are polynomial: take a new variable for such a term"),
    (&["ds", "Ds", "ls", "ws", "Ws"], "that is a local order, which a local ring has: ring L = localize(R)"),
    (&["Dp", "deglex", "GLex"], "that order is grlex"),
    (&["wp", "Wp"], "that order is weights([2, 3]), and that grading is degrees [2, 3]"),
    (&["elim", "eliminate_variables"], "that is eliminate(I, [x, y])"),
    (&["lead", "leadTerm", "LT", "initial"], "that is lead_term(f)"),
    (&["leadmonom", "leadMonomial", "LM"], "that is lead_monomial(f)"),
    (&["leadcoef", "leadCoefficient", "LC"], "that is lead_coefficient(f)"),
    (&["jacob"], "that is jacobian(list)"),
    (&["minor"], "that is minors(rows, k)"),
    (&["division", "reduced", "quotientRemainder"], "that is divide(f, list)"),
    (&["triangMH", "triangL", "triangM"], "that is triangulate(I)"),
    (&["fglm", "stdfglm", "modStd"], "groebner(I, lex) chooses its own route"),
    (&["fetch", "imap", "promote"], "S(f) moves a value into the ring S"),
    (&["setring"], "use R makes a ring current"),
    (&["basering"], "that is ring_of(v), for any of its values"),
    (&["nvars", "numgens"], "that is len(vars(R)), or len(gens(I))"),
    (&["maxideal"], "that is ideal(vars(R))"),
    (&["isSubset"], "that is I <= J"),
    (&["codim"], "that is len(vars(I)) - dim(I)"),
    (&["expand", "simplify"], "a polynomial is always expanded; factor(f) factors it"),
    (&["symbols", "Symbol", "var", "PolynomialRing"], "variables come from a ring, as in ring R = QQ[x, y]"),
    (&["latex", "tex", "texMath"], "that is export(value, \"latex\")"),
    (&["LIB", "needsPackage", "import"], "every built-in is there already; load benchmarks loads a module"),
    (&["True", "False"], "the booleans are true and false"),
    (&["load"], "load takes no brackets: load benchmarks, or load \"file.gbs\""),
];

/// Those of the functions that need no `load`.
pub fn given_names() -> impl Iterator<Item = &'static str> {
    builtins::all().map(builtins::Builtin::name).chain(PRELUDE.function_names())
}

/// The candidate that a slip of the fingers would turn into `name`.
pub fn nearest<S: AsRef<str>>(name: &str, candidates: impl IntoIterator<Item = S>) -> Option<S> {
    let distance =
        |candidate: &S| strsim::damerau_levenshtein(&name.to_lowercase(), &candidate.as_ref().to_lowercase());
    let (length, letters) =
        (name.chars().count(), |word: &str| word.to_lowercase().chars().map(u64::from).sum::<u64>());
    let tolerance = match length {
        ..3 => 0,
        3..8 => 1,
        _ => 2,
    };
    // With one letter changed, a short word is most often another word.
    let is_other_word =
        |candidate: &str| length < 5 && candidate.len() == name.len() && letters(candidate) != letters(name);
    let close = candidates.into_iter().filter(|candidate| {
        candidate.as_ref().len().abs_diff(name.len()) <= 6
            && distance(candidate) <= tolerance
            && !is_other_word(candidate.as_ref())
    });
    close.min_by_key(|candidate| (distance(candidate), candidate.as_ref().to_owned()))
}

/// `xy` as `x*y`, and `x2y` as `x^2*y`.
fn as_product(name: &str, variables: &[String]) -> Option<String> {
    // The product that each prefix of the name spells, if it spells one.
    let mut spelt: Vec<Option<String>> = vec![None; name.len() + 1];
    spelt[0] = Some(String::new());
    for (start, _) in name.char_indices().take(200) {
        let Some(prefix) = spelt[start].clone() else { continue };
        for variable in variables.iter().filter(|variable| name[start..].starts_with(*variable)) {
            let end = start + variable.len();
            let digits = name[end..].bytes().take_while(u8::is_ascii_digit).count();
            let product = format!("{prefix}{}{variable}", if start == 0 { "" } else { "*" });
            if digits > 0 && !variable.ends_with(|c: char| c.is_ascii_digit()) {
                spelt[end + digits].get_or_insert(format!("{product}^{}", &name[end..end + digits]));
            }
            spelt[end].get_or_insert(product);
        }
    }
    spelt.pop().flatten().filter(|product| product != name)
}

/// What gbs calls a thing that another system has this name for.
pub fn foreign(name: &str) -> Option<String> {
    FOREIGN.iter().find(|(names, _)| names.contains(&name)).map(|(_, help)| (*help).into())
}

pub(super) fn unknown_name(name: &str, scope: &Scope) -> Diagnostic {
    let ring = scope.current_ring();
    let module = MODULES.iter().find(|module| module.function_names().any(|function| function == name));
    let spelling = || {
        let mut known: Vec<String> = given_names().map(String::from).gather();
        known.extend(CONSTANTS.into_iter().chain(["true", "false"]).map(String::from));
        for scope in scope.chain() {
            let values = scope.values.borrow();
            known.extend(
                values
                    .iter()
                    .filter(|(_, binding)| !matches!(binding, Binding::Family))
                    .map(|(name, _)| name.to_string()),
            );
            known.extend(scope.functions.borrow().iter().map(|(name, _)| name.to_string()));
        }
        nearest(name, known).map(|known| format!("did you mean {known}?"))
    };
    let looks_like_variable =
        name.trim_end_matches(|c: char| c.is_ascii_digit() || c == '_').chars().count() == 1;
    let product = ring.as_ref().and_then(|ring| as_product(name, ring.names()));
    // With the variables a to z, `std` spells a product too.
    let hint = match (product, foreign(name)) {
        (Some(product), Some(help)) => Some(format!("did you mean {product}? Or else {help}")),
        (product, help) => product.map(|product| format!("did you mean {product}?")).or(help),
    };
    let hint = hint
        .or_else(|| module.map(|module| format!("it is in the standard library: load {}", module.name)))
        .or_else(|| {
            name.starts_with('_')
                .then(|| "_ is the last result, and at the prompt _3 is that of entry 3".into())
        })
        .or_else(spelling)
        .or_else(|| match &ring {
            _ if !looks_like_variable => None,
            Some(ring) => Some(format!("the current ring is {}", ring.abridged())),
            None => Some("variables come from a ring, as in ring R = QQ[x, y]".into()),
        });
    Diagnostic::new(format!("unknown name `{name}`")).maybe_hint(hint)
}

pub(super) fn unknown_module(name: &str) -> Diagnostic {
    let names = MODULES.each_ref().map(|module| module.name);
    Diagnostic::new(format!("there is no standard module `{name}`")).hint(match nearest(name, names) {
        Some(module) => format!("did you mean {module}?"),
        None => format!("the modules are {}; a file is loaded as load \"{name}.gbs\"", names.join(", ")),
    })
}

pub(super) fn misplaced_ring() -> Diagnostic {
    Diagnostic::new("a ring is made by a declaration").hint("start with `ring`, as in ring R = QQ[x, y]")
}

pub(super) fn instead_of_call(value: &Value) -> Option<&'static str> {
    match value {
        Value::Polynomial(_) => Some("write f*(...) for a product, or subs(f, [x], [1]) for a value of f"),
        Value::List(_) if value.is_linear() => Some("write A*(...) for a product, or A[i, j] for an entry"),
        Value::List(_) | Value::Dict(_) => Some("an index takes square brackets: list[1]"),
        _ => None,
    }
}

/// For `I.degree`, where a call was meant.
pub(super) fn as_call(field: &str) -> Option<String> {
    builtins::find(field).map(|builtin| format!("that is a function: {}", builtin.signature))
}
