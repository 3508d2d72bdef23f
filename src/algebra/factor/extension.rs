//! GF(p^k), for when GF(p) has too few points to evaluate at.

use crate::algebra::number::{Domain, Field, FiniteField, SmallPrime, VectorArithmetic};
use crate::algebra::univariate::{DistinctDegrees, Univariate};
use crate::error::Result;
use crate::runtime::{Context, Gather, Random};
use num_bigint::{BigInt, BigUint};
use num_rational::BigRational;
use smallvec::{SmallVec, smallvec};

/// The coefficients of a polynomial of degree below k, the last not zero.
type Element = SmallVec<[i32; 24]>;

pub struct Extension {
    base: SmallPrime,
    /// Monic and irreducible.
    modulus: Vec<i32>,
    context: Context,
}

impl Extension {
    pub fn new(base: SmallPrime, degree: usize, random: &mut Random, context: &Context) -> Result<Self> {
        let univariate = Univariate { field: &base, context };
        loop {
            let modulus: Vec<i32> = (0..degree).map(|_| base.random(random)).chain([1]).gather();
            if univariate.is_separable(&modulus)?
                && DistinctDegrees::new(univariate, &modulus)?.degrees().eq([degree])
            {
                return Ok(Self { base, modulus, context: context.clone() });
            }
        }
    }

    pub fn embed(&self, a: i32) -> Element {
        trimmed(smallvec![a])
    }

    /// `None` outside the prime field.
    pub fn descend(&self, a: &Element) -> Option<i32> {
        (a.len() <= 1).then(|| a.first().copied().unwrap_or(0))
    }

    pub fn conjugate(&self, a: &Element) -> Element {
        self.pow(a, self.base.modulus())
    }
}

fn trimmed(mut a: Element) -> Element {
    a.truncate(a.iter().rposition(|&digit| digit != 0).map_or(0, |last| last + 1));
    a
}

impl Domain for Extension {
    type Element = Element;

    fn zero(&self) -> Element {
        Element::new()
    }

    fn one(&self) -> Element {
        smallvec![1]
    }

    fn is_zero(&self, a: &Element) -> bool {
        a.is_empty()
    }

    fn add(&self, a: &Element, b: &Element) -> Element {
        let (mut sum, shorter) = if a.len() >= b.len() { (a.clone(), b) } else { (b.clone(), a) };
        sum.iter_mut().zip(shorter).for_each(|(digit, other)| *digit = self.base.add(digit, other));
        trimmed(sum)
    }

    fn neg(&self, a: &Element) -> Element {
        a.iter().map(|digit| self.base.neg(digit)).collect()
    }

    fn mul(&self, a: &Element, b: &Element) -> Element {
        let (base, degree) = (self.base, self.modulus.len() - 1);
        let mut wide: SmallVec<[i64; 64]> = smallvec![0; a.len() + b.len()];
        let add = |wide: &mut [i64], digits: &[i32], factor: i32| {
            let entries = wide.iter_mut().zip(digits).filter(|_| factor != 0);
            entries.for_each(|(entry, &digit)| {
                *entry = base.fold(*entry + i64::from(digit) * i64::from(factor))
            });
        };
        a.iter().enumerate().for_each(|(power, &digit)| add(&mut wide[power..], b, digit));
        for power in (degree..wide.len()).rev() {
            let factor = -base.reduce(wide[power]);
            add(&mut wide[power - degree..power], &self.modulus, factor);
        }
        trimmed(wide.iter().take(degree).map(|&entry| base.reduce(entry)).collect())
    }

    fn div_rem(&self, a: &Element, b: &Element) -> (Element, Element) {
        (self.div(a, b), self.zero())
    }

    fn cancels_up_to(&self, n: u32) -> bool {
        self.base.cancels_up_to(n)
    }

    fn integer(&self, n: &BigInt) -> Element {
        self.embed(self.base.integer(n))
    }

    fn to_rational(&self, a: &Element) -> Option<BigRational> {
        self.base.to_rational(&self.descend(a)?)
    }
}

impl Field for Extension {
    fn inverse(&self, a: &Element) -> Element {
        let univariate = Univariate { field: &self.base, context: &self.context };
        univariate.inverse_mod(a, &self.modulus).expect("the modulus is irreducible").into()
    }
}

impl VectorArithmetic for Extension {}

impl FiniteField for Extension {
    fn size(&self) -> BigUint {
        self.base.size().pow(self.modulus.len() as u32 - 1)
    }

    fn random(&self, random: &mut Random) -> Element {
        trimmed(self.modulus[1..].iter().map(|_| self.base.random(random)).collect())
    }
}

#[test]
fn extensions_obey_the_axioms() -> Result<()> {
    for (p, degree) in [(2, 7), (3, 4), (32003, 2)] {
        let field = Extension::new(SmallPrime::new(p), degree, &mut Random::new(1), &Context::default())?;
        crate::algebra::number::axioms::check_field(&field, |random| field.random(random));
    }
    Ok(())
}
