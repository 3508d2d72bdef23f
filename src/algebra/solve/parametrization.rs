//! The rational univariate representation (Rouillier, 1999), by Wiedemann's method.
//!
//! If a variable t takes a different value at each solution, those values are the roots of one
//! polynomial f, and each coordinate is g(t) / f'(t). That has far smaller coefficients than a lex basis.

use crate::algebra::groebner::{self, Engine, Job, QuotientAlgebra, wiedemann};
use crate::algebra::ideal::finite_radical;
use crate::algebra::lift::{Computation, Lists};
use crate::algebra::linalg::Echelon;
use crate::algebra::monomial::{Order, staircase};
use crate::algebra::number::{Domain, SmallPrime};
use crate::algebra::sparse::{PolyOver, PolyRing, leading_monomials};
use crate::algebra::univariate::{Dense, Univariate};
use crate::error::{Error, Result};
use crate::runtime::{Gather, Random};

/// The matrix of t then takes gigabytes, and the time is cubic.
pub const MAX_SOLUTIONS: usize = 1 << 16;

/// Below this degree, the determinants of the block method cost more than its products save.
const BLOCKED_DEGREE: usize = 800;

/// The distinct solutions are the points numerators(t) / polynomial'(t) at the roots of `polynomial`.
pub struct Representation<P> {
    /// Monic and separable.
    pub polynomial: P,
    /// Has each root once less often than its solution counts.
    pub excess: P,
    /// One for each variable but t.
    pub numerators: Vec<P>,
}

pub enum Attempt<P> {
    InfinitelyManySolutions,
    /// Two solutions have the same t, or a random choice was unlucky.
    NotSeparating,
    Found(Representation<P>),
}

/// Of one list of generators in grevlex, with the last variable for t.
pub struct Parametrize {
    pub seed: u64,
}

impl<P> Representation<P> {
    pub fn map<Q>(self, image: &mut dyn FnMut(P) -> Q) -> Representation<Q> {
        Representation {
            polynomial: image(self.polynomial),
            excess: image(self.excess),
            numerators: self.numerators.into_iter().map(image).gather(),
        }
    }
}

fn algebra_of<'a, F: Engine>(
    ring: PolyRing<'a, F>,
    basis: &'a [PolyOver<F>],
    job: &'a Job<'a>,
) -> Result<QuotientAlgebra<'a, F>> {
    let algebra = QuotientAlgebra::of_degree_at_most(MAX_SOLUTIONS, ring, basis, job)?
        .ok_or_else(|| Error::TooLarge(format!("there are more than {MAX_SOLUTIONS} solutions")))?;
    algebra.prepare_forms().map(|()| algebra)
}

/// The values of a random linear form at the powers of t, and at those times each other variable.
fn sequences<F: Engine>(
    ring: PolyRing<'_, F>,
    algebra: &QuotientAlgebra<'_, F>,
    random: &mut Random,
    job: &Job<'_>,
) -> Result<(Dense<F>, Vec<Dense<F>>)> {
    let degree = algebra.degree();
    let mut form: Dense<F> = (0..degree).map(|_| ring.field.integer(&random.below(1 << 30).into())).gather();
    let (mut plain, mut others) = (Vec::new(), vec![Vec::new(); ring.variables - 1]);
    for power in 0..2 * degree {
        job.check()?;
        job.phase("parametrising").done = Some((2 * degree - power, "powers left"));
        plain.push(form[0].clone());
        for (variable, sequence) in others.iter_mut().enumerate().filter(|_| power < degree) {
            sequence.push(algebra.form_at_variable(&form, variable));
        }
        form = algebra.form_times_last(&form);
    }
    Ok((plain, others))
}

/// A sequence is the expansion of a fraction over f, and a quotient of two numerators is a coordinate.
fn numerator<F: Engine>(
    univariate: Univariate<'_, F>,
    f: &[F::Element],
    sequence: &[F::Element],
) -> Dense<F> {
    univariate.trimmed((1..f.len()).map(|power| univariate.dot(&f[power..], sequence)).gather())
}

/// The polynomial of t, and each variable as a polynomial in t.
type Shape = (Vec<i32>, Vec<Vec<i32>>);

/// `None` unless t tells the solutions apart and all are simple, and now and then by accident.
pub(super) fn shape(
    ring: PolyRing<'_, SmallPrime>,
    algebra: &QuotientAlgebra<'_, SmallPrime>,
    job: &Job<'_>,
) -> Result<Option<Shape>> {
    let (univariate, last) = (Univariate { field: ring.field, context: job }, ring.variables - 1);
    let (f, mut coordinates) = if algebra.degree() >= BLOCKED_DEGREE {
        let Some(basis) = wiedemann::try_shape_basis(ring.with_order(&Order::Lex), algebra, job)? else {
            return Ok(None);
        };
        let tail = |g: &PolyOver<SmallPrime>| {
            ring.dense(&ring.with_order(&Order::Lex).sub(&ring.monomial(g.leading_monomial()), g), last)
        };
        (ring.dense(&basis[0], last), basis[1..].iter().rev().map(tail).gather())
    } else {
        algebra.prepare_forms()?;
        let (plain, others) = sequences(ring, algebra, &mut job.random(), job)?;
        let f = univariate.recurrence(&plain)?;
        let inverse = (f.len() > algebra.degree())
            .then(|| univariate.inverse_mod(&numerator(univariate, &f, &plain), &f));
        let Some(inverse) = inverse.flatten() else { return Ok(None) };
        let coordinate =
            |sequence: &Vec<i32>| univariate.mul_mod(&numerator(univariate, &f, sequence), &inverse, &f);
        let coordinates: Vec<_> = others.iter().map(coordinate).gather();
        (f, coordinates)
    };
    coordinates.push(univariate.rem(&[0, 1], &f));
    Ok(univariate.is_separable(&f)?.then_some((f, coordinates)))
}

/// That of t: the product of its minimal polynomials on a chain of invariant spaces.
fn characteristic_polynomial<F: Engine>(
    univariate: Univariate<'_, F>,
    algebra: &QuotientAlgebra<'_, F>,
) -> Result<Dense<F>> {
    let (field, degree) = (univariate.field, algebra.degree());
    let (mut product, mut span, mut is_lead) =
        (univariate.one(), Echelon::new(field, univariate.context.instructions()), vec![false; degree]);
    while let Some(outside) = is_lead.iter().position(|&is_lead| !is_lead) {
        let (mut form, known) = (vec![field.zero(); degree], span.rows().len());
        form[outside] = field.one();
        for power in 0.. {
            univariate.context.check()?;
            if let Some(minimal) = span.insert_or_relate(form.clone(), power) {
                product = univariate.mul(&product, &minimal);
                break;
            }
            form = algebra.form_times_last(&form);
        }
        span.rows()[known..].iter().for_each(|&(lead, _)| is_lead[lead] = true);
        span.forget_labels(degree);
    }
    Ok(product)
}

impl Computation for Parametrize {
    type Answer<P: Send> = Attempt<P>;

    fn name(&self) -> String {
        format!("parametrize {}", self.seed)
    }

    fn run<F: Engine>(
        &self,
        ring: PolyRing<'_, F>,
        inputs: &Lists<F>,
        job: &Job<'_>,
    ) -> Result<Attempt<PolyOver<F>>> {
        let (univariate, mut random) =
            (Univariate { field: ring.field, context: job }, Random::new(self.seed));
        let basis = groebner::reduced_basis(ring, &inputs[0], job)?;
        if !staircase::is_finite(&leading_monomials(&basis), ring.variables) {
            return Ok(Attempt::InfinitelyManySolutions);
        }
        let whole = algebra_of(ring, &basis, job)?;
        let ((mut plain, mut others), mut solutions) =
            (sequences(ring, &whole, &mut random, job)?, whole.degree());
        let mut f = univariate.recurrence(&plain)?;
        if !univariate.is_separable(&f)? {
            let radical = finite_radical(ring, &basis, job)?;
            let reduced = algebra_of(ring, &radical, job)?;
            ((plain, others), solutions) = (sequences(ring, &reduced, &mut random, job)?, reduced.degree());
            f = univariate.recurrence(&plain)?;
        }
        if f.len() <= solutions {
            return Ok(Attempt::NotSeparating);
        }
        let excess = if solutions < whole.degree() {
            univariate.div(&characteristic_polynomial(univariate, &whole)?, &f)
        } else {
            univariate.one()
        };

        let numerator = |sequence: &Dense<F>| numerator(univariate, &f, sequence);
        let scale = univariate
            .inverse_mod(&numerator(&plain), &f)
            .map_or_else(Vec::new, |inverse| univariate.mul_mod(&inverse, &univariate.derivative(&f), &f));
        let numerators =
            others.iter().map(|sequence| univariate.mul_mod(&numerator(sequence), &scale, &f)).gather();
        let dense = Representation { polynomial: f, excess, numerators };
        Ok(Attempt::Found(dense.map(&mut |f| ring.expand(&f, ring.variables - 1))))
    }

    fn map_polynomials<P: Send, Q: Send>(answer: Attempt<P>, image: &mut dyn FnMut(P) -> Q) -> Attempt<Q> {
        match answer {
            Attempt::InfinitelyManySolutions => Attempt::InfinitelyManySolutions,
            Attempt::NotSeparating => Attempt::NotSeparating,
            Attempt::Found(found) => Attempt::Found(found.map(image)),
        }
    }

    /// Adding the leading term of the polynomial makes each numerator monic.
    fn encode<F: Domain>(answer: Attempt<PolyOver<F>>, ring: PolyRing<'_, F>) -> Result<Lists<F>> {
        Ok(match answer {
            Attempt::InfinitelyManySolutions => Vec::new(),
            Attempt::NotSeparating => vec![Vec::new()],
            Attempt::Found(Representation { polynomial, excess, numerators }) => {
                let lead = ring.monomial(polynomial.leading_monomial());
                vec![
                    [polynomial, excess]
                        .into_iter()
                        .chain(numerators.iter().map(|g| ring.add(g, &lead)))
                        .gather(),
                ]
            }
        })
    }

    fn decode<F: Domain>(mut lists: Lists<F>, ring: PolyRing<'_, F>) -> Attempt<PolyOver<F>> {
        let Some(mut polys) = lists.pop().map(Vec::into_iter) else {
            return Attempt::InfinitelyManySolutions;
        };
        let (Some(polynomial), Some(excess)) = (polys.next(), polys.next()) else {
            return Attempt::NotSeparating;
        };
        let lead = ring.monomial(polynomial.leading_monomial());
        Attempt::Found(Representation {
            polynomial,
            excess,
            numerators: polys.map(|g| ring.sub(&g, &lead)).gather(),
        })
    }
}
