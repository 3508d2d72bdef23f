//! Macaulay2's rings: how they are made, and which promotes to which.

use super::effects::Guess;
use super::expressions::{INTEGERS, Value};
use super::orders::spliced;
use super::{Binding, Script};
use crate::algebra::{Coefficients, Degree, Degrees, Number, Order, Polynomial};
use crate::formats::read::parser::Node;
use crate::formats::read::script::orders::Block;
use crate::formats::read::script::rings::{ScriptRing, Symbol, check_range, distinct_names};
use crate::formats::read::script::{Generators, unless_interrupted, unsupported};
use crate::runtime::Gather;
use crate::syntax::{Diagnostic, Locate, Outcome, Span};

enum Algebra {
    Numbers(Coefficients),
    Polynomials(ScriptRing),
    /// A field of fractions or an extension, as the constants of a ring with the variables for symbols.
    Fractions(ScriptRing),
}

pub struct DeclaredRing {
    algebra: Outcome<Algebra>,
    /// The ring that this was made from, whose elements promote to it.
    base: Option<usize>,
    /// The names that it takes over when it is used. They are known even if the ring is not.
    generators: Vec<Symbol>,
    divisor: Option<Generators>,
    fractions: Option<usize>,
}

impl DeclaredRing {
    fn new(algebra: Outcome<Algebra>, base: Option<usize>, generators: Vec<Symbol>) -> Self {
        Self { algebra, base, generators, divisor: None, fractions: None }
    }

    pub fn is_modulo(&self, ideal: &Generators) -> bool {
        self.divisor.as_ref().is_some_and(|divisor| divisor.is_same(ideal.ring, &ideal.list))
    }
}

pub fn built_in() -> Vec<DeclaredRing> {
    let numbers = |coefficients| DeclaredRing::new(Ok(Algebra::Numbers(coefficients)), None, Vec::new());
    vec![numbers(Coefficients::integers()), numbers(Coefficients::rationals())]
}

fn no_such_coefficients() -> Diagnostic {
    Diagnostic::new("gbs has no such coefficients")
        .hint("it reads QQ, ZZ, ZZ/p, frac(QQ[a, b]) and toField(QQ[a]/(a^2 - 2))")
}

impl Script<'_> {
    fn add_ring(&mut self, ring: DeclaredRing) -> usize {
        self.rings.push(ring);
        self.rings.len() - 1
    }

    fn algebra(&self, ring: usize) -> Outcome<&Algebra> {
        self.rings[ring].algebra.as_ref().map_err(Diagnostic::clone)
    }

    fn carrier(&self, ring: usize) -> Outcome<&ScriptRing> {
        match self.algebra(ring)? {
            Algebra::Polynomials(ring) | Algebra::Fractions(ring) => Ok(ring),
            Algebra::Numbers(_) => Err(Diagnostic::new("expected a polynomial ring")),
        }
    }

    pub(super) fn polynomial_ring(&self, ring: usize) -> Outcome<&ScriptRing> {
        match self.algebra(ring)? {
            Algebra::Fractions(_) => Err(Diagnostic::new(
                "to Macaulay2 this lies in a field of fractions, and in no polynomial ring",
            )
            .hint("a division by a polynomial leads there, even if it is exact")),
            _ => self.carrier(ring),
        }
    }

    pub(super) fn variables_of(&self, ring: usize) -> Outcome<Vec<Value>> {
        Ok(self
            .polynomial_ring(ring)?
            .variables()
            .map(|variable| Value::Element(ring, variable.clone()))
            .gather())
    }

    pub(super) fn common_ring(&self, a: usize, b: usize) -> Outcome<usize> {
        let is_built_on = |ring, base| {
            std::iter::successors(Some(ring), |&ring: &usize| self.rings[ring].base).any(|own| own == base)
        };
        let common = [(a, b), (b, a)].into_iter().find(|&(ring, base)| is_built_on(ring, base));
        common.map(|(ring, _)| ring).ok_or_else(|| Diagnostic::new("these values lie in different rings"))
    }

    /// `ring` is built on that of the value.
    pub(super) fn promoted(&self, value: &Value, ring: usize) -> Outcome<Polynomial> {
        match (value, value.number()) {
            (Value::Element(own, f), _) if *own == ring => Ok(f.clone()),
            (Value::Element(_, f), _) => Ok(f.move_to(&self.carrier(ring)?.ring, self.context())?),
            (_, Some(number)) => Ok(self.carrier(ring)?.ring.constant(&number.rational())?),
            _ => Err(self.no_element(value)),
        }
    }

    pub(super) fn use_ring(&mut self, index: usize, place: Span) {
        for Symbol { spelling, .. } in self.rings[index].generators.clone() {
            let variable = self
                .carrier(index)
                .and_then(|ring| ring.symbol(&spelling).cloned().ok_or_else(|| unsupported("ring")));
            if let Some((stem, _)) = spelling.split_once('_') {
                self.names.remove(stem);
            }
            let value = variable.map(|variable| Value::Element(index, variable));
            self.bind(&spelling, Binding { value, guess: Guess::default(), is_variable: true, place });
            self.variable_names.insert(spelling);
            self.last_used = Some(index);
        }
    }

    pub(super) fn fraction_field(&mut self, index: usize) -> Outcome<usize> {
        if let Some(known) = self.rings[index].fractions {
            return Ok(known);
        }
        let algebra = self.polynomial_ring(index).and_then(|ScriptRing { ring, relations, .. }| {
            let whole = ring.coefficients();
            if !relations.is_empty() || !whole.symbols().is_empty() {
                return Err(no_such_coefficients());
            }
            let field = if whole.is_field() { whole.clone() } else { Coefficients::rationals() };
            let coefficients = (field.with_parameters(ring.names())?, &self.rings[index].generators[..]);
            let unused = Symbol::plain("");
            ScriptRing::new(coefficients, (&[unused], vec![String::new()]), Order::Grevlex, self.context())
                .map(Algebra::Fractions)
        });
        let field = self.add_ring(DeclaredRing::new(
            unless_interrupted(algebra)?,
            Some(index),
            self.rings[index].generators.clone(),
        ));
        Ok(*self.rings[index].fractions.insert(field))
    }

    /// A quotient by a number or a parameter stays in the ring. Any other lies in the field of fractions.
    pub(super) fn fraction(&mut self, numerator: &Value, denominator: &Value) -> Outcome<Value> {
        let ring_of = |value: &Value| if let Value::Element(ring, _) = value { Some(*ring) } else { None };
        let mut ring = match (ring_of(numerator), ring_of(denominator)) {
            (Some(a), Some(b)) => self.common_ring(a, b)?,
            (a, b) => a.or(b).ok_or_else(|| unsupported("division"))?,
        };
        let is_coefficient =
            ring_of(denominator) != Some(ring) && self.promoted(denominator, ring)?.is_constant();
        if !is_coefficient && matches!(self.algebra(ring)?, Algebra::Polynomials(_)) {
            ring = self.fraction_field(ring)?;
        }
        let (f, g) = (self.promoted(numerator, ring)?, self.promoted(denominator, ring)?);
        if !f.ring().coefficients().is_field() {
            return Err(unsupported("division over ZZ"));
        }
        Ok(Value::Element(ring, f.div(&g, self.context())?))
    }

    pub(super) fn galois_field(&mut self, size: &Number, place: Span) -> Outcome<Value> {
        let field = Coefficients::prime_field(size.integer().unwrap_or_default()).at(place);
        let generators = field.is_err().then(|| Symbol::plain("a")).into_iter().gather();
        let index = self.add_ring(DeclaredRing::new(field.map(Algebra::Numbers), None, generators));
        self.use_ring(index, place);
        Ok(Value::Ring(index))
    }

    /// A quotient ring, declared to be a field.
    pub(super) fn extension_field(&mut self, index: usize, place: Span) -> Outcome<Value> {
        let generators = self.rings[index].generators.clone();
        let algebra = self.polynomial_ring(index).and_then(|quotient| {
            if !quotient.ring.coefficients().symbols().is_empty() {
                return Err(no_such_coefficients());
            }
            let coefficients = (quotient.as_field(self.context())?, &generators[..]);
            ScriptRing::new(
                coefficients,
                (&[Symbol::plain("")], vec![String::new()]),
                Order::Grevlex,
                self.context(),
            )
            .map(Algebra::Fractions)
        });
        let field =
            self.add_ring(DeclaredRing::new(unless_interrupted(algebra.at(place))?, Some(index), generators));
        self.use_ring(field, place);
        Ok(Value::Ring(field))
    }

    pub(super) fn quotient_ring(&mut self, index: usize, divisor: &Value) -> Outcome<Value> {
        let generators = self.rings[index].generators.clone();
        let quotient = match (index, divisor, self.algebra(index)) {
            (INTEGERS, Value::Integer(prime), _) => {
                let field = Coefficients::prime_field(prime.integer().unwrap_or_default());
                DeclaredRing::new(Ok(Algebra::Numbers(field?)), None, generators)
            }
            (.., Err(diagnostic)) => DeclaredRing::new(Err(diagnostic), Some(index), generators),
            _ => {
                let own = Value::Element(index, self.polynomial_ring(index)?.ring.zero());
                let relations = self.generators(Value::List([&[own], divisor.entries()].concat().into()))?;
                if relations.ring != index {
                    return Err(Diagnostic::new("these values lie in different rings"));
                }
                let algebra = Algebra::Polynomials(self.polynomial_ring(index)?.modulo(&relations.list));
                DeclaredRing {
                    divisor: Some(relations),
                    ..DeclaredRing::new(Ok(algebra), Some(index), generators)
                }
            }
        };
        Ok(Value::Ring(self.add_ring(quotient)))
    }

    fn symbol_of(&self, value: &Value) -> Outcome<Symbol> {
        match value {
            Value::Symbol(symbol) => Ok(symbol.clone()),
            Value::Element(ring, f) if let Some(index) = f.as_variable() => {
                Ok(self.rings[*ring].generators[index].clone())
            }
            _ => Err(Diagnostic::new("expected the name of a variable")),
        }
    }

    fn polynomials_over(
        &mut self,
        base: Option<usize>,
        variables: &[Symbol],
        entries: &[Node<'_>],
    ) -> Outcome<ScriptRing> {
        let (mut order, mut weights, mut degrees, mut is_global) = (None, Vec::new(), None, true);
        for entry in entries {
            match entry.option() {
                Some(("MonomialOrder", value)) => order = Some(value),
                Some(("Weights", value)) => weights = vec![Block::Row(self.integers(value)?)],
                Some(("Degrees", value)) => degrees = Some(self.degrees(value)?),
                Some(("Global", value)) if let Some(word @ ("true" | "false")) = value.name() => {
                    is_global = word == "true"
                }
                Some(("MonomialSize", _)) | None => {}
                Some(_) => return Err(entry.diagnostic("gbs has no rings with this option")),
            }
        }
        let hefts: Vec<i64> = match &degrees {
            None => vec![1; variables.len()],
            Some(own)
                if own.len() != variables.len()
                    || own.is_empty()
                    || own.iter().any(|degree| matches!(degree.0[..], [..=0])) =>
            {
                return Err(Diagnostic::new("expected a positive degree for each variable"));
            }
            Some(own) if own.iter().all(|degree| degree.0.len() == 1) => {
                own.iter().map(|degree| degree.0[0]).gather()
            }
            Some(own) => Degrees::new(own.clone(), own.len())?
                .weights()
                .map_or(vec![1; own.len()], |weights| weights.into_iter().map(i64::from).gather()),
        };
        let is_graded = degrees.as_ref().is_some_and(|own| own.iter().any(|degree| degree.0[..] != [1]));
        let order = self.order(weights, order, (&hefts, is_graded))?;
        if order.is_local && is_global {
            return Err(Diagnostic::new("Macaulay2 takes such an order only with Global => false"));
        }
        let base = base.ok_or_else(no_such_coefficients)?;
        let (coefficients, parameters) = match self.algebra(base)? {
            Algebra::Numbers(numbers) => (numbers.clone(), &[][..]),
            Algebra::Fractions(field) => {
                (field.ring.coefficients().clone(), &self.rings[base].generators[..])
            }
            Algebra::Polynomials(_) => return Err(no_such_coefficients()),
        };
        let names = distinct_names(variables, coefficients.symbols());
        let ring = ScriptRing::new((coefficients, parameters), (variables, names), order, self.context())?;
        Ok(degrees.and_then(|own| ring.clone().with_degrees(own).ok()).unwrap_or(ring))
    }

    fn degrees(&mut self, node: &Node<'_>) -> Outcome<Vec<Degree>> {
        let degree = |item: &Value| Ok(Degree(spliced(item).map(Value::small).collect::<Outcome<_>>()?));
        spliced(&self.value(node)?).map(degree).gather::<Outcome<_>>().at(node.span)
    }

    /// `localRing(R, P)`, of the package LocalRings.
    pub(super) fn local_ring(&mut self, index: usize, prime: &Generators, place: Span) -> Outcome<Value> {
        if prime.ring != index {
            return Err(Diagnostic::new("these values lie in different rings"));
        }
        let algebra =
            self.polynomial_ring(index).and_then(|ring| ring.localized_at(&prime.list, self.context()));
        let generators = self.rings[index].generators.clone();
        let local = self.add_ring(DeclaredRing::new(
            unless_interrupted(algebra.at(place))?.map(Algebra::Polynomials),
            Some(index),
            generators,
        ));
        self.use_ring(local, place);
        Ok(Value::Ring(local))
    }

    /// A ring that gbs does not have is made all the same, and matters only to its own variables.
    pub(super) fn declare_ring(
        &mut self,
        base: &Node<'_>,
        entries: &[Node<'_>],
        place: Span,
    ) -> Outcome<Value> {
        let base = match self.value(base)? {
            Value::Ring(index) => Some(index),
            Value::Symbol(_) => None,
            _ => return Err(no_such_coefficients().at(base.span)),
        };
        let mut variables = Vec::new();
        for entry in entries {
            if let Some((name, _)) = entry.option() {
                // These make variables that the list does not name.
                if name.starts_with("Variable") {
                    return Err(entry.diagnostic("gbs has no rings with this option"));
                }
                continue;
            }
            self.is_declaring = true;
            let value = self.value(entry)?;
            self.is_declaring = false;
            for item in value.entries().iter().flat_map(Value::entries) {
                variables.push(self.symbol_of(item).at(entry.span)?);
            }
            check_range(variables.len() as u64)?;
        }
        let algebra = unless_interrupted(self.polynomials_over(base, &variables, entries).at(place))?;
        let index = self.add_ring(DeclaredRing::new(algebra.map(Algebra::Polynomials), base, variables));
        self.use_ring(index, place);
        Ok(Value::Ring(index))
    }
}
