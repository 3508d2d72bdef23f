//! Hensel's lifting in two variables over a finite field. The factors are power series in the second variable. They are
//! multiplied by their values at points of the first, which makes the time cubic (Monagan, 2019).

use super::sparse::Bivariate;
use crate::algebra::linalg::Echelon;
use crate::algebra::number::FiniteField;
use crate::algebra::univariate::{Dense, Univariate};
use crate::error::Result;
use crate::runtime::{Gather, Random};

pub struct Lifter<'a, F: FiniteField> {
    univariate: Univariate<'a, F>,
    /// As many as the degree in the main variable.
    points: Dense<F>,
    /// For each exponent up to that degree, that power of each point.
    powers: Vec<Dense<F>>,
    /// For each point, the polynomial that is 1 there and 0 at the others.
    basis: Vec<Dense<F>>,
}

impl<'a, F: FiniteField> Lifter<'a, F> {
    /// `None` if the field is too small.
    pub fn new(univariate: Univariate<'a, F>, degree: usize, random: &mut Random) -> Result<Option<Self>> {
        let (Univariate { field, context }, mut points) = (univariate, Vec::new());
        if field.size() < (2 * degree).into() {
            return Ok(None);
        }
        context.reserve(2 * degree * degree * size_of::<F::Element>())?;
        while points.len() < degree {
            let point = field.random(random);
            points.extend((!points.contains(&point)).then_some(point));
        }
        let (master, mut powers, mut basis) =
            (univariate.vanishing_at(&points), vec![vec![field.one(); degree]], Vec::new());
        for (index, point) in points.iter().enumerate() {
            context.check()?;
            let (others, mut next) = (univariate.without_root(&master, point), powers[index].clone());
            basis.push(univariate.scale(&others, &field.inverse(&univariate.evaluate(&others, point))));
            field.multiply_pairwise(&mut next, &points, context.instructions());
            powers.push(next);
        }
        Ok(Some(Self { univariate, points, powers, basis }))
    }

    /// The same polynomial, by powers of its other variable.
    fn transposed(&self, f: &[Dense<F>]) -> Vec<Dense<F>> {
        let column = |power: usize| {
            f.iter()
                .map(|row| row.get(power).cloned().unwrap_or_else(|| self.univariate.field.zero()))
                .gather()
        };
        (0..f.iter().map(Vec::len).fold(0, usize::max))
            .map(|power| self.univariate.trimmed(column(power)))
            .gather()
    }

    /// The monic factors of `f` to so many terms in its second variable, from those where that is 0. `None` if those are
    /// not coprime factors of the full degree.
    pub fn lift(
        &self,
        f: &Bivariate<F>,
        start: &[Dense<F>],
        precision: usize,
    ) -> Result<Option<Vec<Bivariate<F>>>> {
        let (univariate @ Univariate { field, context }, count) = (self.univariate, self.points.len());
        let (mut series, start): (_, Vec<_>) =
            (self.transposed(f), start.iter().map(|g| univariate.monic(g)).gather());
        series.resize(precision, Vec::new());
        if f.len() != count + 1
            || series[0].len() != f.len()
            || univariate.product(&start) != univariate.monic(&series[0])
        {
            return Ok(None);
        }
        let inverses = start.iter().map(|g| univariate.inverse_mod(&univariate.div(&series[0], g), g));
        let Some(inverses) = inverses.gather::<Option<Vec<_>>>() else { return Ok(None) };
        let (dot, subtract) =
            (field.dot_product(context.instructions()), field.row_subtraction(context.instructions()));
        let combination = |coefficients: &[F::Element], rows: &[Dense<F>]| {
            let mut sum = vec![field.zero(); count];
            coefficients.iter().zip(rows).for_each(|(a, row)| subtract(&mut sum, row, &field.neg(a)));
            sum
        };
        // At each point, a series for each factor, from its end; and one for the leading coefficient times those before.
        context.reserve(2 * count * start.len() * precision * size_of::<F::Element>())?;
        let mut values = vec![vec![field.zero(); count * precision]; start.len()];
        let mut products = values.clone();
        products[0]
            .chunks_mut(precision)
            .for_each(|own| own.iter_mut().zip(&f[count]).for_each(|(slot, a)| *slot = a.clone()));
        let mut factors = vec![Vec::new(); start.len()];
        for (power, wanted) in series.iter().enumerate() {
            context.check()?;
            let (mut error, place) = (combination(wanted, &self.powers), precision - 1 - power);
            for (index, values) in values.iter().enumerate().filter(|_| power > 0) {
                for (point, at) in (0..count).map(|point| (point, point * precision)) {
                    let term =
                        dot(&products[index][at + 1..=at + power], &values[at + place + 1..at + precision]);
                    match products.get_mut(index + 1) {
                        Some(next) => next[at + power] = term,
                        None => error[point] = field.add(&error[point], &field.neg(&term)),
                    }
                }
            }
            let (error, mut gains) =
                (univariate.trimmed(combination(&error, &self.basis)), vec![field.zero(); count]);
            for (index, (g, inverse)) in start.iter().zip(&inverses).enumerate() {
                let term = if power == 0 {
                    g.clone()
                } else {
                    univariate.mul_mod(&univariate.rem(&error, g), inverse, g)
                };
                // What the new terms add to each product.
                for (point, (value, gain)) in
                    combination(&term, &self.powers).into_iter().zip(&mut gains).enumerate()
                {
                    let (at, own) = (point * precision, &mut products[index]);
                    own[at + power] = field.add(&own[at + power], gain);
                    *gain = field.add(
                        &field.mul(gain, &values[index][at + precision - 1]),
                        &field.mul(&own[at], &value),
                    );
                    values[index][at + place] = value;
                }
                factors[index].push(term);
            }
        }
        Ok(Some(factors.iter().map(|factor| self.transposed(factor)).gather()))
    }

    /// Sets of the local factors such that each true factor is a union of some (Belabas, van Hoeij, Klüners and Steel,
    /// 2009). For a true one g, f g'/g has no higher degree in the second variable than f. At each point, that is a
    /// linear condition on the vector that picks g. More effort takes more points and terms.
    pub fn recombine(
        &self,
        f: &Bivariate<F>,
        local: &[Dense<F>],
        effort: usize,
    ) -> Result<Option<Vec<Vec<usize>>>> {
        let (univariate @ Univariate { field, context }, series) = (self.univariate, self.transposed(f));
        let precision = series.len() + 4 + effort * (series.len() / 2 + 2);
        let Some(lifted) = self.lift(f, local, precision)? else { return Ok(None) };
        let points =
            self.points.iter().filter(|point| !field.is_zero(&univariate.evaluate(&series[0], point)));
        let samples: Vec<_> = points
            .take((effort + 1) * (local.len() + 2))
            .map(|point| (point, univariate.evaluate_all(&series, point)))
            .gather();
        let (mut conditions, mut kernel) = (Echelon::new(field, context.instructions()), Vec::new());
        for (index, g) in lifted.iter().map(|g| self.transposed(g)).enumerate() {
            let (derivative, mut excess): (Vec<_>, _) =
                (g.iter().map(|term| univariate.derivative(term)).gather(), Vec::new());
            for (point, whole) in &samples {
                context.check()?;
                let [mut own, slope] = [&g, &derivative].map(|g| univariate.evaluate_all(g, point));
                // A quotient of series is one of the reversed polynomials.
                let mut dividend = univariate.mul(whole, &slope);
                dividend.resize(precision + own.len() - 1, field.zero());
                dividend.reverse();
                own.reverse();
                let mut quotient = univariate.div(&dividend, &own);
                quotient.resize(precision - series.len(), field.zero());
                excess.append(&mut quotient);
            }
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
