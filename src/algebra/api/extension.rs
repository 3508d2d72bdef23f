//! Coefficients that are a quotient of a polynomial ring by a maximal ideal.
//!
//! Arithmetic uses one primitive element. The generators that the user named are what is read and shown.

use super::Coefficients;
use super::ideal::Ideal;
use super::polynomial::Polynomial;
use super::ring::Ring;
use crate::algebra::linalg::Echelon;
use crate::algebra::monomial::{self, Monomial, Order, staircase};
use crate::algebra::number::{BigPrime, DenseField, Domain, Rationals, SmallPrime};
use crate::algebra::univariate::{Algebraic, ExtensionField, Univariate};
use crate::error::{Error, Result};
use crate::runtime::{Context, Gather, Random};
use num_bigint::BigInt;
use num_rational::BigRational;
use num_traits::{ToPrimitive, Zero};

/// A product takes the square of the degree, and finding a primitive element its cube.
pub const MAX_DEGREE: usize = 4096;

pub struct Extension {
    pub field: ExtensionField,
    /// The quotient ring.
    pub ring: Ring,
    pub generators: Vec<Algebraic>,
    /// The normal form of each power of the primitive element, below the degree.
    powers: Vec<Polynomial>,
    /// For sums of those, which are too short to interrupt.
    context: Context,
}

/// The space that some normal forms span.
struct Span<'a, F: DenseField> {
    field: &'a F,
    echelon: Echelon<'a, F>,
    standard: &'a [Monomial],
}

impl<F: DenseField> Span<'_, F> {
    /// Adds a normal form as number `label`, or else gives its monic relation to those before.
    fn relation(&mut self, f: &Polynomial, label: usize) -> Option<Vec<BigRational>> {
        let mut terms = f.terms().peekable();
        let entry = |m: &Monomial| {
            terms
                .next_if(|(own, _)| *own == &m[..])
                .and_then(|(_, a)| self.field.rational(&a?))
                .unwrap_or_else(|| self.field.zero())
        };
        let vector = self.standard.iter().rev().map(entry).gather();
        Some(
            self.echelon
                .insert_or_relate(vector, label)?
                .iter()
                .filter_map(|a| self.field.to_rational(a))
                .gather(),
        )
    }
}

/// The minimal polynomial of an element, and if that has the full degree, the digits of each variable.
fn minimal_polynomial<F: DenseField>(
    field: &F,
    element: &Polynomial,
    standard: &[Monomial],
    context: &Context,
) -> Result<(Vec<BigRational>, Vec<Vec<BigRational>>)> {
    let (mut span, mut power) = (
        Span { field, echelon: Echelon::new(field, context.instructions()), standard },
        element.ring().one(),
    );
    for degree in 0.. {
        context.check()?;
        if let Some(relation) = span.relation(&power, degree) {
            let digits = |x: &Polynomial| {
                Ok(span.relation(&x.neg(context)?, degree).unwrap_or_default()[..degree].to_vec())
            };
            let variables =
                if degree == standard.len() { element.ring().variables(context)? } else { Vec::new() };
            return Ok((relation, variables.iter().map(digits).gather::<Result<_>>()?));
        }
        power = power.mul(element, context)?;
    }
    unreachable!("the powers span at most the ring")
}

fn no_field(ring: &Ring, reason: String) -> Error {
    Error::Invalid(format!("{} is no field, so it cannot serve as coefficients: {reason}", ring.abridged()))
}

/// Why a ring of positive dimension is no field.
fn infinite_ring(ring: &Ring, context: &Context) -> Result<Error> {
    for relation in ring.relations() {
        if let [(factor, exponent), others @ ..] = &relation.proper_factors(context)?[..]
            && (*exponent > 1 || !others.is_empty())
        {
            return zero_divisor(
                ring,
                &factor.move_to(ring, context)?,
                &relation.div(factor, context)?.move_to(ring, context)?,
            );
        }
    }
    for shift in 0.. {
        for x in ring.variables(context)? {
            // Over a small field, the only polynomials in x without an inverse may have a high degree.
            let f = if shift == 0 {
                x
            } else {
                x.pow(shift, context)?
                    .sub(&ring.constant(&BigInt::from(shift).into())?, context)?
                    .add(&x, context)?
            };
            if !f.is_zero()
                && !Ideal::new(ring, std::slice::from_ref(&f), context)?.contains(&ring.one(), context)?
            {
                return Ok(no_field(ring, format!("{f} has no inverse")));
            }
        }
    }
    unreachable!("some variable takes nearly all values")
}

fn zero_divisor(ring: &Ring, f: &Polynomial, g: &Polynomial) -> Result<Error> {
    Ok(no_field(ring, format!("{f} is a zero divisor, since ({f})*({g}) = 0")))
}

impl Extension {
    /// `ring` is a quotient of a polynomial ring over QQ or GF(p), in grevlex. Equal rings get the same modulus.
    pub fn new(ring: &Ring, context: &Context) -> Result<Self> {
        let (leads, count): (Vec<_>, _) =
            (ring.relations().iter().map(|g| g.exponents(0)).gather(), ring.names().len());
        if ring.one().is_zero() {
            return Err(no_field(ring, "1 is 0 in it".into()));
        }
        if !staircase::is_finite(&leads, count) {
            return Err(infinite_ring(ring, context)?);
        }
        let standard = staircase::standard_monomials(&leads, count, &Order::Grevlex, MAX_DEGREE, context)?
            .ok_or_else(too_large)?;
        let (base, mut random) = (ring.coefficients(), Random::new(0));
        let (characteristic, in_t) = (base.characteristic(), Ring::new(base.clone(), ["t"], Order::Grevlex)?);
        for attempt in 0.. {
            let element = if attempt < count {
                ring.variable(attempt, context)?
            } else {
                // Small coefficients keep those of the modulus small. A small field has too few linear forms.
                let most = 1 + (attempt - count) as u64 / 4;
                let is_used =
                    |m: &&Monomial| monomial::degree(m) == 1 || (most > 2 && !characteristic.is_zero());
                let term = |m| {
                    (
                        m,
                        BigInt::from(if attempt == count {
                            1
                        } else {
                            random.below(2 * most + 1) as i64 - most as i64
                        })
                        .into(),
                    )
                };
                ring.polynomial(standard.iter().filter(is_used).map(term), context)?
            };
            let (modulus, digits) = match characteristic.to_i32() {
                Some(0) => minimal_polynomial(&Rationals, &element, &standard, context)?,
                Some(p) => minimal_polynomial(&SmallPrime::new(p as u32), &element, &standard, context)?,
                None => minimal_polynomial(
                    &BigPrime { modulus: characteristic.clone() },
                    &element,
                    &standard,
                    context,
                )?,
            };
            let f = in_t.polynomial((0..).map(|power| [power]).zip(modulus.iter().cloned()), context)?;
            let factor = f.proper_factors(context)?.swap_remove(0).0;
            if factor.degree() < f.degree() {
                let value = |f: &Polynomial| {
                    let term = |(m, a): (&[u32], Option<BigRational>)| {
                        element.pow(m[0], context)?.scale(&a.unwrap_or_default(), context)
                    };
                    Polynomial::sum(ring, &f.terms().map(term).gather::<Result<Vec<_>>>()?, context)
                };
                return Err(zero_divisor(ring, &value(&factor)?, &value(&f.div(&factor, context)?)?)?);
            }
            if !digits.is_empty() {
                let field = ExtensionField::new(characteristic, &modulus);
                let mut powers = vec![ring.one()];
                while powers.len() < field.degree() {
                    powers.push(powers[powers.len() - 1].mul(&element, context)?);
                }
                return Ok(Self {
                    generators: digits.iter().map(|digits| field.with_digits(digits)).gather(),
                    powers: powers.iter().map(|power| power.relabelled(ring.ambient())).gather(),
                    field,
                    ring: ring.clone(),
                    context: Context::default().with_threads(1),
                });
            }
        }
        unreachable!("a field has a primitive element")
    }

    /// An element as a normal form, in the polynomial ring of the generators.
    pub fn normal_form(&self, a: &Algebraic) -> Polynomial {
        let digits = self.field.digits(a);
        let terms = digits.iter().zip(&self.powers).filter(|(digit, _)| !digit.is_zero()).flat_map(
            |(digit, power)| {
                power.terms().map(move |(m, a)| {
                    (
                        m,
                        a.filter(|a| !num_traits::One::is_one(a))
                            .map_or_else(|| digit.clone(), |a| a * digit),
                    )
                })
            },
        );
        self.ring.ambient().polynomial(terms, &self.context).expect("the digits lie in the base field")
    }

    /// The value of a monomial in the generators.
    pub fn monomial(&self, exponents: &[u32]) -> Algebraic {
        let powers = self.generators.iter().zip(exponents).filter(|(_, e)| **e > 0);
        powers.fold(self.field.one(), |product, (generator, &e)| {
            self.field.mul(&product, &self.field.pow(generator, e))
        })
    }
}

fn too_large() -> Error {
    Error::TooLarge(format!("a field may have a degree of at most {MAX_DEGREE} over QQ or GF(p)"))
}

/// The polynomial ring over GF(p) modulo the standard modulus of this degree.
pub fn galois_ring(base: Coefficients, degree: usize, generator: &str, context: &Context) -> Result<Ring> {
    fn modulus<F: crate::algebra::number::FiniteField>(
        field: &F,
        degree: usize,
        context: &Context,
    ) -> Result<Vec<BigRational>> {
        Ok(Univariate { field, context }
            .standard_modulus(degree)?
            .iter()
            .filter_map(|a| field.to_rational(a))
            .gather())
    }

    if degree > MAX_DEGREE {
        return Err(too_large());
    }
    let coefficients = match base.characteristic() {
        p if let Some(small) = p.to_i32() => modulus(&SmallPrime::new(small as u32), degree, context)?,
        p => modulus(&BigPrime { modulus: p }, degree, context)?,
    };
    let ring = Ring::new(base, [generator], Order::Grevlex)?;
    let modulus = ring.polynomial((0..).map(|power| [power]).zip(coefficients), context)?;
    ring.modulo(&Ideal::new(&ring, &[modulus], context)?, context)
}
