//! Determinants: by minors where the entries are sparse, by interpolation where they are dense, and else by elimination.

use super::Polynomial;
use crate::algebra::api::Coefficients;
use crate::algebra::api::dispatch::{AnyDomain, Stored, with_domain, with_poly};
use crate::algebra::api::ring::Ring;
use crate::algebra::factor::{Grid, Plan, Shape};
use crate::algebra::number::multiprecision::{Int, Nat};
use crate::algebra::number::{Domain, WordField, WordForm};
use crate::algebra::sparse::PolyRing;
use crate::error::Result;
use crate::runtime::{Context, Gather};
use std::collections::BTreeMap;

/// Up to this size, expansion takes a few products.
const ALWAYS_EXPANDED: usize = 3;
/// Expansion forms up to 2^n minors but never divides. That beats elimination unless there are more than these at once.
const MOST_MINORS: usize = 4000;
/// About the nanoseconds of a product of two terms, of preparing a term, and of setting up a product of polynomials.
const TERM_COST: f64 = 3.0;
const CONVERSION_COST: f64 = 60.0;
const PRODUCT_COST: f64 = 1500.0;
/// For numbers with more bits than this times the cube of the size, elimination beats so many primes.
const BITS_FOR_ELIMINATION: f64 = 1000.0;

pub type Minors = BTreeMap<Vec<usize>, Polynomial>;

/// How a determinant can be interpolated.
pub struct Interpolation<'a> {
    ring: &'a Ring,
    entries: &'a [&'a Polynomial],
    plan: Plan<'a>,
    /// The coefficients over the integers, and what the answer is to be divided by. `None` if it runs in the field itself.
    lifted: Option<(Vec<Int>, Nat)>,
    /// About the nanoseconds.
    pub cost: f64,
}

impl<'a> Interpolation<'a> {
    pub fn new(ring: &'a Ring, shape: Shape, entries: &'a [&'a Polynomial]) -> Option<Self> {
        let mut monomials = Vec::with_capacity(entries.len());
        for (entry, f) in entries.iter().enumerate() {
            with_poly!(f.terms_any(), |f| monomials.extend(f.monomials().map(|m| (entry, m))));
        }
        let plan = Plan::new(shape, monomials, ring.names().len())?;
        let has_points = ring.coefficients().characteristic() > plan.degrees.largest().into();
        let slowdown = match &ring.coefficients().domain {
            _ if !has_points => None,
            AnyDomain::SmallPrime(_) => Some(1.0),
            AnyDomain::BigPrime(field) => field.word_field::<4>().map(|_| 8.0),
            AnyDomain::ExtensionField(field) if field.is_finite() => field.word_field::<4>().map(|_| 30.0),
            _ => None,
        };
        if let Some(slowdown) = slowdown {
            return Some(Self { ring, entries, cost: slowdown * plan.cost(), plan, lifted: None });
        }
        let rows: Vec<(&[&Polynomial], usize)> = match shape {
            Shape::Square(size) => entries.chunks(size).map(|row| (row, 1)).gather(),
            Shape::Sylvester([m, n]) => vec![(&entries[..=m], n), (&entries[m + 1..], m)],
        };
        let (mut integers, mut denominator) = (Vec::new(), Nat::ONE);
        for (row, count) in rows {
            let (mut numerators, own) = with_domain!(ring, |ring| {
                let row = row.iter().map(|f| f.view(ring.field).coefficients());
                ring.field.integer_form()?.numerators(&row.gather::<Vec<_>>())
            });
            integers.append(&mut numerators);
            denominator *= own.pow(count);
        }
        let bits = plan.bits(&integers).max(1.0);
        if matches!(shape, Shape::Square(size) if bits > BITS_FOR_ELIMINATION * (size as f64).powi(3)) {
            return None;
        }
        Some(Self {
            ring,
            entries,
            cost: (bits / 31.0).ceil() * plan.cost(),
            plan,
            lifted: Some((integers, denominator)),
        })
    }

    fn coefficients<F: Stored>(&self, field: &F) -> Vec<F::Element> {
        self.entries.iter().flat_map(|f| f.view(field).coefficients()).cloned().collect()
    }

    fn in_words<F: WordForm + Stored, const N: usize>(
        &self,
        own: &F,
        field: &WordField<N>,
        grid: &Grid,
        context: &Context,
    ) -> Result<Vec<F::Element>> {
        let words = self.coefficients(own).iter().map(|a| own.to_words(field, a)).gather();
        Ok(self
            .plan
            .over_field(grid, field, words, context)?
            .iter()
            .map(|a| own.of_words(field, a))
            .collect())
    }

    fn over_words<F: WordForm + Stored>(
        &self,
        own: &F,
        grid: &Grid,
        context: &Context,
    ) -> Result<Polynomial> {
        let found = match own.word_field::<1>() {
            Some(field) => self.in_words(own, &field, grid, context)?,
            None => self.in_words(own, &own.word_field::<4>().expect("the field fits"), grid, context)?,
        };
        self.answer(own, grid, &found, context)
    }

    fn answer<F: Stored>(
        &self,
        field: &F,
        grid: &Grid,
        found: &[F::Element],
        context: &Context,
    ) -> Result<Polynomial> {
        let ring = PolyRing { field, order: self.ring.order(), variables: self.ring.names().len() };
        let mut unsorted = ring.zero();
        grid.each_monomial(ring.variables, &mut |m, point| {
            if !field.is_zero(&found[point]) {
                unsorted.push(m, found[point].clone());
            }
        });
        self.ring.wrap(field, ring.reorder(&unsorted)).reduced(context)
    }

    pub fn run(&self, context: &Context) -> Result<Polynomial> {
        let (plan, grid) = (&self.plan, &self.plan.grid(context)?);
        match (&self.lifted, &self.ring.coefficients().domain) {
            (Some((integers, denominator)), _) => {
                let found = plan.over_integers(grid, integers, context)?;
                with_domain!(self.ring, |ring| {
                    let element = ring
                        .field
                        .integer_form()
                        .expect("it was lifted")
                        .elements(Int::ONE, denominator.clone());
                    self.answer(
                        ring.field,
                        grid,
                        &found.into_iter().map(element).collect::<Vec<_>>(),
                        context,
                    )
                })
            }
            (_, AnyDomain::SmallPrime(field)) => self.answer(
                field,
                grid,
                &plan.over_field(grid, field, self.coefficients(field), context)?,
                context,
            ),
            (_, AnyDomain::BigPrime(field)) => self.over_words(field, grid, context),
            (_, AnyDomain::ExtensionField(field)) => self.over_words(field, grid, context),
            _ => unreachable!("other coefficients are lifted"),
        }
    }
}

/// The minors with one more row, below the others. Only those that are `wanted` are formed. `None` if they would be
/// more than `most`, or take more nanoseconds than the `budget`, which pays for them.
pub fn expand_row(
    ring: &Ring,
    minors: &Minors,
    row: &[Polynomial],
    wanted: &dyn Fn(&[usize]) -> bool,
    (most, budget): (usize, &mut f64),
    context: &Context,
) -> Result<Option<Minors>> {
    let negated = row.iter().map(|entry| entry.neg(context)).gather::<Result<Vec<_>>>()?;
    let (mut sums, mut cost) = (BTreeMap::<Vec<usize>, Vec<[&Polynomial; 2]>>::new(), 0.0);
    for (columns, minor) in minors {
        context.check()?;
        for (column, entry) in row.iter().enumerate().filter(|(_, entry)| !entry.is_zero()) {
            let Err(place) = columns.binary_search(&column) else { continue };
            let larger = [&columns[..place], &[column], &columns[place..]].concat();
            if wanted(&larger) {
                let signed = if (columns.len() - place) % 2 == 1 { &negated[column] } else { entry };
                sums.entry(larger).or_default().push([signed, minor]);
                cost += PRODUCT_COST
                    + (CONVERSION_COST + TERM_COST * entry.term_count() as f64) * minor.term_count() as f64;
            }
        }
        if sums.len() > most || cost > *budget {
            return Ok(None);
        }
    }
    *budget -= cost;
    let sums = context.map(cost > 1e6, sums, |(columns, pairs)| {
        context.check()?;
        Ok((columns, Polynomial::sum_of_products(ring, &pairs, context)?))
    })?;
    Ok(Some(sums.into_iter().filter(|(_, minor)| !minor.is_zero()).collect()))
}

/// Laplace's expansion, row by row. `None` if it would take more than so many nanoseconds.
pub fn by_minors(
    ring: &Ring,
    rows: &[Vec<Polynomial>],
    mut budget: f64,
    context: &Context,
) -> Result<Option<Polynomial>> {
    let mut minors = Minors::from([(Vec::new(), ring.one())]);
    let last_rows: Vec<_> =
        (0..rows.len()).map(|column| rows.iter().rposition(|row| !row[column].is_zero())).gather();
    for (index, row) in rows.iter().enumerate() {
        // A column that has only zeros further down must be in use by now.
        let ended: Vec<usize> = (0..rows.len()).filter(|&column| last_rows[column] <= Some(index)).gather();
        let wanted = |columns: &[usize]| ended.iter().all(|column| columns.binary_search(column).is_ok());
        // The rows further down mostly cost no less.
        let later = (rows.len() - index).div_ceil(2) as f64;
        let mut share = budget / later;
        let Some(larger) = expand_row(ring, &minors, row, &wanted, (MOST_MINORS, &mut share), context)?
        else {
            return Ok(None);
        };
        if budget.is_finite() {
            budget -= budget / later - share;
        }
        minors = larger;
    }
    Ok(Some(minors.into_values().next().unwrap_or_else(|| ring.zero())))
}

/// The determinant of a square matrix over `ring`.
pub fn determinant(ring: &Ring, rows: &[Vec<Polynomial>], context: &Context) -> Result<Polynomial> {
    if rows.iter().flatten().any(|entry| entry.ring().order() != ring.order()) {
        let aligned = rows.iter().map(|row| Polynomial::all_aligned(row, ring, context));
        return determinant(ring, &aligned.gather::<Result<Vec<_>>>()?, context);
    }
    let entries: Vec<&Polynomial> = rows.iter().flatten().collect();
    let interpolation = (rows.len() > ALWAYS_EXPANDED)
        .then(|| Interpolation::new(ring, Shape::Square(rows.len()), &entries))
        .flatten();
    let budget = match &interpolation {
        Some(interpolation) => interpolation.cost,
        // With one variable, division is cheap.
        None if rows.len() > ALWAYS_EXPANDED + 1
            && (ring.names().len() == 1 || entries.iter().all(|entry| entry.is_constant())) =>
        {
            0.0
        }
        None => f64::INFINITY,
    };
    match (by_minors(ring, rows, budget, context)?, interpolation) {
        (Some(determinant), _) => Ok(determinant),
        (_, Some(interpolation)) => interpolation.run(context),
        _ => by_elimination(ring, rows, context),
    }
}

pub fn by_elimination(ring: &Ring, rows: &[Vec<Polynomial>], context: &Context) -> Result<Polynomial> {
    let fraction_free = match ring.coefficients().is_field() {
        true => ring.ambient().clone(),
        false => ring.over(Coefficients::integers()),
    };
    let lift =
        |row: &Vec<Polynomial>| row.iter().map(|entry| entry.move_to(&fraction_free, context)).gather();
    bareiss(&fraction_free, rows.iter().map(lift).gather::<Result<_>>()?, context)?.move_to(ring, context)
}

/// Fraction-free elimination (Bareiss, 1968), in a ring without zero divisors.
fn bareiss(ring: &Ring, mut rows: Vec<Vec<Polynomial>>, context: &Context) -> Result<Polynomial> {
    let (mut previous, mut negate) = (ring.one(), false);
    for step in 0..rows.len() {
        let usable = (step..rows.len()).filter(|&row| !rows[row][step].is_zero());
        let Some(pivot) = usable.min_by_key(|&row| rows[row][step].term_count()) else {
            return Ok(ring.zero());
        };
        rows.swap(step, pivot);
        negate ^= pivot != step;
        let (above, below) = rows.split_at_mut(step + 1);
        let pivot = &above[step];
        for row in below {
            context.check()?;
            let negated = row[step].neg(context)?;
            for column in step + 1..row.len() {
                let minor = Polynomial::sum_of_products(
                    ring,
                    &[[&pivot[step], &row[column]], [&negated, &pivot[column]]],
                    context,
                )?;
                row[column] = minor.div(&previous, context)?;
            }
        }
        previous = pivot[step].clone();
    }
    if negate { previous.neg(context) } else { Ok(previous) }
}
