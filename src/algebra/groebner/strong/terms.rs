//! Polynomials over the integers with packed monomials, as the completion holds them.

use crate::algebra::monomial::Monomial;
use crate::algebra::monomial::packing::{Packed, Packing};
use crate::algebra::number::multiprecision::{Int, from_int, to_int};
use crate::algebra::number::{Domain, Integers};
use crate::algebra::sparse::{Poly, PolyOver};
use crate::error::Result;
use std::cmp::Ordering;

/// Non-zero terms, decreasing.
#[derive(Clone, Default)]
pub struct Terms {
    pub monomials: Vec<u64>,
    pub coefficients: Vec<Int>,
}

/// An integer times the multiple of some terms that has a given leading monomial.
pub type Summand<'a> = (&'a Int, &'a Terms);

impl Terms {
    pub fn pack(f: &PolyOver<Integers>, packing: &Packing) -> Result<Self> {
        let mut monomials = Vec::with_capacity(f.len() * packing.words);
        f.monomials().try_for_each(|m| packing.pack_onto(m, &mut monomials))?;
        Ok(Self { monomials, coefficients: f.coefficients().iter().map(to_int).collect() })
    }

    pub fn unpack(self, integers: &Integers, packing: &Packing) -> PolyOver<Integers> {
        let mut f = Poly::with_capacity(packing.variables, self.len());
        for (m, a) in self.monomials.chunks_exact(packing.words).zip(self.coefficients) {
            f.push(&packing.exponents(m).collect::<Monomial>(), integers.integer(&from_int(a)));
        }
        f.without_zeros(integers)
    }

    pub fn len(&self) -> usize {
        self.coefficients.len()
    }

    pub fn push(&mut self, monomial: &[u64], coefficient: Int) {
        self.monomials.extend_from_slice(monomial);
        self.coefficients.push(coefficient);
    }

    pub fn lead(&self, packing: &Packing) -> &[u64] {
        &self.monomials[..packing.words]
    }

    /// The monomial that takes the leading one to `lead`.
    pub fn multiplier(&self, lead: &[u64]) -> Packed {
        lead.iter().zip(&self.monomials).map(|(a, b)| a - b).collect()
    }

    /// The monomials of the multiple that has this leading one.
    pub fn shifted(&self, lead: &[u64], packing: &Packing) -> Result<Vec<u64>> {
        let multiplier = self.multiplier(lead);
        let products: Vec<u64> =
            self.monomials.iter().zip(multiplier.iter().cycle()).map(|(a, b)| a + b).collect();
        packing.check(&products).map(|()| products)
    }

    /// The sum of two multiples with the same leading monomial.
    pub fn combine(lead: &[u64], summands: [Summand<'_>; 2], packing: &Packing) -> Result<Self> {
        let (ours, theirs) = (summands[0].1.shifted(lead, packing)?, summands[1].1.shifted(lead, packing)?);
        let [mut left, mut right] =
            [(&ours, summands[0]), (&theirs, summands[1])].map(|(monomials, (factor, terms))| {
                monomials
                    .chunks_exact(packing.words)
                    .zip(terms.coefficients.iter().map(move |a| a * factor))
                    .peekable()
            });
        let mut sum = Self::default();
        loop {
            let (monomial, ordering) = match (left.peek(), right.peek()) {
                (Some(&(m, _)), Some(&(n, _))) => {
                    let ordering = packing.compare(m, n);
                    (if ordering.is_ge() { m } else { n }, ordering)
                }
                (Some(&(m, _)), None) => (m, Ordering::Greater),
                (None, Some(&(n, _))) => (n, Ordering::Less),
                (None, None) => return Ok(sum),
            };
            let both =
                left.next_if(|_| ordering.is_ge()).into_iter().chain(right.next_if(|_| ordering.is_le()));
            let coefficient: Int = both.map(|(_, a)| a).sum();
            if !coefficient.is_zero() {
                sum.push(monomial, coefficient);
            }
        }
    }
}
