//! Polynomials over the integers with packed monomials, as the completion holds them.

use crate::algebra::monomial::Monomial;
use crate::algebra::monomial::packing::Packing;
use crate::algebra::number::multiprecision::{Int, from_int, to_int};
use crate::algebra::number::{Domain, Integers};
use crate::algebra::sparse::{PackedPoly, Poly, PolyOver};
use crate::error::Result;
use std::cmp::Ordering;

pub type Terms = PackedPoly<Int>;

/// An integer times the multiple of some terms that has a given leading monomial.
pub type Summand<'a> = (&'a Int, &'a Terms);

impl Terms {
    pub fn pack(f: &PolyOver<Integers>, packing: &Packing) -> Result<Self> {
        Self::new(f, f.coefficients().iter().map(to_int).collect(), packing)
    }

    pub fn unpack(self, integers: &Integers, packing: &Packing) -> PolyOver<Integers> {
        let mut f = Poly::with_capacity(packing.variables, self.len());
        for (m, a) in self.monomials.chunks_exact(packing.words).zip(self.coefficients) {
            f.push(&packing.exponents(m).collect::<Monomial>(), integers.integer(&from_int(a)));
        }
        f.without_zeros(integers)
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
