//! The residue class ring of a zero-dimensional ideal, as a vector space on its standard monomials.
//!
//! [`Residues::annihilator`] is the change of order of Faugère, Gianni, Lazard and Mora (1993),
//! in Möller's more general form (1992, section 3), which also gives quotients and sums.

use super::{Engine, leading_monomials};
use crate::algebra::context::Context;
use crate::algebra::error::Result;
use crate::algebra::monomial::{self, Monomial, Order, staircase};
use crate::algebra::poly::{PolyOver, PolyRing};
use rustc_hash::FxHashMap;
use std::cell::OnceCell;

/// Dense matrices of more rows than this would take gigabytes.
const LARGEST_DEGREE: usize = 1 << 14;

pub type Vector<F> = Vec<<F as crate::algebra::coeff::Field>::Element>;

/// A standard monomial times a variable.
enum Image<E> {
    Standard(usize),
    Reduced(Vec<E>),
}

pub struct Residues<'a, F: Engine> {
    ring: PolyRing<'a, F>,
    basis: &'a [PolyOver<F>],
    context: &'a Context,
    standard: Vec<Monomial>,
    positions: FxHashMap<Monomial, usize>,
    /// The multiplication matrix of each variable, made on first use.
    matrices: Vec<OnceCell<Vec<Image<F::Element>>>>,
}

/// Monic rows, each with its leading position. Entries past the vector track combinations.
struct Echelon<F: Engine>(Vec<(usize, Vector<F>)>);

impl<F: Engine> Echelon<F> {
    /// Adds the row if its first `length` entries are independent; otherwise returns it, reduced.
    fn absorb(
        &mut self,
        field: &F,
        mut row: Vector<F>,
        length: usize,
        context: &Context,
    ) -> Result<Option<Vector<F>>> {
        context.check()?;
        for (lead, pivot) in &self.0 {
            let factor = row[*lead].clone();
            if !field.is_zero(&factor) {
                field.subtract_multiple(&mut row[*lead..], &pivot[*lead..], &factor, context);
            }
        }
        let Some(lead) = row[..length].iter().position(|entry| !field.is_zero(entry)) else {
            return Ok(Some(row));
        };
        let inverse = field.inverse(&row[lead]);
        self.0.push((lead, row.iter().map(|entry| field.mul(entry, &inverse)).collect()));
        Ok(None)
    }
}

impl<'a, F: Engine> Residues<'a, F> {
    /// From a Gröbner basis; `None` if the dimension is positive, or the degree too large.
    pub fn new(
        ring: PolyRing<'a, F>,
        basis: &'a [PolyOver<F>],
        context: &'a Context,
    ) -> Result<Option<Self>> {
        let leads = leading_monomials(basis);
        let standard =
            staircase::standard_monomials(&leads, ring.variables, ring.order, LARGEST_DEGREE, context)?;
        Ok(standard.map(|standard| {
            let positions = standard.iter().cloned().zip(0..).collect();
            let matrices = (0..ring.variables).map(|_| OnceCell::new()).collect();
            Self { ring, basis, context, standard, positions, matrices }
        }))
    }

    pub fn basis(&self) -> &[PolyOver<F>] {
        self.basis
    }

    fn degree(&self) -> usize {
        self.standard.len()
    }

    fn zero(&self) -> Vector<F> {
        vec![self.ring.field.zero(); self.degree()]
    }

    pub fn one(&self) -> Vector<F> {
        let mut one = self.zero();
        one.iter_mut().take(1).for_each(|entry| *entry = self.ring.field.one());
        one
    }

    fn vectors(&self, polys: &[PolyOver<F>]) -> Result<Vec<Vector<F>>> {
        let dense = |remainder: PolyOver<F>| {
            let mut vector = self.zero();
            remainder.terms().for_each(|(m, a)| vector[self.positions[m]] = a.clone());
            vector
        };
        Ok(F::normal_forms(self.ring, polys, self.basis, self.context)?.into_iter().map(dense).collect())
    }

    /// The residue of a polynomial that is sorted in the order of the basis.
    pub fn vector(&self, f: &PolyOver<F>) -> Result<Vector<F>> {
        Ok(self.vectors(std::slice::from_ref(f))?.remove(0))
    }

    fn matrix(&self, variable: usize) -> Result<&[Image<F::Element>]> {
        if let Some(matrix) = self.matrices[variable].get() {
            return Ok(matrix);
        }
        let factor = monomial::variable(self.ring.variables, variable);
        let products =
            self.standard.iter().map(|m| monomial::product(m, &factor)).collect::<Result<Vec<_>>>()?;
        let border = products.iter().filter(|m| !self.positions.contains_key(*m));
        let mut reduced =
            self.vectors(&border.map(|m| self.ring.monomial(m)).collect::<Vec<_>>())?.into_iter();
        let image = |product: &Monomial| match self.positions.get(product) {
            Some(&position) => Image::Standard(position),
            None => Image::Reduced(reduced.next().unwrap_or_default()),
        };
        Ok(self.matrices[variable].get_or_init(|| products.iter().map(image).collect()))
    }

    fn times_variable(&self, vector: &Vector<F>, variable: usize) -> Result<Vector<F>> {
        self.context.check()?;
        let field = self.ring.field;
        // In shape position, this spares the matrices of all variables but one.
        if *vector == self.one() {
            return self.vector(&self.ring.variable(variable));
        }
        let mut product = self.zero();
        for (entry, image) in
            vector.iter().zip(self.matrix(variable)?).filter(|(entry, _)| !field.is_zero(entry))
        {
            match image {
                Image::Standard(position) => product[*position] = field.add(&product[*position], entry),
                Image::Reduced(row) => {
                    field.subtract_multiple(&mut product, row, &field.neg(entry), self.context)
                }
            }
        }
        Ok(product)
    }

    /// The products of a residue with each standard monomial, which span the ideal it generates.
    pub fn multiples(&self, residue: Vector<F>) -> Result<Vec<Vector<F>>> {
        let mut multiples = vec![residue];
        for standard in self.standard.iter().skip(1) {
            let variable = monomial::support(standard).next_back().unwrap_or(0);
            let mut divisor = standard.clone();
            divisor[variable] -= 1;
            multiples.push(self.times_variable(&multiples[self.positions[&divisor]], variable)?);
        }
        Ok(multiples)
    }

    /// A power of a residue so high that higher ones generate the same ideal, from its multiples.
    pub fn stable_power(&self, multiples: &[Vector<F>]) -> Result<Vector<F>> {
        let field = self.ring.field;
        let mut power = self.one();
        for _ in 0..self.degree() {
            self.context.check()?;
            let mut next = self.zero();
            for (entry, row) in power.iter().zip(multiples).filter(|(entry, _)| !field.is_zero(entry)) {
                field.subtract_multiple(&mut next, row, &field.neg(entry), self.context);
            }
            power = next;
        }
        Ok(power)
    }

    /// The reduced basis, in `order`, of the polynomials whose product with `residue` lies in the
    /// span of `vanishing`. That span must be an ideal. It stops at the first monomial that is not
    /// `wanted`.
    pub fn annihilator(
        &self,
        order: &Order, wanted: &dyn Fn(&[u32]) -> bool, residue: Vector<F>,
        vanishing: &[Vector<F>],
    ) -> Result<Vec<PolyOver<F>>> {
        let (ring, field, length) = (self.ring.with_order(order), self.ring.field, self.degree());
        let mut echelon = Echelon::<F>(Vec::new());
        for vector in vanishing {
            echelon.absorb(field, vector.clone(), length, self.context)?;
        }
        let mut basis: Vec<PolyOver<F>> = Vec::new();
        // The new standard monomials, increasing, each with its product with the residue.
        let mut staircase: Vec<(Monomial, Vector<F>)> = Vec::new();
        // Monomials to try, decreasing, each with a divisor in the staircase and the variable between.
        let mut candidates: Vec<(Monomial, Option<(usize, usize)>)> =
            vec![(monomial::one(ring.variables), None)];
        while let Some((candidate, origin)) = candidates.pop().filter(|(candidate, _)| wanted(candidate)) {
            if basis.iter().any(|g| monomial::divides(g.leading_monomial(), &candidate)) {
                continue;
            }
            let vector = match origin {
                Some((divisor, variable)) => self.times_variable(&staircase[divisor].1, variable)?,
                None => residue.clone(),
            };
            let mut row = vector.clone();
            row.resize(length + staircase.len(), field.zero());
            row.push(field.one());
            if let Some(relation) = echelon.absorb(field, row, length, self.context)? {
                let mut element = ring.monomial(&candidate);
                let tail = staircase.iter().zip(&relation[length..]).rev();
                tail.filter(|(_, a)| !field.is_zero(a)).for_each(|((m, _), a)| element.push(m, a.clone()));
                basis.push(element);
                continue;
            }
            for variable in 0..ring.variables {
                let mut multiple = candidate.clone();
                multiple[variable] += 1;
                let origin = Some((staircase.len(), variable));
                match candidates.binary_search_by(|(other, _)| order.compare(&multiple, other)) {
                    // The later divisor leaves the smaller variable, whose matrix is the cheaper.
                    Ok(at) => candidates[at].1 = origin,
                    Err(at) => candidates.insert(at, (multiple, origin)),
                }
            }
            staircase.push((candidate, vector));
        }
        Ok(basis)
    }
}
