//! Resultants: by interpolation where the points are few, and else as determinants.

use super::{Polynomial, determinant};
use crate::algebra::api::Coefficients;
use crate::algebra::api::dispatch::{AnyDomain, with_factoring_domain};
use crate::algebra::factor::{ResultantPlan, check_degree};
use crate::algebra::sparse::PolyRing;
use crate::error::{Error, Result};
use crate::runtime::{Context, Gather};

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
        let cleared = match cleared_resultant(&f, &g, variable, context)? {
            Some(resultant) => resultant,
            None => determinant(f.ring(), &sylvester(&f, &g, variable)?, context)?,
        };
        cleared.uncleared(target, context)?.div(&scale, context)
    }
}

/// `None` if interpolation would take too many points.
fn cleared_resultant(
    f: &Polynomial,
    g: &Polynomial,
    variable: usize,
    context: &Context,
) -> Result<Option<Polynomial>> {
    let (target, variables) = (f.ring(), f.ring().names().len());
    let Some(plan) = with_factoring_domain!(target, |ring| ResultantPlan::new(
        [f.view(ring.field), g.view(ring.field)],
        variable
    )) else {
        return Ok(None);
    };
    Ok(Some(match &target.coefficients().domain {
        AnyDomain::SmallPrime(field) if plan.suits(*field) => {
            let ring = PolyRing { field, order: target.order(), variables };
            target.wrap(field, plan.modulo(ring, &[f, g].map(|f| f.view(field).clone()), context)?)
        }
        AnyDomain::Integers(field) if field.modulus.is_none() => target.wrap(
            field,
            plan.over_integers(
                PolyRing { field, order: target.order(), variables },
                [f.view(field), g.view(field)],
                context,
            )?,
        ),
        _ => {
            let fraction_free = target.over(Coefficients::integers());
            let resultant = cleared_resultant(
                &f.move_to(&fraction_free, context)?,
                &g.move_to(&fraction_free, context)?,
                variable,
                context,
            )?;
            return resultant.map(|resultant| resultant.move_to(target, context)).transpose();
        }
    }))
}

pub(super) fn sylvester(f: &Polynomial, g: &Polynomial, variable: usize) -> Result<Vec<Vec<Polynomial>>> {
    // Elimination takes the cube of this many products of polynomials.
    const MAX_SIZE: usize = 2000;
    let [m, n] = [f, g].map(|f| f.degree_in(variable).unwrap_or(0) as usize);
    if m + n > MAX_SIZE {
        return Err(Error::TooLarge(format!("Sylvester's matrix would have more than {MAX_SIZE} rows")));
    }
    let rows = |f: &Polynomial, degree: usize, count: usize| {
        let (coefficients, zero) = (f.by_powers(variable), f.ring().zero());
        (0..count).map(move |shift| {
            let mut row = vec![zero.clone(); m + n];
            coefficients.iter().for_each(|(power, a)| row[shift + degree - *power as usize] = a.clone());
            row
        })
    };
    Ok(rows(f, m, n).chain(rows(g, n, m)).gather())
}
