//! Gcds and factors in many variables over a finite field that has points enough.
//!
//! Each result is scaled to a known leading coefficient in the main variable, since only then do its
//! images fit together. Each is a guess, and `None` means that a random choice was unlucky.

use super::bivariate::Lifter;
use super::sparse::{Bivariate, Interpolator};
use crate::algebra::number::FiniteField;
use crate::algebra::sparse::PolyOver;
use crate::algebra::univariate::{Dense, DistinctDegrees, Interpolation};
use crate::error::Result;
use crate::runtime::{Gather, Random};

/// What can be said for certain, or else guessed.
pub enum Guess<P> {
    /// The gcd is free of the main variable, or the polynomial is irreducible.
    Trivial,
    Polys(Vec<P>),
    Unlucky,
}

impl<P> Guess<P> {
    pub fn map<Q>(self, image: impl Fn(&P) -> Q) -> Guess<Q> {
        match self {
            Self::Trivial => Guess::Trivial,
            Self::Polys(polys) => Guess::Polys(polys.iter().map(image).gather()),
            Self::Unlucky => Guess::Unlucky,
        }
    }
}

impl<P> From<Option<Vec<P>>> for Guess<P> {
    fn from(polys: Option<Vec<P>>) -> Self {
        polys.map_or(Self::Unlucky, Self::Polys)
    }
}

impl<F: FiniteField> Interpolator<'_, F> {
    /// The image at the anchor, unless that lowers the degree.
    fn image_of_full_degree(&self, f: &PolyOver<F>) -> Option<Dense<F>> {
        Some(self.at(f, &self.anchor))
            .filter(|image| Some(image.len()) == f.degree_in(self.main).map(|degree| degree as usize + 1))
    }

    /// The gcd of f and g with the leading coefficient `lead`. It has no lower degree than the true one.
    pub fn gcd(&self, [f, g, lead]: [&PolyOver<F>; 3], random: &mut Random) -> Result<Guess<PolyOver<F>>> {
        let univariate = self.univariate;
        let (Some(a), Some(b), Some(scale)) =
            (self.image_of_full_degree(f), self.image_of_full_degree(g), self.image_of_full_degree(lead))
        else {
            return Ok(Guess::Unlucky);
        };
        let start = univariate.mul(&univariate.gcd(&a, &b)?, &scale);
        if start.len() == 1 {
            return Ok(Guess::Trivial);
        }
        let lift = |inputs: &[Bivariate<F>], known: &[Dense<F>], anchor: &F::Element, random: &mut Random| {
            let mut gcd = Interpolation::new(univariate, start.len());
            gcd.add(univariate, anchor, &known[0]);
            for _ in 0..=inputs.iter().map(|f| f.iter().map(Vec::len).fold(0, usize::max)).sum() {
                let point = univariate.field.random(random);
                let [a, b, scale] = [0, 1, 2].map(|input| univariate.slice(&inputs[input], &point));
                let image = univariate.mul(&univariate.gcd(&a, &b)?, &scale);
                if image.len() == start.len() && gcd.add(univariate, &point, &image) == Some(true) {
                    return Ok(Some(vec![gcd.polys]));
                }
            }
            Ok(None)
        };
        Ok(self.interpolate(&[f, g, lead], std::slice::from_ref(&start), random, lift)?.into())
    }

    /// The factors of `f` that are multiples of `start` at the anchor, each with the leading coefficient of `f`.
    pub fn lift_factors(
        &self,
        f: &PolyOver<F>,
        start: &[Dense<F>],
        random: &mut Random,
    ) -> Result<Option<Vec<PolyOver<F>>>> {
        let univariate = self.univariate;
        let Some(image) = self.image_of_full_degree(f).filter(|_| start.iter().all(|g| !g.is_empty())) else {
            return Ok(None);
        };
        let start: Vec<_> =
            start.iter().map(|g| univariate.scale(&univariate.monic(g), &image[image.len() - 1])).gather();
        let Some(lifter) = Lifter::new(univariate, image.len() - 1, random)? else { return Ok(None) };
        let lift = |inputs: &[Bivariate<F>], known: &[Dense<F>], anchor: &F::Element, _: &mut Random| {
            let centred: Bivariate<F> =
                inputs[0].iter().map(|coefficient| univariate.shifted(coefficient, anchor)).gather();
            let precision = centred.iter().map(Vec::len).fold(1, usize::max);
            let back = |coefficient: &Dense<F>| {
                let mut scaled = univariate.mul(coefficient, &centred[centred.len() - 1]);
                scaled.truncate(precision);
                univariate.shifted(&univariate.trimmed(scaled), &univariate.field.neg(anchor))
            };
            let factors = lifter.lift(&centred, known, precision)?;
            Ok(factors.map(|factors| factors.iter().map(|factor| factor.iter().map(back).gather()).gather()))
        };
        let Some(factors) = self.interpolate(&[f], &start, random, lift)? else { return Ok(None) };
        let point = self.random_point(random);
        let images: Vec<_> = factors.iter().map(|g| self.at(g, &point)).gather();
        Ok((univariate.monic(&univariate.product(&images)) == univariate.monic(&self.at(f, &point)))
            .then_some(factors))
    }

    /// The factors of a polynomial that is primitive and separable in the main variable, as
    /// [`Self::lift_factors`] gives them. If they multiply back, they are irreducible.
    ///
    /// By Bertini's theorem a random line through the anchor keeps the pattern of the factors.
    pub fn factors(&self, f: &PolyOver<F>, effort: usize, random: &mut Random) -> Result<Guess<PolyOver<F>>> {
        let (univariate, field) = (self.univariate, self.univariate.field);
        let Some(image) = self.image_of_full_degree(f) else { return Ok(Guess::Unlucky) };
        if !univariate.is_separable(&image)? {
            return Ok(Guess::Unlucky);
        }
        let local = DistinctDegrees::new(univariate, &image)?.factors(univariate, random)?;
        if local.len() == 1 {
            return Ok(Guess::Trivial);
        }
        let degree = f
            .monomials()
            .map(|m| self.others.iter().map(|&variable| m[variable] as usize).sum())
            .fold(0, usize::max);
        let (direction, mut restricted) =
            (self.random_point(random), Interpolation::new(univariate, image.len()));
        if field.size() < (4 * degree).into() {
            return Ok(Guess::Unlucky);
        }
        let mut points = 0;
        while points <= degree {
            univariate.context.check()?;
            let step = field.random(random);
            let point: Vec<_> =
                self.anchor.iter().zip(&direction).map(|(a, b)| field.add(a, &field.mul(b, &step))).gather();
            points += usize::from(restricted.add(univariate, &step, &self.at(f, &point)).is_some());
        }
        let Some(lifter) = Lifter::new(univariate, image.len() - 1, random)? else {
            return Ok(Guess::Unlucky);
        };
        let Some(classes) = lifter.recombine(&restricted.polys, &local, effort)? else {
            return Ok(Guess::Unlucky);
        };
        if classes.len() == 1 {
            return Ok(Guess::Trivial);
        }
        let start: Vec<_> =
            classes.iter().map(|class| univariate.product(class.iter().map(|&index| &local[index]))).gather();
        Ok(self.lift_factors(f, &start, random)?.into())
    }
}
