//! A larger field, for when a finite one has too few points to evaluate at.

use super::images::Guess;
use crate::algebra::linalg::Echelon;
use crate::algebra::number::{Domain, SmallPrime, WordField, Words};
use crate::algebra::sparse::{Poly, PolyRing};
use crate::algebra::univariate::Univariate;
use crate::error::Result;
use crate::runtime::{Context, Gather, Random};

/// An embedding of a field whose elements are given by their digits over a prime below 2^31.
pub struct Embedding<'a> {
    pub field: WordField<4>,
    base: &'a SmallPrime,
    /// The images of the powers of the generator.
    powers: Vec<Words<4>>,
    context: &'a Context,
}

impl<'a> Embedding<'a> {
    /// Into a field of at least so many bits, or else the largest that fits. `None` if not even the field of
    /// this modulus does.
    pub fn new(
        base: &'a SmallPrime,
        modulus: &[i32],
        bits: usize,
        random: &mut Random,
        context: &'a Context,
    ) -> Result<Option<Self>> {
        let degree = modulus.len() - 1;
        let wanted = (bits as f64 / f64::from(base.modulus()).log2() / degree as f64).ceil() as usize;
        let fits = |&times: &usize| WordField::<4>::extension(*base, &vec![1; times * degree + 1]).is_some();
        let Some(times) = (1..=wanted.max(1)).rev().find(fits) else { return Ok(None) };
        let larger = match times {
            1 => modulus.to_vec(),
            _ => Univariate { field: base, context }.random_irreducible(times * degree, random)?,
        };
        let Some(field) = WordField::extension(*base, &larger) else { return Ok(None) };
        let generator = match times {
            1 => field.with_digits(&[0, 1][..degree.min(2)]),
            _ => {
                let modulus: Vec<_> = modulus.iter().map(|&a| field.with_digits(&[a])).gather();
                Univariate { field: &field, context }.roots(&modulus, random)?[0]
            }
        };
        let powers = (0..degree as u32).map(|power| field.pow(&generator, power)).gather();
        Ok(Some(Self { field, base, powers, context }))
    }

    pub fn embed(&self, digits: &[i32]) -> Words<4> {
        let field = &self.field;
        if self.powers.len() == field.degree() {
            return field.with_digits(digits);
        }
        let terms = digits
            .iter()
            .zip(&self.powers)
            .map(|(&digit, power)| field.mul(power, &field.with_digits(&[digit])));
        terms.fold(field.zero(), |sum, term| field.add(&sum, &term))
    }

    /// The digits in the smaller field; `None` if a coefficient lies outside it.
    fn descend(&self, f: &Poly<Words<4>>) -> Option<Poly<Vec<i32>>> {
        let digits = |a: &Words<4>| {
            let mut digits = Vec::new();
            self.field.push_digits(a, &mut digits);
            digits
        };
        let (mut span, degree) = (Echelon::new(self.base, self.context.instructions()), self.powers.len());
        self.powers
            .iter()
            .enumerate()
            .for_each(|(label, power)| drop(span.insert_or_relate(digits(power), label)));
        let own = |a: &Words<4>| {
            span.insert_or_relate(digits(&self.field.neg(a)), degree)
                .map(|relation| relation[..degree].to_vec())
        };
        Some(f.with_coefficients(f.coefficients().iter().map(own).gather::<Option<_>>()?))
    }

    /// The products of each polynomial with its conjugates, which lie over the smaller field.
    pub fn norms(
        &self,
        ring: PolyRing<'_, WordField<4>>,
        guess: Guess<Poly<Words<4>>>,
    ) -> Result<Guess<Poly<Vec<i32>>>> {
        let mut polys = match guess {
            Guess::Polys(polys) => polys,
            Guess::Trivial => return Ok(Guess::Trivial),
            Guess::Unlucky => return Ok(Guess::Unlucky),
        };
        let frobenius = |a: &Words<4>| {
            self.powers.iter().fold(*a, |power, _| self.field.pow(&power, self.base.modulus()))
        };
        let conjugate =
            |f: &Poly<Words<4>>| f.with_coefficients(f.coefficients().iter().map(frobenius).gather());
        let mut norms = Vec::new();
        while let Some(first) = polys.pop() {
            let mut next =
                if self.powers.len() == self.field.degree() { first.clone() } else { conjugate(&first) };
            let mut norm = first.clone();
            while next != first {
                let Some(at) = polys.iter().position(|other| *other == next) else {
                    return Ok(Guess::Unlucky);
                };
                norm = ring.mul(&norm, &polys.swap_remove(at), self.context)?;
                next = conjugate(&next);
            }
            norms.push(self.descend(&norm));
        }
        Ok(norms.into_iter().gather::<Option<_>>().into())
    }
}
