//! Solving an equation for a variable that it is linear in. Where the coefficient does not vanish, the
//! primes of the ideal match those of the smaller system that is left.

use crate::algebra::api::ideal::Ideal;
use crate::algebra::api::polynomial::Polynomial;
use crate::error::Result;
use crate::runtime::{Context, Gather};

/// The equation coefficient * x + rest = 0.
#[derive(Clone)]
pub struct Pivot {
    pub equation: Polynomial,
    pub variable: usize,
    pub coefficient: Polynomial,
    pub rest: Polynomial,
}

impl Pivot {
    /// Every way to solve one of the equations.
    pub fn all(equations: &[Polynomial]) -> impl Iterator<Item = Self> {
        equations.iter().flat_map(|equation| {
            let linear = (0..equation.ring().names().len())
                .filter(|&variable| equation.degree_in(variable) == Some(1));
            linear.filter_map(|variable| {
                let mut parts = equation.by_powers(variable).into_iter().rev().map(|(_, part)| part);
                Some(Self {
                    equation: equation.clone(),
                    variable,
                    coefficient: parts.next()?,
                    rest: parts.next().unwrap_or_else(|| equation.ring().zero()),
                })
            })
        })
    }

    /// At most how many terms the substitution makes of those of `f`, if the variable occurs there.
    pub fn growth(&self, f: &Polynomial) -> f64 {
        let Some(degree) =
            f.degree_in(self.variable).filter(|&degree| degree > 0 && !f.is_same(&self.equation))
        else {
            return 0.0;
        };
        let [above, below] = [&self.rest, &self.coefficient].map(|part| part.term_count() as f64);
        let powers = (0..f.term_count()).map(|term| f.exponents(term)[self.variable]);
        powers.map(|power| above.powi(power as i32) * below.powi((degree - power) as i32)).sum()
    }

    /// `f` with the solution put in, times a power of the coefficient.
    pub fn put_into(&self, f: &Polynomial, context: &Context) -> Result<Polynomial> {
        let Some(degree) = f.degree_in(self.variable).filter(|&degree| degree > 0) else {
            return Ok(f.clone());
        };
        let value = self.rest.neg(context)?;
        let term = |(power, part): (u32, Polynomial)| {
            value
                .pow(power, context)?
                .mul(&self.coefficient.pow(degree - power, context)?, context)?
                .mul(&part, context)
        };
        Polynomial::sum(
            f.ring(),
            &f.by_powers(self.variable).into_iter().map(term).gather::<Result<Vec<_>>>()?,
            context,
        )
    }

    /// The prime that matches one of the smaller system; the unit ideal if that holds the coefficient.
    pub fn restore(&self, prime: &Ideal, context: &Context) -> Result<Ideal> {
        let factors = self.coefficient.proper_factors(context)?;
        factors
            .iter()
            .try_fold(prime.with(std::slice::from_ref(&self.equation), context)?, |ideal, (factor, _)| {
                ideal.saturated_by(factor, context)
            })
    }
}
