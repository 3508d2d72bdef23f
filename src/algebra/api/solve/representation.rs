//! The choice of a separating form, and the proof of a representation over QQ.

use crate::algebra::api::Coefficients;
use crate::algebra::api::ideal::Ideal;
use crate::algebra::api::polynomial::Polynomial;
use crate::algebra::api::ring::Ring;
use crate::algebra::monomial::Order;
use crate::algebra::number::primes::random_prime;
use crate::algebra::solve::{Attempt, MAX_SOLUTIONS, Parametrize, Representation};
use crate::error::{Error, Result};
use crate::runtime::{Context, Gather, Random};
use num_bigint::BigInt;

/// A small field may have no form that separates the solutions.
const FORMS_OVER_SMALL_FIELDS: usize = 200;

/// The solutions, by polynomials in one variable t.
pub struct Parametrization {
    /// The linear form whose value is t.
    pub form: Polynomial,
    pub representation: Representation<Polynomial>,
}

impl Ideal {
    fn infinitely_many(&self, context: &Context) -> Error {
        self.hilbert_series(context).map_or_else(
            |error| error,
            |series| Error::InfinitelyManySolutions(series.dimension_and_degree().0),
        )
    }

    pub(super) fn require_finite(&self, context: &Context) -> Result<()> {
        if self.hilbert_series(context)?.dimension_and_degree().0 > 0 {
            Err(self.infinitely_many(context))
        } else {
            Ok(())
        }
    }

    /// The rational univariate representation of the distinct solutions.
    pub(crate) fn parametrization(&self, context: &Context) -> Result<Parametrization> {
        let (ideal, coefficients) = (self.preimage(), self.ring().coefficients());
        let (ring, count) = (ideal.ring(), self.ring().names().len());
        self.ring().require_global("a parametrization")?;
        self.ring().require_field()?;
        if !coefficients.parameters().is_empty() && coefficients.characteristic() != BigInt::ZERO {
            return Err(Error::Invalid(format!("this needs a perfect field, and {coefficients} is not one")));
        }
        if count == 1
            && coefficients.is_rationals()
            && let [f] = ideal.generators()
            && f.degree().is_some_and(|degree| (1..=MAX_SOLUTIONS as u64).contains(&degree))
        {
            return Parametrization::of_roots(f, context);
        }
        let joint = ring.with_anonymous(1, Order::Grevlex);
        let embed = |f: &Polynomial| f.map_monomials(&joint, |m| m.iter().copied().chain([0]).collect());
        let (variables, mut random) = (ring.variables(context)?, Random::new(0));
        let guessing = context.clone().with_proof(context.wants_proof() && !coefficients.is_rationals());
        for attempt in 0.. {
            if attempt > count + FORMS_OVER_SMALL_FIELDS && coefficients.characteristic() != BigInt::ZERO {
                return Err(Error::Invalid(format!(
                    "no linear form over {coefficients} was found to separate the solutions"
                )));
            }
            // Small factors keep the coefficients of the answer small.
            let form = if attempt < count {
                variables[count - 1 - attempt].clone()
            } else {
                let most = (count as u64) << ((attempt - count) / 4).min(40);
                let term = |x: &Polynomial| {
                    x.scale(&(BigInt::from(random.below(2 * most + 1)) - most).into(), context)
                };
                let mut terms = variables.iter().map(term).gather::<Result<Vec<_>>>()?;
                // The prime field may be too small where its extension is not.
                for generator in ring.parameters(context)?.iter().filter(|_| coefficients.size().is_some()) {
                    for term in &mut terms {
                        *term = term.mul(&generator.pow(random.below(1 << 20) as u32, context)?, context)?;
                    }
                }
                Polynomial::sum(ring, &terms, context)?
            };
            let mut generators: Vec<_> = ideal.generators().iter().map(embed).gather();
            generators.push(embed(&form).sub(&joint.variable(count, context)?, context)?);
            let parametrize = Parametrize { seed: attempt as u64 };
            if coefficients.is_rationals()
                && fails_modulo_a_prime(&parametrize, &joint, &generators, &mut random, &guessing)?
            {
                continue;
            }
            let found = match joint.compute(&parametrize, &[&generators], &guessing)?.0 {
                Attempt::InfinitelyManySolutions => return Err(self.infinitely_many(context)),
                Attempt::NotSeparating => continue,
                Attempt::Found(found) => Parametrization::new(form, found)?,
            };
            if guessing.wants_proof() == context.wants_proof() || found.is_right(&ideal, context)? {
                return Ok(found);
            }
        }
        unreachable!("some form separates finitely many points")
    }
}

/// One prime tells a useless form at a fraction of the cost.
fn fails_modulo_a_prime(
    parametrize: &Parametrize,
    ring: &Ring,
    generators: &[Polynomial],
    random: &mut Random,
    context: &Context,
) -> Result<bool> {
    let ring = ring.over(Coefficients::prime_field(random_prime(random))?);
    let Ok(images) = generators.iter().map(|f| f.move_to(&ring, context)).gather::<Result<Vec<_>>>() else {
        return Ok(false);
    };
    Ok(matches!(ring.compute(parametrize, &[&images], context)?.0, Attempt::NotSeparating))
}

impl Parametrization {
    fn new(form: Polynomial, found: Representation<Polynomial>) -> Result<Self> {
        let coefficients = form.ring().coefficients();
        let name = (0..)
            .map(|length| format!("t{}", "_".repeat(length)))
            .find(|name| !coefficients.symbols().contains(name));
        let in_t = Ring::new(coefficients.clone(), name, Order::Grevlex)?;
        let representation = found.map(&mut |f| f.map_monomials(&in_t, |m| m[m.len() - 1..].into()));
        Ok(Self { form, representation })
    }

    /// Of one polynomial in one variable over QQ, which needs no linear algebra.
    fn of_roots(f: &Polynomial, context: &Context) -> Result<Self> {
        let (x, excess) = (f.ring().variable(0, context)?, f.gcd(&f.derivative(0, context)?, context)?);
        let polynomial = f.div(&excess, context)?.normalized(context)?;
        let multiple = polynomial.scale(&BigInt::from(polynomial.degree().unwrap_or(0)).into(), context)?;
        let numerator = polynomial.derivative(0, context)?.mul(&x, context)?.sub(&multiple, context)?;
        Self::new(x, Representation { polynomial, excess, numerators: vec![numerator] })
    }

    /// The residue of a polynomial in the form.
    fn residue(&self, f: &Polynomial, ideal: &Ideal, context: &Context) -> Result<Polynomial> {
        let (ring, mut coefficients) = (ideal.ring(), f.terms().peekable());
        (0..=f.degree().unwrap_or(0)).rev().try_fold(ring.zero(), |sum, power| {
            let coefficient = coefficients.next_if(|(m, _)| u64::from(m[0]) == power).and_then(|(_, a)| a);
            ideal.reduce(
                &sum.mul(&self.form, context)?
                    .add(&ring.constant(&coefficient.unwrap_or_default())?, context)?,
                context,
            )
        })
    }

    /// Checks a representation over QQ against proved bases. The solutions with each multiplicity lie
    /// among the points that it gives them, and are as many.
    fn is_right(&self, ideal: &Ideal, context: &Context) -> Result<bool> {
        ideal.require_finite(context)?;
        let Representation { polynomial, excess, numerators } = &self.representation;
        let degree =
            |ideal: &Ideal| ideal.hilbert_series(context).map(|series| series.dimension_and_degree().1);
        let (slope, count) = (polynomial.derivative(0, context)?, polynomial.degree().unwrap_or(0));
        let mut equations = vec![self.residue(polynomial, ideal, context)?];
        let denominator = self.residue(&slope, ideal, context)?;
        for (x, numerator) in ideal.ring().variables(context)?.iter().zip(numerators) {
            equations.push(ideal.reduce(
                &x.mul(&denominator, context)?.sub(&self.residue(numerator, ideal, context)?, context)?,
                context,
            )?);
        }
        let with =
            |more: &[Polynomial]| Ideal::new(ideal.ring(), &[ideal.generators(), more].concat(), context);
        if !polynomial.gcd(&slope, context)?.is_one()
            || degree(ideal)? != (count + excess.degree().unwrap_or(0)).into()
        {
            return Ok(false);
        }
        if equations.iter().all(Polynomial::is_zero) {
            return Ok(excess.is_one() && degree(ideal)? == count.into());
        }
        let mut holds = degree(&with(&equations)?)? == count.into();
        for equation in &equations {
            holds &= ideal.radical_contains(equation, context)?;
        }
        for (factor, exponent) in polynomial.mul(excess, context)?.proper_factors(context)? {
            let part = with(&[self.residue(&factor.pow(exponent, context)?, ideal, context)?])?;
            holds &= degree(&part)? == (factor.degree().unwrap_or(0) * u64::from(exponent)).into();
        }
        Ok(holds)
    }
}
