//! The rational univariate representation (Rouillier, 1999), by Wiedemann's method.
//!
//! If a variable t takes a different value at each solution, those values are the roots of one
//! polynomial f, and each coordinate is g(t) / f'(t). That has far smaller coefficients than a lex basis.

use crate::algebra::groebner::{self, Engine, Lists, leading_monomials};
use crate::algebra::ideal::elimination::eliminate;
use crate::algebra::monomial::{self, Monomial, staircase};
use crate::algebra::sparse::{PolyOver, PolyRing};
use crate::algebra::univariate::{Dense, Univariate};
use crate::error::{Error, Result};
use crate::runtime::{Context, Random};
use rustc_hash::FxHashMap;

const MAX_SOLUTIONS: usize = 1 << 16;

/// A monomial's residue.
enum Residue<F: Engine> {
    Standard(usize),
    Row(Dense<F>),
}

/// The residue class ring of a zero-dimensional ideal. Its vectors are linear forms, by their values
/// on the standard monomials.
struct Algebra<'a, F: Engine> {
    line: Univariate<'a, F>,
    /// Of each standard monomial times the last variable.
    products: Vec<Residue<F>>,
    /// Of each variable but the last.
    variables: Vec<Residue<F>>,
}

impl<'a, F: Engine> Algebra<'a, F> {
    fn new(ring: PolyRing<'a, F>, basis: &[PolyOver<F>], context: &'a Context) -> Result<Self> {
        let (field, last) = (ring.field, ring.variables - 1);
        let standard = staircase::standard_monomials(
            &leading_monomials(basis),
            ring.variables,
            ring.order,
            MAX_SOLUTIONS,
            context,
        )?;
        let standard = standard
            .ok_or_else(|| Error::TooLarge(format!("there are more than {MAX_SOLUTIONS} solutions")))?;
        let times_last = |m: &Monomial| monomial::product(m, &monomial::variable(ring.variables, last));
        let mut wanted = standard.iter().map(times_last).collect::<Result<Vec<_>>>()?;
        wanted.extend((0..last).map(|variable| monomial::variable(ring.variables, variable)));
        let places: FxHashMap<&[u32], usize> = standard.iter().map(|m| &m[..]).zip(0..).collect();
        let elements: FxHashMap<&[u32], &PolyOver<F>> =
            basis.iter().map(|g| (g.leading_monomial(), g)).collect();
        let missing =
            wanted.iter().filter(|m| !places.contains_key(&m[..]) && !elements.contains_key(&m[..]));
        let missing: Vec<_> = missing.map(|m| ring.monomial(m)).collect();
        let reduced =
            if missing.is_empty() { Vec::new() } else { F::normal_forms(ring, &missing, basis, context)? };
        let mut reduced = reduced.iter();
        let row = |f: &PolyOver<F>, skipped: usize| {
            let mut terms = f.terms().skip(skipped).peekable();
            let entries = standard.iter().rev().map(|m| terms.next_if(|(own, _)| *own == &m[..]));
            let mut row: Dense<F> = entries
                .map(|term| {
                    term.map_or_else(
                        || field.zero(),
                        |(_, a)| if skipped > 0 { field.neg(a) } else { a.clone() },
                    )
                })
                .collect();
            row.reverse();
            Residue::Row(Univariate { field, context }.trimmed(row))
        };
        let mut residue = |m: &Monomial| match (places.get(&m[..]), elements.get(&m[..])) {
            (Some(&place), _) => Residue::Standard(place),
            (_, Some(element)) => row(element, 1),
            _ => row(reduced.next().expect("one for each that is missing"), 0),
        };
        let mut products: Vec<_> = wanted.iter().map(&mut residue).collect();
        let variables = products.split_off(standard.len());
        Ok(Self { line: Univariate { field, context }, products, variables })
    }

    fn degree(&self) -> usize {
        self.products.len()
    }

    fn values(&self, form: &[F::Element], residues: &[Residue<F>]) -> Dense<F> {
        let dot = self.line.field.dot_product(self.line.context.instructions());
        let value = |residue: &Residue<F>| match residue {
            Residue::Standard(place) => form[*place].clone(),
            Residue::Row(row) => dot(row, form),
        };
        residues.iter().map(value).collect()
    }

    /// The values of a random form at the powers of t, and at those times each other variable.
    fn sequences(&self, random: &mut Random) -> Result<(Dense<F>, Vec<Dense<F>>)> {
        let mut form: Dense<F> =
            (0..self.degree()).map(|_| self.line.field.integer(&random.below(1 << 30).into())).collect();
        let (mut plain, mut others) = (Vec::new(), vec![Vec::new(); self.variables.len()]);
        for power in 0..2 * self.degree() {
            self.line.context.check()?;
            self.line.context.phase("parametrising").done = Some((2 * self.degree() - power, "powers left"));
            plain.push(form[0].clone());
            if power < self.degree() {
                others
                    .iter_mut()
                    .zip(self.values(&form, &self.variables))
                    .for_each(|(sequence, value)| sequence.push(value));
            }
            form = self.values(&form, &self.products);
        }
        Ok((plain, others))
    }

    /// That of t: the product of its minimal polynomials on a chain of invariant spaces.
    fn characteristic_polynomial(&self) -> Result<Dense<F>> {
        let (line, field) = (self.line, self.line.field);
        // For each last place, a form that is 1 there, and the polynomial in t that made it.
        let (mut product, mut pivots) = (line.one(), vec![None::<(Dense<F>, Dense<F>)>; self.degree()]);
        while let Some(start) = pivots.iter().position(Option::is_none) {
            let (mut form, mut maker) = ([vec![field.zero(); start], line.one()].concat(), line.one());
            loop {
                line.context.check()?;
                while let Some((pivot, its)) =
                    form.len().checked_sub(1).and_then(|last| pivots[last].as_ref())
                {
                    let factor = form[form.len() - 1].clone();
                    (form, maker) =
                        (line.sub_scaled(form, pivot, &factor), line.sub_scaled(maker, its, &factor));
                }
                let Some(inverse) = form.last().map(|last| field.inverse(last)) else { break };
                pivots[form.len() - 1] = Some((line.scale(&form, &inverse), line.scale(&maker, &inverse)));
                form.resize(self.degree(), field.zero());
                form = line.trimmed(self.values(&form, &self.products));
                maker.insert(0, field.zero());
            }
            product = line.mul(&product, &line.monic(&maker));
            pivots.iter_mut().flatten().for_each(|(_, maker)| maker.clear());
        }
        Ok(product)
    }
}

/// The reduced basis of the radical, which the square-free polynomials in each variable generate
/// with the ideal (Seidenberg, 1974).
pub fn finite_radical<F: Engine>(
    ring: PolyRing<'_, F>,
    basis: &[PolyOver<F>],
    context: &Context,
) -> Result<Vec<PolyOver<F>>> {
    let (line, mut basis) = (Univariate { field: ring.field, context }, basis.to_vec());
    for variable in (0..ring.variables).rev() {
        let others: Vec<usize> = (0..ring.variables).filter(|&other| other != variable).collect();
        let eliminant = ring.dense(&eliminate(ring, &basis, &others, context)?[0], variable);
        let squarefree = line.squarefree_part(&eliminant)?;
        if squarefree.len() < eliminant.len() {
            basis.push(ring.expand(&squarefree, variable));
            basis = groebner::reduced_basis(ring, &basis, context)?;
        }
    }
    Ok(basis)
}

/// With the last variable for t: no list in positive dimension, and an empty one if t did not serve.
/// Otherwise one list of f; the characteristic polynomial of t over f; and for each other variable,
/// its g plus the leading monomial of f. All are monic, so that they can be lifted.
pub fn parametrize<F: Engine>(
    ring: PolyRing<'_, F>,
    generators: &[PolyOver<F>],
    seed: u64,
    context: &Context,
) -> Result<Lists<F>> {
    let (line, mut random) = (Univariate { field: ring.field, context }, Random::new(seed));
    let basis = groebner::reduced_basis(ring, generators, context)?;
    if !staircase::is_finite(&leading_monomials(&basis), ring.variables) {
        return Ok(Vec::new());
    }
    let whole = Algebra::new(ring, &basis, context)?;
    let (mut sequences, mut radical) = (whole.sequences(&mut random)?, None);
    let mut f = line.recurrence(&sequences.0)?;
    if !line.is_separable(&f)? {
        let reduced = radical.insert(Algebra::new(ring, &finite_radical(ring, &basis, context)?, context)?);
        sequences = reduced.sequences(&mut random)?;
        f = line.recurrence(&sequences.0)?;
    }
    let degree = f.len() - 1;
    if degree < radical.as_ref().unwrap_or(&whole).degree() {
        return Ok(vec![Vec::new()]);
    }
    let excess =
        if radical.is_some() { line.div(&whole.characteristic_polynomial()?, &f) } else { line.one() };
    // A sequence is the expansion of a fraction over f, and a quotient of two numerators is a coordinate.
    let numerator = |sequence: &Dense<F>| {
        line.trimmed((1..=degree).map(|power| line.dot(&f[power..], sequence)).collect())
    };
    let scale = line
        .inverse_mod(&numerator(&sequences.0), &f)
        .map_or_else(Vec::new, |inverse| line.mul_mod(&inverse, &line.derivative(&f), &f));
    let coordinate = |sequence: &Dense<F>| {
        let mut g = line.mul_mod(&numerator(sequence), &scale, &f);
        g.resize(degree, ring.field.zero());
        [g, line.one()].concat()
    };
    let coordinates: Vec<_> = sequences.1.iter().map(coordinate).collect();
    Ok(vec![[f, excess].iter().chain(&coordinates).map(|f| ring.expand(f, ring.variables - 1)).collect()])
}
