//! What a script for Singular or Macaulay2 declares: rings, integers, polynomials and ideals.
//!
//! The script is not run. Invariant: a name that some other statement may have changed has no value
//! here, so that using it is an error and never a misreading.

use super::Request;
use super::masked::{Masked, bracketed, entries, first_word, is_in_word, split, words};
use super::polynomial::{Integers, Reader};
use crate::algebra::{Ideal, MAX_VARIABLES, Polynomial, Ring};
use crate::syntax::ast::{Expr, ExprKind};
use crate::syntax::{Dialect, Fault, Locate, Outcome};

/// Functions whose result generates the same ideal as their argument.
const SAME_IDEAL: [&str; 11] = [
    "ideal",
    "monomialIdeal",
    "matrix",
    "std",
    "groebner",
    "slimgb",
    "interred",
    "trim",
    "gens",
    "gb",
    "sum",
];
/// Brackets deeper than this hold one polynomial.
const MAX_DEPTH: usize = 8;

/// A named list of polynomials.
struct Listed<'a> {
    name: &'a str,
    ring: usize,
    generators: Outcome<Vec<Polynomial>>,
    /// Whether it may be the ideal that the file is about: not one that is only computed from others.
    stands_out: bool,
}

pub struct Declarations<'a> {
    pub file: &'a Masked,
    pub request: &'a Request<'a>,
    dialect: Dialect,
    pub integers: Integers,
    rings: Vec<(&'a str, Reader<'a>)>,
    current: Option<usize>,
    lists: Vec<Listed<'a>>,
}

/// The names that a statement assigns to, wherever in it.
fn assigned_names(statement: &str) -> impl Iterator<Item = &str> {
    let assignments =
        statement.match_indices('=').filter(|&(at, _)| !statement[at + 1..].starts_with(['=', '>']));
    let steps = ["++", "--"].into_iter().flat_map(|step| statement.match_indices(step));
    assignments.chain(steps).filter_map(|(at, _)| {
        let target = statement[..at].trim_end();
        let target = target.strip_suffix(']').map_or(Some(target), |open| Some(open.rsplit_once('[')?.0))?;
        Some(&target[target.trim_end_matches(is_in_word).len()..]).filter(|name| !name.is_empty())
    })
}

/// Every name with indices from these ranges.
pub fn indexed_names(stem: &str, ranges: &[[i64; 2]]) -> Vec<String> {
    let mut tuples = vec![Vec::new()];
    for &[first, last] in ranges {
        let step = if first <= last { 1 } else { -1 };
        let indices =
            (0..=first.abs_diff(last).min(MAX_VARIABLES as u64) as i64).map(|count| first + step * count);
        let longer =
            tuples.iter().flat_map(|tuple| indices.clone().map(|index| [&tuple[..], &[index]].concat()));
        tuples = longer.take(MAX_VARIABLES + 1).collect();
    }
    tuples.iter().map(|indices| super::polynomial::indexed_name(stem, indices)).collect()
}

impl<'a> Declarations<'a> {
    pub fn new(file: &'a Masked, request: &'a Request<'a>, dialect: Dialect) -> Self {
        let (integers, rings, lists) = Default::default();
        Self { file, request, dialect, integers, rings, current: None, lists }
    }

    pub fn integer(&self, text: &str) -> Outcome<i64> {
        let value =
            self.file.expression(text, Dialect::Data).ok().and_then(|expr| self.integers.value(&expr));
        value.ok_or_else(|| self.file.fault(text, "expected an integer"))
    }

    pub fn size(&self, text: &str) -> Outcome<usize> {
        let size =
            usize::try_from(self.integer(text)?).ok().filter(|size| (1..=MAX_VARIABLES).contains(size));
        size.ok_or_else(|| self.file.fault(text, "expected a number of variables"))
    }

    pub fn integer_list(&self, text: &str) -> Outcome<Vec<i64>> {
        entries(text).into_iter().map(|entry| self.integer(entry)).collect()
    }

    /// A characteristic, which may be too large for [`Self::integer`].
    pub fn modulus(&self, text: &str) -> Outcome<num_bigint::BigInt> {
        text.parse().or_else(|_| self.integer(text).map(Into::into))
    }

    pub fn declare_ring(&mut self, name: &'a str, ring: &Ring) -> Outcome<()> {
        let mut reader = Reader::new(ring, self.request.context)?;
        (reader.round_indices, reader.short) = (true, self.dialect == Dialect::Monomials);
        // Macaulay2 writes the constant 1 of the ring R as 1_R.
        reader.symbols.entry(format!("_{name}")).or_insert_with(|| ring.one());
        self.current = Some(self.rings.len());
        self.rings.push((name, reader));
        Ok(())
    }

    pub fn ring(&self, name: &str) -> Option<&Ring> {
        self.rings.iter().rfind(|(own, _)| *own == name).map(|(_, reader)| &reader.ring)
    }

    pub fn use_ring(&mut self, name: &str) {
        self.current = self.rings.iter().rposition(|(own, _)| *own == name);
    }

    fn current(&self, place: &str) -> Outcome<usize> {
        self.current.ok_or_else(|| self.file.fault(place, "no ring is declared for this"))
    }

    /// Declares the current ring modulo an ideal.
    pub fn declare_quotient(&mut self, name: &'a str, ideal: &'a str) -> Outcome<()> {
        let (generators, context) = (self.generators(ideal, 0)?, self.request.context);
        let ring = &self.rings[self.current(ideal)?].1.ring;
        let quotient =
            ring.modulo(&Ideal::new(ring, &generators, context)?, context).at(self.file.span(ideal))?;
        self.lists.iter_mut().for_each(|list| list.stands_out &= !words(ideal).any(|word| word == list.name));
        self.declare_ring(name, &quotient)
    }

    fn list(&self, name: &str) -> Option<usize> {
        self.lists.iter().position(|list| list.name == name && Some(list.ring) == self.current)
    }

    pub fn is_list(&self, name: &str) -> bool {
        self.list(name).is_some()
    }

    pub fn is_scalar(&self, name: &str) -> bool {
        self.integers.0.contains_key(name)
            || self.current.is_some_and(|ring| self.rings[ring].1.symbols.contains_key(name))
    }

    fn polynomial(&mut self, text: &str, short: bool) -> Outcome<Polynomial> {
        let expr = self.file.expression(text, self.dialect)?;
        if self.dialect == Dialect::Monomials {
            self.warn_of_raised_monomials(&expr);
        }
        let current = self.current(text)?;
        let reader = &mut self.rings[current].1;
        let usual = reader.short;
        (reader.short, reader.integers) = (usual || short, self.integers.clone());
        let value = reader.polynomial(&expr);
        reader.short = usual;
        value
    }

    /// Singular takes `2x^2` for 4*x^2 and `xy^2` for x^2*y^2, which its users may not know.
    fn warn_of_raised_monomials(&self, expr: &Expr) {
        match &expr.kind {
            ExprKind::Power(base, _) => {
                let written = &self.file.text()[base.span.range()];
                let is_monomial = match &base.kind {
                    ExprKind::Name(name) => !self.is_scalar(&name.text),
                    other => matches!(other, ExprKind::Group(_)) && !written.starts_with('('),
                };
                if is_monomial && self.request.warnings.borrow().is_empty() {
                    let message = format!("as in Singular, this is a power of the whole monomial {written}");
                    self.request.warn(Fault::new(message).at(expr.span).hint("write * to raise only a part"));
                }
                self.warn_of_raised_monomials(base);
            }
            ExprKind::Group(inner) | ExprKind::Negate(inner) => self.warn_of_raised_monomials(inner),
            ExprKind::Sum(operands) | ExprKind::Product(operands) => {
                operands.iter().for_each(|(_, operand)| self.warn_of_raised_monomials(operand))
            }
            _ => {}
        }
    }

    /// The argument of a call that keeps the ideal.
    fn argument(&self, text: &'a str) -> Option<(&'a str, &'a str)> {
        let (word, rest) = first_word(text);
        let is_whole = bracketed(rest).is_some() || rest.starts_with('"') || self.is_list(rest) || {
            let (next, _) = first_word(rest);
            SAME_IDEAL.contains(&next) && next != "sum"
        };
        (SAME_IDEAL.contains(&word) && !self.is_scalar(word) && is_whole).then_some((word, rest))
    }

    /// The polynomials in a list of polynomials and ideals.
    fn generators(&mut self, text: &'a str, depth: usize) -> Outcome<Vec<Polynomial>> {
        let mut all = Vec::new();
        for entry in entries(text) {
            let summands = split(entry, '+');
            let is_ideal =
                |text| self.is_list(text) || self.argument(text).is_some_and(|(word, _)| word != "sum");
            if depth > MAX_DEPTH {
                all.push(self.polynomial(entry, false)?);
            } else if let Some(list) = self.list(entry) {
                let unknown = |_| self.file.fault(entry, format!("gbs could not read {entry}"));
                all.extend_from_slice(self.lists[list].generators.as_ref().map_err(unknown)?);
            } else if summands.len() > 1 && summands.iter().any(|summand| is_ideal(summand)) {
                for summand in summands {
                    all.extend(self.generators(summand, depth + 1)?);
                }
            } else if let Some((word, argument)) = self.argument(entry) {
                let inner = self.generators(argument, depth + 1)?;
                match (word, inner.first()) {
                    ("sum", Some(first)) => {
                        all.push(Polynomial::sum(first.ring(), &inner, self.request.context)?)
                    }
                    _ => all.extend(inner),
                }
            } else if let Some(inner) = bracketed(entry) {
                all.extend(self.generators(inner, depth + 1)?);
            } else if let Some(classic) = entry.strip_prefix('"').and_then(|rest| rest.strip_suffix('"')) {
                for f in entries(classic) {
                    all.push(self.polynomial(f, true)?);
                }
            } else {
                all.push(self.polynomial(entry, false)?);
            }
        }
        Ok(all)
    }

    /// Binds a name to a list of polynomials, which `is_ideal` if it is declared as one.
    pub fn assign_list(&mut self, name: &'a str, text: &'a str, is_ideal: bool) -> Outcome<()> {
        let (ring, generators) = (self.current(name)?, self.generators(text, 0));
        let mut others = self.lists.iter().filter(|list| list.stands_out && list.name != name);
        let repeats = |list: &Listed<'_>| match (&generators, &list.generators) {
            (Ok(ours), Ok(theirs)) => {
                ours.len() == theirs.len() && ours.iter().zip(theirs).all(|(f, g)| f.is_same(g))
            }
            _ => true,
        };
        let derived = others.any(|list| words(text).any(|word| word == list.name) && repeats(list));
        self.forget(name);
        self.lists.push(Listed { name, ring, generators, stands_out: is_ideal && !derived });
        Ok(())
    }

    /// `name[index] = text`.
    pub fn assign_entry(&mut self, name: &'a str, index: &'a str, text: &'a str) {
        let Some(list) = self.list(name) else { return };
        let entry = self.integer(index).and_then(|at| Ok((at, self.polynomial(text, false)?)));
        let Ok(generators) = &mut self.lists[list].generators else { return };
        match entry {
            Ok((at @ 1..=1_000_000, f)) => {
                generators.resize(generators.len().max(at as usize), f.ring().zero());
                generators[at as usize - 1] = f;
            }
            Ok(_) => self.lists[list].generators = Err(self.file.fault(index, "this index is out of range")),
            Err(fault) => self.lists[list].generators = Err(fault),
        }
    }

    /// Binds a name to an integer, or else to a polynomial if it may be one. Other values are of no interest.
    pub fn assign_scalar(&mut self, name: &'a str, text: &'a str, may_be_polynomial: bool) {
        let integer = self.integer(text);
        let value =
            if integer.is_err() && may_be_polynomial { Some(self.polynomial(text, false)) } else { None };
        self.forget(name);
        match (integer, value, self.current) {
            (Ok(integer), ..) => self.integers.0.extend([(name.into(), integer)]),
            (_, Some(Ok(f)), Some(ring)) => drop(self.rings[ring].1.symbols.insert(name.into(), f)),
            // As a list, so that an ideal which names it can show why it has no value.
            (_, Some(Err(fault)), Some(ring)) => {
                self.lists.push(Listed { name, ring, generators: Err(fault), stands_out: false })
            }
            _ => {}
        }
    }

    fn forget(&mut self, name: &str) {
        self.integers.0.remove(name);
        if let Some(list) = self.list(name) {
            self.lists.remove(list);
        }
        if let Some(ring) = self.current {
            self.rings[ring].1.symbols.remove(name);
        }
    }

    /// Passes over a statement that declares nothing, but may change what was declared.
    pub fn skip(&mut self, statement: &'a str) {
        for name in assigned_names(statement) {
            match self.list(name) {
                Some(list) => {
                    let fault =
                        self.file.fault(name, format!("{name} is changed by code that gbs does not run"));
                    self.lists[list].generators =
                        Err(fault.hint("print the ideal there, and read what it prints"));
                }
                None => self.forget(name),
            }
        }
    }

    /// The ideal that was asked for, or else the only one.
    pub fn finish(mut self) -> Outcome<Ideal> {
        let names = |lists: &[&Listed<'_>]| lists.iter().map(|list| list.name).collect::<Vec<_>>().join(", ");
        let all: Vec<&Listed<'_>> = self.lists.iter().collect();
        let wanted = |list: &&Listed<'_>| self.request.name.map_or(list.stands_out, |name| name == list.name);
        let mut found: Vec<&Listed<'_>> = all.iter().copied().filter(wanted).collect();
        if found.is_empty() && self.request.name.is_none() {
            found = all.iter().copied().filter(|list| list.generators.is_ok()).collect();
        }
        let chosen = match (&found[..], self.request.name) {
            ([sole], _) => self.lists.iter().position(|list| std::ptr::eq(list, *sole)).unwrap_or(0),
            ([], None) => return Err(self.file.fault_at_end("the file declares no ideal")),
            ([], Some(name)) => {
                return Err(self
                    .file
                    .fault_at_end(format!("the file declares no ideal {name}"))
                    .hint(format!("it has {}", names(&all))));
            }
            ([.., last], _) => {
                return Err(self
                    .file
                    .fault(last.name, format!("the file declares several ideals: {}", names(&found)))
                    .hint(format!("choose one, as in read(path, name: \"{}\")", last.name)));
            }
        };
        let Listed { ring, generators, .. } = self.lists.remove(chosen);
        // An ideal fails for want of a name that failed before it, which is then the better complaint.
        let generators = generators.map_err(|fault| {
            let blamed = fault.span().map(|span| &self.file.text()[span.range()]);
            let cause = self.lists.into_iter().find(|list| Some(list.name) == blamed && list.ring == ring);
            cause.and_then(|list| list.generators.err()).unwrap_or(fault)
        })?;
        Ok(Ideal::new(&self.rings[ring].1.ring, &generators, self.request.context)?)
    }
}
