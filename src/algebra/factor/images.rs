//! Gcds and factors in many variables over a finite field that has points enough.
//!
//! Each result is scaled to a known leading coefficient in the main variable, since only then do its
//! images fit together. Each is a guess, and `None` means that a random choice was unlucky.

use super::sparse::{Bivariate, Interpolator};
use crate::algebra::linalg::Echelon;
use crate::algebra::number::FiniteField;
use crate::algebra::sparse::PolyOver;
use crate::algebra::univariate::{Dense, DistinctDegrees, Interpolation, Univariate};
use crate::error::Result;
use crate::runtime::{Gather, Random};

/// For each power of the second variable, a polynomial in the main one.
type Series<F> = Vec<Dense<F>>;

/// What can be said for certain, or else guessed.
pub enum Guess<P> {
    /// The gcd is free of the main variable, or the polynomial is irreducible.
    Trivial,
    Polys(Vec<P>),
    Unlucky,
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
        let lift = |inputs: &[Bivariate<F>], known: &[Dense<F>], anchor: &F::Element, _: &mut Random| {
            let centred: Bivariate<F> =
                inputs[0].iter().map(|coefficient| univariate.shifted(coefficient, anchor)).gather();
            let precision = centred.iter().map(Vec::len).fold(1, usize::max);
            let lead: Series<F> =
                centred[centred.len() - 1].iter().map(|a| univariate.trimmed(vec![a.clone()])).gather();
            let back = |factor: &Series<F>| {
                let scaled = univariate.transposed(&univariate.series_product(factor, &lead, precision));
                scaled
                    .iter()
                    .map(|coefficient| univariate.shifted(coefficient, &univariate.field.neg(anchor)))
                    .gather()
            };
            Ok(univariate
                .hensel(&centred, known, precision)?
                .map(|factors| factors.iter().map(back).gather()))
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
        let Some(classes) =
            univariate.recombine(&restricted.polys, &local, degree + (effort + 1) * (degree / 2 + 2))?
        else {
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

impl<F: FiniteField> Univariate<'_, F> {
    /// The same polynomial, by powers of its other variable.
    fn transposed(self, f: &[Dense<F>]) -> Vec<Dense<F>> {
        let column = |power: usize| {
            f.iter().map(|row| row.get(power).cloned().unwrap_or_else(|| self.field.zero())).gather()
        };
        (0..f.iter().map(Vec::len).fold(0, usize::max)).map(|power| self.trimmed(column(power))).gather()
    }

    fn series_term(self, f: &[Dense<F>], g: &[Dense<F>], power: usize) -> Dense<F> {
        let pairs =
            f.iter().take(power + 1).enumerate().filter_map(|(index, a)| Some((a, g.get(power - index)?)));
        pairs.fold(Vec::new(), |sum, (a, b)| self.add(sum, &self.mul(a, b)))
    }

    fn series_product(self, f: &[Dense<F>], g: &[Dense<F>], precision: usize) -> Series<F> {
        (0..precision).map(|power| self.series_term(f, g, power)).gather()
    }

    /// The monic factors of `f` as power series in its second variable, from those where that is 0.
    fn hensel(
        self,
        f: &Bivariate<F>,
        start: &[Dense<F>],
        precision: usize,
    ) -> Result<Option<Vec<Series<F>>>> {
        let lead: Series<F> = f[f.len() - 1].iter().map(|a| self.trimmed(vec![a.clone()])).gather();
        let (mut series, start): (_, Vec<_>) =
            (self.transposed(f), start.iter().map(|g| self.monic(g)).gather());
        series.resize(precision, Vec::new());
        if series[0].len() != f.len() || self.product(&start) != self.monic(&series[0]) {
            return Ok(None);
        }
        let inverses = start.iter().map(|g| self.inverse_mod(&self.div(&series[0], g), g));
        let Some(inverses) = inverses.gather::<Option<Vec<_>>>() else { return Ok(None) };
        let mut factors: Vec<Series<F>> = start.iter().map(|g| vec![g.clone()]).gather();
        // The leading coefficient, times ever more of the factors.
        let mut products = vec![Vec::new(); start.len() + 1];
        products[0] = lead;
        let extend = |products: &mut [Series<F>], factors: &[Series<F>], power: usize| {
            for (index, factor) in factors.iter().enumerate() {
                let term = self.series_term(&products[index], factor, power);
                products[index + 1].truncate(power);
                products[index + 1].push(term);
            }
        };
        extend(&mut products, &factors, 0);
        for (power, wanted) in series.into_iter().enumerate().skip(1) {
            self.context.check()?;
            extend(&mut products, &factors, power);
            let error = self.sub(wanted, &products[start.len()][power]);
            for (factor, inverse) in factors.iter_mut().zip(&inverses) {
                factor.push(self.mul_mod(&self.rem(&error, &factor[0]), inverse, &factor[0]));
            }
            extend(&mut products, &factors, power);
        }
        Ok(Some(factors))
    }

    /// Sets of the local factors such that each true factor is a union of some (Belabas, van Hoeij,
    /// Klüners and Steel, 2009). For a true one g, f g'/g has no higher degree in the second variable
    /// than f. That is a linear condition on the vector that picks it.
    fn recombine(
        self,
        f: &Bivariate<F>,
        local: &[Dense<F>],
        precision: usize,
    ) -> Result<Option<Vec<Vec<usize>>>> {
        let Some(lifted) = self.hensel(f, local, precision)? else { return Ok(None) };
        let (field, series) = (self.field, self.transposed(f));
        let (mut conditions, mut kernel) = (Echelon::new(field, self.context.instructions()), Vec::new());
        for (index, g) in lifted.iter().enumerate() {
            self.context.check()?;
            let mut cofactor: Series<F> = Vec::new();
            for power in 0..precision {
                let rest = self.sub(
                    series.get(power).cloned().unwrap_or_default(),
                    &self.series_term(&cofactor, g, power),
                );
                cofactor.push(self.div(&rest, &g[0]));
            }
            let derivative: Series<F> = g.iter().map(|term| self.derivative(term)).gather();
            let mut excess = Vec::new();
            for power in series.len()..precision {
                excess.resize((power - series.len()) * f.len(), field.zero());
                excess.extend(self.series_term(&cofactor, &derivative, power));
            }
            excess.resize(precision.saturating_sub(series.len()) * f.len(), field.zero());
            kernel.extend(conditions.insert_or_relate(excess, index));
        }
        let (columns, mut classes) = (self.transposed(&kernel), Vec::<Vec<usize>>::new());
        for index in 0..local.len() {
            match classes.iter_mut().find(|class| columns.get(class[0]) == columns.get(index)) {
                Some(class) => class.push(index),
                None => classes.push(vec![index]),
            }
        }
        Ok(Some(classes))
    }
}
