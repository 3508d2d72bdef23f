//! Gcds and factors in any number of variables. Guesses come from random images, and exact division
//! confirms each, so chance decides only how long it takes.

use super::domains::{Attempt, UniqueFactorization};
use super::images::Guess;
use crate::algebra::monomial::{self, Monomial};
use crate::algebra::sparse::{Poly, PolyOver, PolyRing};
use crate::error::{Error, Result};
use crate::runtime::{Context, Gather, Random, SharedSort};

/// Images are dense, and quadratic in this.
pub const MAX_DEGREE: u32 = 100_000;

pub fn check_degree<E>(f: &Poly<E>) -> Result<()> {
    if f.monomials().flatten().any(|&e| e > MAX_DEGREE) {
        return Err(Error::TooLarge(format!(
            "gcds, resultants and factors take degrees up to {MAX_DEGREE} in each variable"
        )));
    }
    Ok(())
}

pub struct Factorer<'a, F> {
    ring: PolyRing<'a, F>,
    context: &'a Context,
    random: Random,
}

/// The variables that occur.
pub fn variables_of<E>(f: &Poly<E>) -> Vec<usize> {
    (0..f.variables()).filter(|&variable| f.degree_in(variable) > Some(0)).gather()
}

/// The coefficients of the powers of a variable that occur, from the lowest.
pub fn by_powers<E: Clone>(f: &Poly<E>, variable: usize) -> Vec<(u32, Poly<E>)> {
    let mut powers: Vec<u32> = f.monomials().map(|m| m[variable]).gather();
    powers.sort_unstable();
    powers.dedup();
    let mut coefficients: Vec<_> = powers.iter().map(|&power| (power, Poly::zero(f.variables()))).gather();
    for (m, a) in f.terms() {
        let mut rest = Monomial::from_slice(m);
        let power = std::mem::take(&mut rest[variable]);
        coefficients[powers.partition_point(|&lower| lower < power)].1.push(&rest, a.clone());
    }
    coefficients
}

fn lead_in<E: Clone>(f: &Poly<E>, variable: usize) -> Poly<E> {
    let (degree, mut lead) = (f.degree_in(variable), Poly::zero(f.variables()));
    for (m, a) in f.terms().filter(|(m, _)| Some(m[variable]) == degree) {
        let mut rest = Monomial::from_slice(m);
        rest[variable] = 0;
        lead.push(&rest, a.clone());
    }
    lead
}

/// For each variable, the degree in it, and how many terms have that.
fn leads<E>(f: &Poly<E>) -> Vec<(u32, usize)> {
    let mut leads = vec![(0, 0); f.variables()];
    for m in f.monomials() {
        for (lead, &e) in leads.iter_mut().zip(m).filter(|(lead, e)| **e >= lead.0) {
            *lead = (e, if e == lead.0 { lead.1 + 1 } else { 1 });
        }
    }
    leads
}

impl<'a, F: UniqueFactorization> Factorer<'a, F> {
    pub fn new(ring: PolyRing<'a, F>, context: &'a Context) -> Self {
        Self { ring, context, random: Random::new(0) }
    }

    /// Monic, or over the integers primitive with a positive lead.
    pub fn normalized(&self, f: &PolyOver<F>) -> PolyOver<F> {
        let (field, content) = (self.ring.field, self.ring.field.content(f.coefficients()));
        match field.exact_quotient(&field.one(), &content) {
            _ if content == field.one() => f.clone(),
            Some(inverse) => self.ring.scale(f, &inverse),
            None => {
                f.with_coefficients(f.coefficients().iter().map(|a| field.div_rem(a, &content).0).gather())
            }
        }
    }

    /// The largest monomial that divides `f`, and the normalised rest.
    fn without_monomial(&self, f: &PolyOver<F>) -> (Monomial, PolyOver<F>) {
        let mut common = Monomial::from_slice(f.leading_monomial());
        f.monomials().for_each(|m| common.iter_mut().zip(m).for_each(|(least, &e)| *least = e.min(*least)));
        if monomial::is_one(&common) {
            return (common, self.normalized(f));
        }
        let rest = self.normalized(&self.ring.map_monomials(f, |m| monomial::quotient(m, &common)));
        (common, rest)
    }

    /// Monic, or over the integers with a positive lead and the gcd of the contents. Of two zeros it is zero.
    pub fn gcd(&mut self, f: &PolyOver<F>, g: &PolyOver<F>) -> Result<PolyOver<F>> {
        let (ring, field) = (self.ring, self.ring.field);
        let common = match [f, g] {
            [zero, other] | [other, zero] if zero.is_zero() => other.clone(),
            _ => ring.scale(
                &self.normal_gcd(f, g)?,
                &field.content(&[f, g].map(|f| field.content(f.coefficients()))),
            ),
        };
        Ok(match common.coefficients().first() {
            Some(lead) => ring.scale(&common, &field.normalizing_unit(lead)),
            None => common,
        })
    }

    fn gcd_of_all(&mut self, coefficients: Vec<(u32, PolyOver<F>)>) -> Result<PolyOver<F>> {
        let mut polys: Vec<_> = coefficients.into_iter().map(|(_, f)| f).gather();
        polys.order_by_key(Poly::len);
        polys[1..].iter().try_fold(self.normalized(&polys[0]), |common, f| {
            if common.is_constant() { Ok(common) } else { self.normal_gcd(&common, f) }
        })
    }

    /// The factor of `f` that is free of a variable, and the rest, both normalised.
    fn split_content(&mut self, f: &PolyOver<F>, variable: usize) -> Result<[PolyOver<F>; 2]> {
        let content = self.gcd_of_all(by_powers(f, variable))?;
        let rest = self.normalized(&self.ring.divide_exactly(f, &content, self.context)?);
        Ok([content, rest])
    }

    fn normal_gcd(&mut self, f: &PolyOver<F>, g: &PolyOver<F>) -> Result<PolyOver<F>> {
        let ((m, f), (n, g)) = (self.without_monomial(f), self.without_monomial(g));
        let common = if f.is_constant() || g.is_constant() {
            self.ring.one()
        } else if f == g {
            f
        } else {
            self.gcd_of_proper(&f, &g)?
        };
        self.ring.mul_term(&common, &monomial::gcd(&m, &n), &self.ring.field.one())
    }

    fn gcd_of_proper(&mut self, f: &PolyOver<F>, g: &PolyOver<F>) -> Result<PolyOver<F>> {
        let (ring, context) = (self.ring, self.context);
        let coefficients = |f: &PolyOver<F>, g: &PolyOver<F>, variable| {
            by_powers(f, variable).into_iter().chain(by_powers(g, variable)).gather()
        };
        let (mut others, in_g) = (variables_of(f), variables_of(g));
        if let Some(&lone) =
            others.iter().chain(&in_g).find(|variable| others.contains(variable) != in_g.contains(variable))
        {
            return self.gcd_of_all(coefficients(f, g, lone));
        }
        check_degree(f).and(check_degree(g))?;
        let (ours, theirs) = (leads(f), leads(g));
        others.order_by_key(|&variable| (ours[variable].1.min(theirs[variable].1), !ours[variable].0));
        let main = others.remove(0);
        let lead = self.gcd(&lead_in(f, main), &lead_in(g, main))?;
        for failures in 0.. {
            match F::guess_gcd(
                &Attempt { ring, main, others: &others, failures, context },
                [f, g, &lead],
                &mut self.random,
            )? {
                Guess::Trivial => break,
                Guess::Polys(guess) if guess[0].degree_in(main) > Some(0) => {
                    let [_, common] = self.split_content(&guess[0], main)?;
                    if let Some(a) = ring.exact_quotient(f, &common, context)?
                        && let Some(b) = ring.exact_quotient(g, &common, context)?
                    {
                        // Whatever the guess missed is in the cofactors, mostly as their contents.
                        return ring.mul(&common, &self.normal_gcd(&a, &b)?, context);
                    }
                }
                _ => {}
            }
        }
        self.gcd_of_all(coefficients(f, g, main))
    }

    /// The normalised irreducible factors of a polynomial that is not zero, with their exponents.
    pub fn factors(&mut self, f: &PolyOver<F>) -> Result<Vec<(PolyOver<F>, u32)>> {
        let (ring, context, (common, mut f)) = (self.ring, self.context, self.without_monomial(f));
        let mut factors: Vec<_> =
            monomial::support(&common).map(|variable| (ring.variable(variable), common[variable])).gather();
        while !f.is_constant() {
            let moves = |variable: &usize| {
                f.monomials().any(|m| !ring.field.is_zero(&ring.field.integer(&m[*variable].into())))
            };
            let leads = leads(&f);
            let simplest = variables_of(&f).into_iter().filter(moves).min_by_key(|&variable| leads[variable]);
            let Some(main) = simplest else {
                // Each exponent is a multiple of the characteristic, so this is a power.
                let common = f.monomials().flatten().fold(0, |common, &e| num_integer::gcd(common, e));
                let p = (2..=common).find(|&p| !ring.field.cancels_up_to(p)).unwrap_or(common);
                let roots = f.with_coefficients(
                    f.coefficients().iter().map(|a| ring.field.frobenius_root(a)).gather(),
                );
                let root = ring.map_monomials(&roots, |m| m.iter().map(|e| e / p).collect());
                factors.extend(self.factors(&root)?.into_iter().map(|(g, exponent)| (g, exponent * p)));
                break;
            };
            let [content, primitive] = self.split_content(&f, main)?;
            factors.extend(self.factors(&content)?);
            if primitive.degree_in(main) == Some(1) {
                factors.push((primitive, 1));
                break;
            }
            check_degree(&primitive)?;
            f = self.normal_gcd(&primitive, &ring.derivative(&primitive, main))?;
            for factor in self.split(ring.divide_exactly(&primitive, &f, context)?, main)? {
                let mut exponent = 1;
                while let Some(rest) = ring.exact_quotient(&f, &factor, context)? {
                    (f, exponent) = (rest, exponent + 1);
                }
                factors.push((factor, exponent));
            }
        }
        Ok(factors)
    }

    /// The factors of a normalised polynomial that is primitive and separable in the main variable.
    fn split(&mut self, f: PolyOver<F>, main: usize) -> Result<Vec<PolyOver<F>>> {
        let (ring, context, mut others) = (self.ring, self.context, variables_of(&f));
        others.retain(|&variable| variable != main);
        for failures in (0..).take_while(|_| f.degree_in(main) > Some(1)) {
            match F::guess_factors(
                &Attempt { ring, main, others: &others, failures, context },
                &f,
                &mut self.random,
            )? {
                Guess::Trivial => break,
                Guess::Polys(guess) if guess.iter().all(|g| g.degree_in(main) > Some(0)) => {
                    let factors = guess
                        .iter()
                        .map(|g| self.split_content(g, main).map(|[_, factor]| factor))
                        .gather::<Result<Vec<_>>>()?;
                    if factors.iter().try_fold(ring.one(), |product, g| ring.mul(&product, g, context))? == f
                    {
                        return Ok(factors);
                    }
                }
                _ => context.check()?,
            }
        }
        Ok(if f.is_constant() { Vec::new() } else { vec![f] })
    }
}
