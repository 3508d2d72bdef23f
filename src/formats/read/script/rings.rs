//! A ring of a script, and the names that its variables get.

use super::orders::RingOrder;
use crate::algebra::{Coefficients, Degree, Degrees, Ideal, MAX_VARIABLES, Order, Polynomial, Ring};
use crate::formats::read::Request;
use crate::formats::read::polynomial::{indexed_name, symbols_of};
use crate::runtime::{Context, Gather};
use crate::syntax::{Diagnostic, Locate, Outcome, Span};
use rustc_hash::{FxHashMap, FxHashSet};
use std::rc::Rc;
use std::sync::Arc;

/// The name of a variable, or of any value with indices.
#[derive(Clone)]
pub struct Symbol {
    /// As the script writes it, which is what it is looked up by.
    pub spelling: String,
    /// What gbs would call it.
    pub wanted: String,
}

impl Symbol {
    pub fn plain(name: &str) -> Self {
        Self { spelling: name.into(), wanted: name.replace('\'', "_prime").replace(['@', '$', '#'], "_") }
    }

    pub fn indexed(spelling: String, stem: &str, indices: &[i64]) -> Self {
        Self { spelling, wanted: indexed_name(&Self::plain(stem).wanted, indices) }
    }
}

/// Every choice of an index from each list, the last changing fastest.
pub fn index_tuples(choices: &[Vec<i64>]) -> Outcome<Vec<Vec<i64>>> {
    choices.iter().try_fold(vec![Vec::new()], |tuples, indices| {
        check_range(tuples.len().saturating_mul(indices.len()) as u64)?;
        Ok(tuples
            .iter()
            .flat_map(|tuple| indices.iter().map(|&index| [&tuple[..], &[index]].concat()))
            .gather())
    })
}

pub fn check_range(length: u64) -> Outcome<()> {
    if length > 16 * MAX_VARIABLES as u64 { Err(Diagnostic::new("this range is too long")) } else { Ok(()) }
}

/// Distinct names that avoid `taken`. A name that needs no change has the first claim.
pub fn distinct_names(symbols: &[Symbol], taken: &[String]) -> Vec<String> {
    let kept =
        symbols.iter().filter(|symbol| symbol.spelling == symbol.wanted).map(|symbol| symbol.wanted.clone());
    let mut taken: FxHashSet<String> = kept.chain(taken.iter().cloned()).collect();
    let name = |symbol: &Symbol| {
        let mut name = symbol.wanted.clone();
        while symbol.spelling != symbol.wanted && !taken.insert(name.clone()) {
            name.push('_');
        }
        name
    };
    symbols.iter().map(name).gather()
}

/// Arithmetic stays in the polynomial ring, so that a quotient, a point or a grading costs nothing unless the ideal
/// lies there.
#[derive(Clone)]
pub struct ScriptRing {
    pub ring: Ring,
    pub relations: Vec<Polynomial>,
    /// That of a local ring.
    pub point: Option<Vec<Polynomial>>,
    degrees: Option<Arc<Degrees>>,
    /// The variables and then the parameters.
    pub symbols: Rc<Vec<(Symbol, Polynomial)>>,
    positions: Rc<FxHashMap<String, usize>>,
}

impl ScriptRing {
    /// `coefficients` has a parameter for each of `parameters`.
    pub fn new(
        (coefficients, parameters): (Coefficients, &[Symbol]),
        (variables, names): (&[Symbol], Vec<String>),
        order: impl Into<RingOrder>,
        context: &Context,
    ) -> Outcome<Self> {
        let RingOrder { order, is_local } = order.into();
        let ring = Ring::new(coefficients, names, order)?;
        let point = is_local.then(|| vec![ring.zero(); variables.len()]);
        let values = symbols_of(&ring, context)?.into_iter().map(|(_, value)| value);
        let symbols: Vec<_> = variables.iter().chain(parameters).cloned().zip(values).gather();
        let mut positions = FxHashMap::default();
        for (position, (Symbol { spelling, .. }, _)) in symbols.iter().enumerate() {
            if positions.insert(spelling.clone(), position).is_some() {
                return Err(Diagnostic::new(format!("the variable {spelling} is declared twice")));
            }
        }
        Ok(Self {
            ring,
            relations: Vec::new(),
            point,
            degrees: None,
            symbols: symbols.into(),
            positions: positions.into(),
        })
    }

    /// A local ring stays without a grading.
    pub fn with_degrees(self, degrees: Vec<Degree>) -> Outcome<Self> {
        Ok(Self { degrees: Some(Arc::new(Degrees::new(degrees, self.ring.names().len())?)), ..self })
    }

    /// The local ring at a maximal ideal that has a rational zero.
    pub fn localized_at(&self, generators: &[Polynomial], context: &Context) -> Outcome<Self> {
        let ideal = Ideal::new(&self.ring, &[generators, &self.relations].concat(), context)?;
        let point =
            self.variables().map(|x| ideal.reduce(x, context)).gather::<crate::error::Result<Vec<_>>>()?;
        if self.point.is_some()
            || !point.iter().all(Polynomial::is_constant)
            || ideal.contains(&self.ring.one(), context)?
        {
            return Err(Diagnostic::new("gbs localises a ring only once, and only at a rational point"));
        }
        Ok(Self { point: Some(point), ..self.clone() })
    }

    /// The ring without its relations, as its ideals have it.
    fn ambient(&self, context: &Context) -> crate::error::Result<Ring> {
        match (&self.point, &self.degrees) {
            (Some(point), _) => self.ring.localize(Some(point), context),
            (None, Some(degrees)) => self.ring.with_degrees(degrees),
            (None, None) => Ok(self.ring.clone()),
        }
    }

    pub fn modulo(&self, relations: &[Polynomial]) -> Self {
        Self { relations: [&self.relations, relations].concat(), ..self.clone() }
    }

    /// This ring as a field, with its variables for generators.
    pub fn as_field(&self, context: &Context) -> Outcome<Coefficients> {
        if self.point.is_some() {
            return Err(Diagnostic::new("gbs has no coefficients that come from a local ring"));
        }
        let quotient = self.ring.modulo(&Ideal::new(&self.ring, &self.relations, context)?, context)?;
        Ok(Coefficients::quotient_field(&quotient, context)?)
    }

    /// The ring in which the one parameter is a root of a constant.
    pub fn with_minimal_polynomial(&self, constant: &Polynomial, context: &Context) -> Outcome<Self> {
        let (coefficients, count) = (self.ring.coefficients(), self.ring.names().len());
        if coefficients.parameters().len() != 1 || !self.relations.is_empty() || !constant.is_constant() {
            return Err(Diagnostic::new(
                "a minimal polynomial needs a polynomial ring with one parameter, and no variable in it",
            ));
        }
        let line = Ring::new(coefficients.base(), coefficients.parameters(), Order::Grevlex)?;
        let relations = vec![constant.move_to(&line, context)?];
        let field = Self { ring: line, relations, point: None, ..self.clone() }.as_field(context)?;
        let symbols: Vec<Symbol> = self.symbols.iter().map(|(symbol, _)| symbol.clone()).gather();
        let order = RingOrder { order: self.ring.order().clone(), is_local: self.point.is_some() };
        let ring = Self::new(
            (field, &symbols[count..]),
            (&symbols[..count], self.ring.names().to_vec()),
            order,
            context,
        )?;
        Ok(Self { degrees: self.degrees.clone(), ..ring })
    }

    /// Fails unless an ideal may go to another ring by generators that differ from the system's own. Those of a local
    /// ideal generate different ideals elsewhere.
    pub fn check_any_generators_serve(&self, target: &Self) -> Outcome<()> {
        if self.point.is_some() && (self.point != target.point || self.ring.names() != target.ring.names()) {
            return Err(Diagnostic::new(
                "gbs knows this local ideal, but not the list of generators that it has here",
            ));
        }
        Ok(())
    }

    pub fn variables(&self) -> impl Iterator<Item = &Polynomial> {
        self.symbols[..self.ring.names().len()].iter().map(|(_, value)| value)
    }

    pub fn symbol(&self, spelling: &str) -> Option<&Polynomial> {
        self.positions.get(spelling).map(|&position| &self.symbols[position].1)
    }

    fn names(&self) -> impl Iterator<Item = (&Symbol, &String)> {
        let names = self.ring.names().iter().chain(self.ring.coefficients().symbols());
        self.symbols.iter().map(|(symbol, _)| symbol).zip(names)
    }

    /// The images of polynomials of another ring, under the map that keeps the variables' names.
    pub fn images(&self, source: &Self, list: &[Polynomial], context: &Context) -> Outcome<Vec<Polynomial>> {
        let own: FxHashMap<&String, &String> =
            self.names().map(|(symbol, name)| (name, &symbol.spelling)).collect();
        let agrees =
            |(symbol, name): (&Symbol, &String)| own.get(name).is_none_or(|own| **own == symbol.spelling);
        if source.ring.coefficients() != self.ring.coefficients()
            || !source.relations.is_empty()
            || !source.names().all(agrees)
        {
            return Err(Diagnostic::new(
                "gbs follows such a map only between polynomial rings over the same coefficients",
            ));
        }
        list.iter().map(|f| Ok(f.move_to(&self.ring, context)?)).gather()
    }

    pub fn ideal(&self, generators: &[Polynomial], place: Span, request: &Request<'_>) -> Outcome<Ideal> {
        for (Symbol { spelling, wanted }, name) in
            self.names().filter(|(symbol, name)| symbol.wanted != **name)
        {
            request.warn(
                Diagnostic::new(format!("{spelling} is called {name}, since {wanted} is another variable"))
                    .at(place),
            );
        }
        let (ambient, context) = (self.ambient(request.context).at(place)?, request.context);
        let ideal = |generators| Ideal::new(&self.ring, generators, context)?.move_to(&ambient, context);
        let quotient = ambient.modulo(&ideal(&self.relations)?, context).at(place)?;
        ideal(generators)?.move_to(&quotient, request.context).at(place)
    }
}
