//! The residue class ring of a zero-dimensional ideal, as a vector space on its standard monomials.
//!
//! [`QuotientAlgebra::annihilator`] is the change of order of Faugère, Gianni, Lazard and Mora (1993),
//! in Möller's more general form (1992, section 3), which also gives quotients and sums.

use super::Job;
use super::normal_forms::NormalForms;
use crate::algebra::linalg::{Echelon, Product};
use crate::algebra::monomial::{self, Monomial, Order, staircase};
use crate::algebra::number::DenseField;
use crate::algebra::sparse::{PolyOver, PolyRing, leading_monomials};
use crate::error::Result;
use crate::runtime::Gather;
use rustc_hash::FxHashMap;
use std::cell::OnceCell;

/// Dense matrices of more rows than this would take gigabytes.
const LARGEST_DEGREE: usize = 1 << 14;

/// A vector instruction handles an entry of a matrix some hundred times faster than F4 does a term.
const CHEAP_FILL: usize = 200;

pub type Vector<F> = Vec<<F as crate::algebra::number::Domain>::Element>;

/// A standard monomial times a variable.
#[derive(Clone, Copy)]
enum Image {
    Standard(usize),
    /// Its number on the border of the staircase.
    Border(usize),
}

pub struct QuotientAlgebra<'a, F: DenseField + NormalForms> {
    ring: PolyRing<'a, F>,
    basis: &'a [PolyOver<F>],
    job: &'a Job<'a>,
    standard: Vec<Monomial>,
    places: FxHashMap<Monomial, Image>,
    /// For each variable, its product with each standard monomial.
    images: Vec<Vec<Image>>,
    /// Each monomial of the border, and its residue, without trailing zeros, once that is needed.
    border: Vec<(Monomial, OnceCell<Vector<F>>)>,
}

impl<'a, F: DenseField + NormalForms> QuotientAlgebra<'a, F> {
    /// From a reduced basis; `None` if the dimension is positive, or the degree too large for elimination.
    pub fn new(ring: PolyRing<'a, F>, basis: &'a [PolyOver<F>], job: &'a Job<'a>) -> Result<Option<Self>> {
        Self::of_degree_at_most(LARGEST_DEGREE, ring, basis, job)
    }

    pub fn of_degree_at_most(
        limit: usize,
        ring: PolyRing<'a, F>,
        basis: &'a [PolyOver<F>],
        job: &'a Job<'a>,
    ) -> Result<Option<Self>> {
        let leads = leading_monomials(basis);
        let Some(standard) = staircase::standard_monomials(&leads, ring.variables, ring.order, limit, job)?
        else {
            return Ok(None);
        };
        let mut places: FxHashMap<_, _> = standard.iter().cloned().zip((0..).map(Image::Standard)).collect();
        let mut border = Vec::new();
        let mut image = |variable: usize, m: &Monomial| {
            let mut product = m.clone();
            product[variable] += 1;
            *places.entry(product).or_insert_with_key(|product| {
                border.push((product.clone(), OnceCell::new()));
                Image::Border(border.len() - 1)
            })
        };
        let images =
            (0..ring.variables).map(|variable| standard.iter().map(|m| image(variable, m)).gather()).gather();
        Ok(Some(Self { ring, basis, job, standard, places, images, border }))
    }

    pub fn basis(&self) -> &[PolyOver<F>] {
        self.basis
    }

    /// Whether dense linear algebra, cubic in the degree, is in proportion to the size of the basis.
    pub fn is_cheap(&self) -> bool {
        self.degree().pow(2) <= CHEAP_FILL * self.basis.iter().map(|g| g.len()).sum::<usize>()
    }

    pub fn degree(&self) -> usize {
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

    fn trimmed(&self, mut vector: Vector<F>) -> Vector<F> {
        vector.truncate(vector.iter().rposition(|a| !self.ring.field.is_zero(a)).map_or(0, |last| last + 1));
        vector
    }

    /// The coefficients of terms whose monomials are all standard.
    fn dense<'t>(&self, terms: impl Iterator<Item = (&'t [u32], F::Element)>) -> Option<Vector<F>> {
        let mut vector = self.zero();
        for (m, a) in terms {
            let Some(&Image::Standard(position)) = self.places.get(m) else { return None };
            vector[position] = a;
        }
        Some(vector)
    }

    /// The residue of a polynomial that is sorted in the order of the basis.
    pub fn vector(&self, f: &PolyOver<F>) -> Result<Vector<F>> {
        match self.dense(f.terms().map(|(m, a)| (m, a.clone()))) {
            Some(vector) => Ok(vector),
            None => self.vector(
                &F::normal_forms(self.ring, std::slice::from_ref(f), &Vec::from_iter(self.basis), self.job)?
                    [0],
            ),
        }
    }

    /// The coefficients of terms that decrease in the order of the basis, and whose monomials are standard.
    fn merged<'t>(&self, terms: impl Iterator<Item = (&'t [u32], F::Element)>) -> Vector<F> {
        let (mut vector, mut terms) = (self.zero(), terms.peekable());
        for (entry, standard) in vector.iter_mut().zip(&self.standard).rev() {
            terms.next_if(|(m, _)| *m == &standard[..]).into_iter().for_each(|(_, a)| *entry = a);
        }
        vector
    }

    /// The residue of the leading monomial of an element of the basis.
    fn negated_tail(&self, g: &PolyOver<F>) -> Vector<F> {
        self.merged(g.terms().skip(1).map(|(m, a)| (m, self.ring.field.neg(a))))
    }

    /// Makes ready for [`Self::form_times_last`] and [`Self::form_at_variable`]. One batch of normal forms
    /// gives the few residues that they need, where the recursion would fill most of the border.
    pub fn prepare_forms(&self) -> Result<()> {
        let elements: FxHashMap<&[u32], &PolyOver<F>> =
            self.basis.iter().map(|g| (g.leading_monomial(), g)).collect();
        let (last, others) = self.images.split_last().expect("a ring has a variable");
        let (mut monomials, mut unknown) = (Vec::new(), Vec::new());
        for image in last.iter().chain(others.iter().filter_map(|images| images.first())) {
            let Image::Border(number) = *image else { continue };
            let (monomial, residue) = &self.border[number];
            if residue.get().is_some() {
                continue;
            }
            if let Some(element) = elements.get(&monomial[..]) {
                residue.get_or_init(|| self.trimmed(self.negated_tail(element)));
            } else {
                monomials.push(self.ring.monomial(monomial));
                unknown.push(residue);
            }
        }
        if !unknown.is_empty() {
            for (f, residue) in F::normal_forms(self.ring, &monomials, &Vec::from_iter(self.basis), self.job)?
                .iter()
                .zip(unknown)
            {
                residue.get_or_init(|| self.trimmed(self.merged(f.terms().map(|(m, a)| (m, a.clone())))));
            }
        }
        Ok(())
    }

    fn product(&self, image: &Image) -> Product<'_, F::Element> {
        match *image {
            Image::Standard(position) => Product::Unit(position as u32),
            Image::Border(number) => {
                Product::Dense(self.border[number].1.get().expect("the forms were prepared"))
            }
        }
    }

    /// The product of each standard monomial with the last variable, after [`Self::prepare_forms`].
    pub fn last_multiplication(&self) -> Vec<Product<'_, F::Element>> {
        self.images[self.ring.variables - 1].iter().map(|image| self.product(image)).gather()
    }

    /// Its residue, after [`Self::prepare_forms`].
    pub fn variable(&self, variable: usize) -> Product<'_, F::Element> {
        self.product(&self.images[variable][0])
    }

    /// A linear form is given by its values at the standard monomials. These are its values at some images.
    fn form_at(&self, form: &[F::Element], images: &[Image]) -> Vector<F> {
        let dot = self.ring.field.dot_product(self.job.instructions());
        let value = |image: &Image| match self.product(image) {
            Product::Unit(position) => form[position as usize].clone(),
            Product::Dense(residue) => dot(residue, form),
        };
        images.iter().map(value).gather()
    }

    /// The linear form that first multiplies by the last variable.
    pub fn form_times_last(&self, form: &[F::Element]) -> Vector<F> {
        self.form_at(form, &self.images[self.ring.variables - 1])
    }

    pub fn form_at_variable(&self, form: &[F::Element], variable: usize) -> F::Element {
        self.form_at(form, &self.images[variable][..1]).remove(0)
    }

    /// The border monomials whose residues a product with a variable still needs.
    fn unknown_for(&self, vector: &[F::Element], variable: usize) -> impl Iterator<Item = usize> {
        vector.iter().zip(&self.images[variable]).filter_map(|(entry, image)| match *image {
            Image::Border(number)
                if !self.ring.field.is_zero(entry) && self.border[number].1.get().is_none() =>
            {
                Some(number)
            }
            _ => None,
        })
    }

    /// Finds the residues of border monomials. Each is a leading monomial, or else a variable times a
    /// smaller one on the border, and that product needs only smaller ones again.
    fn complete_border(&self, mut wanted: Vec<usize>) -> Result<()> {
        while let Some(&number) = wanted.last() {
            let (monomial, residue) = &self.border[number];
            if residue.get().is_some() {
                wanted.pop();
                continue;
            }
            self.job.check()?;
            let below = monomial::support(monomial).rev().find_map(|variable| {
                let mut divisor = monomial.clone();
                divisor[variable] -= 1;
                if let Some(&Image::Border(smaller)) = self.places.get(&divisor) {
                    Some((smaller, variable))
                } else {
                    None
                }
            });
            let found =
                match below.map(|(smaller, variable)| (smaller, variable, self.border[smaller].1.get())) {
                    Some((smaller, _, None)) => {
                        wanted.push(smaller);
                        continue;
                    }
                    Some((_, variable, Some(smaller))) => {
                        let before = wanted.len();
                        wanted.extend(self.unknown_for(smaller, variable));
                        if wanted.len() > before {
                            continue;
                        }
                        self.times_variable(smaller, variable)?
                    }
                    None => self.negated_tail(
                        self.basis
                            .iter()
                            .find(|g| g.leading_monomial() == &monomial[..])
                            .expect("a corner of the staircase leads an element of the reduced basis"),
                    ),
                };
            residue.get_or_init(|| self.trimmed(found));
        }
        Ok(())
    }

    fn times_variable(&self, vector: &[F::Element], variable: usize) -> Result<Vector<F>> {
        self.job.check()?;
        self.complete_border(self.unknown_for(vector, variable).gather())?;
        let (field, mut product) = (self.ring.field, self.zero());
        let subtract = field.row_subtraction(self.job.instructions());
        for (entry, image) in
            vector.iter().zip(&self.images[variable]).filter(|(entry, _)| !field.is_zero(entry))
        {
            match *image {
                Image::Standard(position) => product[position] = field.add(&product[position], entry),
                Image::Border(number) => self.border[number]
                    .1
                    .get()
                    .iter()
                    .for_each(|row| subtract(&mut product, row, &field.neg(entry))),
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
            let Image::Standard(position) = self.places[&divisor] else {
                unreachable!("a divisor of a standard monomial is one")
            };
            multiples.push(self.times_variable(&multiples[position], variable)?);
        }
        Ok(multiples)
    }

    /// A power of a residue so high that higher ones generate the same ideal, from its multiples.
    pub fn stable_power(&self, multiples: &[Vector<F>]) -> Result<Vector<F>> {
        let (field, subtract) = (self.ring.field, self.ring.field.row_subtraction(self.job.instructions()));
        let mut power = self.one();
        for _ in 0..self.degree() {
            self.job.check()?;
            let mut next = self.zero();
            for (entry, row) in power.iter().zip(multiples).filter(|(entry, _)| !field.is_zero(entry)) {
                subtract(&mut next, row, &field.neg(entry));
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
        order: &Order,
        wanted: &dyn Fn(&[u32]) -> bool,
        residue: Vector<F>,
        vanishing: &[Vector<F>],
    ) -> Result<Vec<PolyOver<F>>> {
        let (ring, field, length) = (self.ring.with_order(order), self.ring.field, self.degree());
        let mut echelon = Echelon::new(field, self.job.instructions());
        for vector in vanishing {
            self.job.check()?;
            echelon.insert(vector.clone());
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
            self.job.phase("FGLM").done = Some((length.saturating_sub(staircase.len()), "monomials left"));
            let vector = match origin {
                Some((divisor, variable)) => self.times_variable(&staircase[divisor].1, variable)?,
                None => residue.clone(),
            };
            if let Some(relation) = echelon.insert_or_relate(vector.clone(), staircase.len()) {
                let mut element = ring.monomial(&candidate);
                let tail = staircase.iter().zip(&relation).rev();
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
