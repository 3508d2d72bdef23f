//! Solutions in some of the variables, and those at which given polynomials are positive or not zero.

use super::{Coordinate, MAX_DIGITS, Solution};
use crate::algebra::api::{Ideal, Polynomial, Ring};
use crate::algebra::monomial::Order;
use crate::algebra::solve::Approximation;
use crate::error::{Error, Result};
use crate::runtime::{Context, Gather};
use num_rational::BigRational;
use rustc_hash::FxHashMap;
use std::cmp::Ordering::{Equal, Greater, Less};

#[derive(Default)]
pub struct Conditions {
    /// Indices of variables. No others may occur.
    pub unknowns: Option<Vec<usize>>,
    pub positive: Vec<Polynomial>,
    pub nonzero: Vec<Polynomial>,
}

type Solver = fn(&Ideal, u32, &Context) -> Result<Vec<Solution>>;

impl Polynomial {
    /// The value, if the coefficients are numbers. Each variable that occurs needs a coordinate.
    pub(crate) fn approximate(
        &self,
        point: &[Option<Approximation>],
        context: &Context,
    ) -> Result<Approximation> {
        let (mut sum, mut powers) = (Approximation::from(&BigRational::default()), FxHashMap::default());
        let has_numbers = self.ring().coefficients().characteristic().bits() == 0;
        for (exponents, coefficient) in self.terms() {
            context.check()?;
            let coefficient = coefficient.filter(|_| has_numbers);
            let mut term = Approximation::from(&coefficient.ok_or_else(|| {
                Error::Invalid(format!(
                    "approximations do not mix with the coefficients {}",
                    self.ring().coefficients()
                ))
            })?);
            for (variable, &exponent) in exponents.iter().enumerate().filter(|(_, exponent)| **exponent > 0) {
                let value = point[variable].as_ref().ok_or_else(|| {
                    let name = &self.ring().names()[variable];
                    Error::Invalid(format!(
                        "{name} needs a value too, since a coefficient cannot be an approximation"
                    ))
                })?;
                let power = powers
                    .entry((variable, exponent))
                    .or_insert_with(|| value.pow(&exponent.into(), context));
                term = term.mul(power.as_ref().map_err(Error::clone)?)?;
            }
            sum = sum.add(&term);
        }
        Ok(sum)
    }

    /// Whether this is positive, or else not zero, at a solution. `None` if its digits cannot tell.
    fn holds_at(&self, solution: &Solution, positive: bool, context: &Context) -> Result<Option<bool>> {
        let (mut residues, mut point) = (Vec::new(), Vec::new());
        for coordinate in &solution.coordinates {
            match coordinate {
                Coordinate::Rational(q) => point.push(Some(q.into())),
                Coordinate::Irrational(decimal) => point.push(Some(decimal.into())),
                Coordinate::Residue(constant) => residues.push(constant.clone()),
            }
        }
        if !residues.is_empty() {
            return Ok(Some(!self.evaluate(&residues, context)?.is_zero()));
        }
        let value = self.approximate(&point, context)?;
        if !positive {
            return Ok(value.is_zero().map(|is_zero| !is_zero));
        }
        Ok(match value.signs()? {
            [Greater, _] => Some(true),
            [_, Less | Equal] => Some(false),
            _ => None,
        })
    }
}

impl Ideal {
    /// The indices of the variables that occur in a generator or a relation.
    pub(crate) fn occurring_variables(&self) -> Vec<usize> {
        let all = || self.generators().iter().chain(self.ring().relations());
        (0..self.ring().names().len()).filter(|&index| all().any(|f| f.degree_in(index) > Some(0))).gather()
    }

    /// The ring of the unknowns, without parameters if none occurs; `None` if that is this ideal's own.
    fn ring_to_solve_in(&self, conditions: &Conditions) -> Result<Option<Ring>> {
        let (ring, coefficients) = (self.ring(), self.ring().coefficients());
        let all = || {
            self.generators()
                .iter()
                .chain(ring.relations())
                .chain(&conditions.positive)
                .chain(&conditions.nonzero)
        };
        let is_plain =
            !coefficients.parameters().is_empty() && all().all(|f| f.terms().all(|(_, a)| a.is_some()));
        if conditions.unknowns.is_none() && !is_plain {
            return Ok(None);
        }
        let unknowns = conditions.unknowns.clone().unwrap_or_else(|| (0..ring.names().len()).gather());
        let mut others = (0..ring.names().len()).filter(|index| !unknowns.contains(index));
        if let Some(other) = others.find(|&index| all().any(|f| f.degree_in(index) > Some(0))) {
            let name = &ring.names()[other];
            return Err(Error::Invalid(format!(
                "{name} occurs, but is not among the unknowns; eliminate(I, [{name}]) removes it"
            )));
        }
        let field = if is_plain { coefficients.base() } else { coefficients.clone() };
        Ring::new(field, unknowns.iter().map(|&index| &ring.names()[index]), Order::Grevlex).map(Some)
    }

    /// Those that `solver` finds and that meet the conditions, decided exactly.
    pub(crate) fn solutions_where(
        &self,
        solver: Solver,
        digits: u32,
        conditions: &Conditions,
        context: &Context,
    ) -> Result<Vec<Solution>> {
        let Conditions { positive, nonzero, .. } = conditions;
        self.ring().require_global("solving")?;
        positive.iter().chain(nonzero).try_for_each(|f| self.ring().require_same(f.ring()))?;
        let Some(ring) = self.ring_to_solve_in(conditions)? else {
            let tests =
                positive.iter().map(|f| (f.clone(), true)).chain(nonzero.iter().map(|f| (f.clone(), false)));
            return self.filtered(solver, digits, &tests.gather::<Vec<_>>(), context);
        };
        let moved =
            |list: &[Polynomial]| list.iter().map(|f| f.move_to(&ring, context)).gather::<Result<_>>();
        let inner = Conditions { unknowns: None, positive: moved(positive)?, nonzero: moved(nonzero)? };
        let mut solutions =
            self.preimage().move_to(&ring, context)?.solutions_where(solver, digits, &inner, context)?;
        for coordinate in solutions.iter_mut().flat_map(|solution| &mut solution.coordinates) {
            if let Coordinate::Residue(constant) = coordinate {
                *constant = constant.move_to(self.ring(), context)?;
            }
        }
        Ok(solutions)
    }

    /// Each test is a polynomial, and whether it must be positive. Digits show that a value is not zero, but never
    /// that it is; so the zeros of a doubtful one are removed by saturation, and more digits then settle its sign.
    fn filtered(
        &self,
        solver: Solver,
        digits: u32,
        tests: &[(Polynomial, bool)],
        context: &Context,
    ) -> Result<Vec<Solution>> {
        let without_zeros = |ideal: &Self, f: &Polynomial| {
            ideal.saturate(&Self::new(ideal.ring(), std::slice::from_ref(f), context)?, context)
        };
        let (mut ideal, mut open) = (self.clone(), tests.to_vec());
        let mut signs = Vec::new();
        let mut solutions = match solver(&ideal, digits, context) {
            // The conditions may remove whole curves.
            Err(Error::InfinitelyManySolutions(_)) if !tests.is_empty() => {
                ideal = tests.iter().try_fold(ideal, |ideal, (f, _)| without_zeros(&ideal, f))?;
                signs = std::mem::take(&mut open);
                solver(&ideal, digits, context)?
            }
            other => other?,
        };
        let verdicts = |solutions: &[Solution], (f, positive): &(Polynomial, bool)| {
            let each = solutions.iter().map(|solution| f.holds_at(solution, *positive, context));
            each.gather::<Result<Vec<_>>>()
        };
        let mut wanted = loop {
            let table = open.iter().map(|test| verdicts(&solutions, test)).gather::<Result<Vec<_>>>()?;
            let wanted: Vec<bool> =
                (0..solutions.len()).map(|index| table.iter().all(|row| row[index] != Some(false))).gather();
            let is_doubtful = |row: &Vec<Option<bool>>| {
                row.iter().zip(&wanted).any(|(holds, &kept)| kept && holds.is_none())
            };
            let Some(doubtful) = table.iter().position(is_doubtful) else { break wanted };
            let test = open.swap_remove(doubtful);
            ideal = without_zeros(&ideal, &test.0)?;
            solutions = solver(&ideal, digits, context)?;
            signs.push(test);
        };
        // The order of real solutions is exact, so it is the same at any number of digits.
        let (mut sharper, mut places) = (solutions.clone(), digits);
        for test in signs.iter().filter(|(_, positive)| *positive) {
            loop {
                let found = verdicts(&sharper, test)?;
                wanted.iter_mut().zip(&found).for_each(|(kept, holds)| *kept &= *holds != Some(false));
                if !found.iter().zip(&wanted).any(|(holds, &kept)| kept && holds.is_none()) {
                    break;
                }
                if places == MAX_DIGITS {
                    return Err(Error::TooLarge(format!(
                        "{MAX_DIGITS} digits do not show the sign of {}",
                        test.0
                    )));
                }
                places = (4 * places + 20).min(MAX_DIGITS);
                sharper = solver(&ideal, places, context)?;
            }
        }
        Ok(solutions.into_iter().zip(wanted).filter_map(|(solution, kept)| kept.then_some(solution)).gather())
    }
}
