//! Resultants: by interpolation where the points are few, and else as determinants.

use super::Polynomial;
use super::determinant::{Interpolation, by_elimination, by_minors};
use crate::algebra::api::Coefficients;
use crate::algebra::api::dispatch::with_factoring_domain;
use crate::algebra::factor::{Shape, check_degree};
use crate::error::{Error, Result};
use crate::runtime::{Context, Gather};

/// Beyond this degree, even a sparse matrix has too many minors.
const MOST_EXPANDED: usize = 16;
/// Elimination takes the cube of this many products of polynomials.
const MAX_ROWS: usize = 2000;

impl Polynomial {
    /// The determinant of Sylvester's matrix in the variable with this index. In a quotient ring, that of the
    /// normal forms.
    #[doc = example!(r#"assert_eq!(ring.parse("x^2 - y", context)?.resultant(&ring.parse("x - 3", context)?, 0, context)?.to_string(), "-y + 9");"#)]
    pub fn resultant(&self, other: &Self, variable: usize, context: &Context) -> Result<Self> {
        self.ring().require_variable(variable)?;
        let (target, other) = (self.ring(), other.aligned(self.ring(), context)?);
        let (Some(m), Some(n)) = (self.degree_in(variable), other.degree_in(variable)) else {
            return Ok(target.zero());
        };
        if m == 0 || n == 0 {
            return self.pow(n, context)?.mul(&other.pow(m, context)?, context);
        }
        let ((f, a), (g, b)) = (self.cleared(context)?, other.cleared(context)?);
        with_factoring_domain!(f.ring(), |ring| check_degree(f.view(ring.field))
            .and(check_degree(g.view(ring.field))))?;
        let scale = a.pow(n, context)?.mul(&b.pow(m, context)?, context)?;
        cleared_resultant(&f, &g, variable, context)?.uncleared(target, context)?.div(&scale, context)
    }

    /// Those of the powers of a variable, from the lowest.
    pub(super) fn dense_in(&self, variable: usize) -> Vec<Self> {
        let mut dense = vec![self.ring().zero(); self.degree_in(variable).unwrap_or(0) as usize + 1];
        self.by_powers(variable).into_iter().for_each(|(power, a)| dense[power as usize] = a);
        dense
    }
}

fn cleared_resultant(
    f: &Polynomial,
    g: &Polynomial,
    variable: usize,
    context: &Context,
) -> Result<Polynomial> {
    let (ring, [f, g]) = (f.ring(), [f, g].map(|f| f.dense_in(variable)));
    let ([m, n], entries) = ([f.len() - 1, g.len() - 1], f.iter().chain(&g).gather::<Vec<_>>());
    let interpolation = Interpolation::new(ring, Shape::Sylvester([m, n]), &entries);
    let budget = interpolation.as_ref().map_or(f64::INFINITY, |interpolation| interpolation.cost);
    if let Some(interpolation) = interpolation.as_ref().filter(|_| m.max(n) > MOST_EXPANDED) {
        return interpolation.run(context);
    }
    let rows = if m >= n { bezout(&f, &g, context)? } else { bezout(&g, &f, context)? };
    let determinant = match (by_minors(ring, &rows, budget, context)?, interpolation) {
        (Some(determinant), _) => determinant,
        (_, Some(interpolation)) => return interpolation.run(context),
        _ => by_elimination(ring, &rows, context)?,
    };
    if m < n && m * n % 2 == 1 { determinant.neg(context) } else { Ok(determinant) }
}

/// The hybrid of Bézout's matrix and Sylvester's, for f of no lower degree than g. It has only as many rows as that degree.
fn bezout(f: &[Polynomial], g: &[Polynomial], context: &Context) -> Result<Vec<Vec<Polynomial>>> {
    let (ring, m, n) = (f[0].ring(), f.len() - 1, g.len() - 1);
    if m > MAX_ROWS {
        return Err(Error::TooLarge(format!("Bézout's matrix would have more than {MAX_ROWS} rows")));
    }
    let (zero, one) = (ring.zero(), ring.one());
    let shifted =
        |shift: usize, power: usize| power.checked_sub(shift).and_then(|power| g.get(power)).unwrap_or(&zero);
    let mut rows: Vec<Vec<_>> =
        (0..m - n).map(|shift| (0..m).map(|power| shifted(shift, power).clone()).gather()).gather();
    for step in 0..n {
        let (negated, last) = (g[n - step].neg(context)?, rows.last().filter(|_| step > 0));
        let entry = |power: usize| {
            let below = last.zip(power.checked_sub(1)).map_or(&zero, |(last, power)| &last[power]);
            let pairs = [[below, &one], [&f[m - step], shifted(m - n, power)], [&negated, &f[power]]];
            context.check().and_then(|()| Polynomial::sum_of_products(ring, &pairs, context))
        };
        rows.push((0..m).map(entry).gather::<Result<_>>()?);
    }
    Ok(rows)
}

impl Polynomial {
    /// It vanishes where this has a multiple root in the variable.
    pub(crate) fn discriminant(&self, variable: usize, context: &Context) -> Result<Self> {
        let ring = self.ring();
        // The formula divides by the leading coefficient.
        if ring.may_have_zero_divisors() {
            let free = match ring.coefficients().is_field() {
                true => ring.ambient().clone(),
                false => ring.over(Coefficients::integers()),
            };
            return self.move_to(&free, context)?.discriminant(variable, context)?.move_to(ring, context);
        }
        let Some(degree @ 1..) = self.degree_in(variable) else {
            return Err(Error::Invalid(format!(
                "{} does not occur in the polynomial",
                ring.names()[variable]
            )));
        };
        let slope = self.derivative(variable, context)?;
        let Some(slope_degree) = slope.degree_in(variable) else { return Ok(slope) };
        let leading = (0..self.term_count()).filter(|&term| self.exponents(term)[variable] == degree);
        let lead = Self::sum(ring, &leading.map(|term| self.term(term)).gather::<Vec<_>>(), context)?
            .substitute(&[variable], &[ring.one()], context)?;
        // In positive characteristic the derivative may lose more than one degree.
        let padding = lead.pow(degree - 1 - slope_degree, context)?;
        let value = self.resultant(&slope, variable, context)?.mul(&padding, context)?.div(&lead, context)?;
        if degree % 4 < 2 { Ok(value) } else { value.neg(context) }
    }
}
