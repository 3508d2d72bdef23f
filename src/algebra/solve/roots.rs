//! Roots in certified discs: Newton's method from real brackets, and Aberth's (1973) for the others.
//!
//! A disc is certified if the derivative stays so near its value at the centre that Newton's map
//! contracts the disc into itself. Then it holds exactly one root.

use super::doubles::{Guess, circles, guess_roots};
use super::isolation::Bracket;
use crate::algebra::number::Ints;
use crate::algebra::number::ball::{Ball, Point};
use crate::algebra::number::multiprecision::{BitTest, Int};
use crate::algebra::univariate::{Univariate, evaluate_on_ball};
use crate::error::Result;
use crate::runtime::{Context, Gather, Random, SharedSort};

/// A polynomial without multiple or rational roots.
pub struct Separable {
    pub coefficients: Vec<Int>,
    derivative: Vec<Int>,
}

#[derive(Clone)]
pub struct Root {
    pub disc: Ball,
    /// About how many bits cancel when the derivative is evaluated here.
    pub loss: f64,
}

impl Separable {
    pub fn new(coefficients: Vec<Int>, context: &Context) -> Self {
        Self { derivative: Univariate { field: &Ints, context }.derivative(&coefficients), coefficients }
    }

    /// The derivative to so many bits, unless it is zero or nearly so. Updates the loss.
    fn slope(&self, z: &Ball, bits: f64, loss: &mut f64) -> Option<Ball> {
        let mut precision = *loss + bits + 32.0;
        // So many bits would make the value exact.
        let exact = self.derivative.len() as f64 * (z.centre.re.bit_len() + z.centre.im.bit_len() + 2) as f64
            + self.derivative.iter().map(BitTest::bit_len).fold(0, usize::max) as f64;
        loop {
            let value = evaluate_on_ball(&self.derivative, z, precision);
            if value.accuracy() > 2.0 {
                *loss = (precision - value.accuracy()).max(0.0);
            }
            match value.accuracy() {
                accuracy if accuracy >= bits => return Some(value),
                _ if precision > 2.0 * (exact + bits) + 256.0 => return None,
                accuracy if accuracy > 2.0 => precision += bits - accuracy + 8.0,
                _ => precision *= 2.0,
            }
        }
    }

    /// Newton's step from a point that is right to about `accuracy` bits, and a bound on its true size.
    fn step(&self, z: &Point, accuracy: f64, goal: f64, loss: &mut f64) -> Option<(Point, f64)> {
        let (z, gain) = (Ball::exact(z.clone()), (goal - accuracy).max(0.0) + 16.0);
        let slope = self.slope(&z, gain, loss)?;
        let value = evaluate_on_ball(&self.coefficients, &z, *loss + goal + 32.0);
        Some((value.centre.div(&slope.centre, gain), value.bound() - slope.centre.size() + 0.01))
    }

    /// A certified disc with so many right bits, if Newton's method converges quickly from a point that
    /// is right to about `accuracy`.
    fn polish(
        &self,
        mut z: Point,
        mut accuracy: f64,
        bits: f64,
        mut loss: f64,
        context: &Context,
    ) -> Result<Option<Root>> {
        let (mut progress, mut margin) =
            (f64::NEG_INFINITY, 32.0 + 2.0 * (self.coefficients.len() as f64).log2());
        loop {
            context.check()?;
            let enough = bits.max(loss + margin);
            let goal = (2.0 * accuracy.max(16.0)).min(enough + 16.0);
            let Some((step, bound)) = self.step(&z, accuracy, goal, &mut loss) else { return Ok(None) };
            let right = z.size() - bound;
            if right > bits.max(loss + margin) + 1.0 {
                let disc = Ball { centre: z.clone(), radius: bound + 1.0 };
                if evaluate_on_ball(&self.derivative, &disc, loss + 32.0).accuracy() > 3.0 {
                    return Ok(Some(Root { disc, loss }));
                }
                margin *= 2.0;
            } else if right.is_nan()
                || (right < progress + 2.0 && (right < accuracy - 16.0 || progress < 32.0))
            {
                return Ok(None);
            }
            (z, progress, accuracy) = (z.sub(&step).rounded(goal + 16.0), right, goal.min(2.0 * right));
        }
    }

    /// A smaller disc about the same root.
    pub fn refine(&self, root: &Root, bits: f64, context: &Context) -> Result<Root> {
        if root.disc.accuracy() >= bits {
            return Ok(root.clone());
        }
        let refined =
            self.polish(root.disc.centre.clone(), root.disc.accuracy(), bits, root.loss, context)?;
        Ok(refined.expect("Newton's method converges in a certified disc"))
    }

    /// The root in a bracket, with so many right bits beyond those that cancel there.
    pub fn real_root(&self, bracket: &Bracket, bits: f64, context: &Context) -> Result<Root> {
        let (mut ends, mut loss, mut halvings) = (bracket.ends.clone(), 0.0, 4);
        let middle = |[a, b]: &[Point; 2]| {
            let sum = a.add(b);
            Point { exponent: sum.exponent - 1, ..sum }
        };
        loop {
            for _ in 0..halvings {
                context.check()?;
                let z = Ball::exact(middle(&ends));
                let value = loop {
                    let value = evaluate_on_ball(&self.coefficients, &z, loss + 64.0);
                    if value.accuracy() > 1.0 {
                        break value;
                    }
                    loss = 2.0 * loss + 64.0;
                };
                ends[usize::from(value.centre.is_negative() != bracket.starts_negative)] = z.centre;
            }
            let (z, width) = (middle(&ends), ends[0].sub(&ends[1]).size());
            self.slope(&Ball::exact(z.clone()), 8.0, &mut loss);
            let [a, b] = &bracket.ends;
            // A disc with a real centre holds a real root, since it would hold the conjugate too.
            if let Some(root) =
                self.polish(z.clone(), z.size() - width, loss + bits + halvings as f64, loss, context)?
                && root.disc.centre.sub(a).is_negative() != root.disc.centre.sub(b).is_negative()
                && [a, b].iter().all(|&end| root.disc.is_apart_from(&Ball::exact(end.clone())))
            {
                return Ok(root);
            }
            (halvings, loss) = (2 * halvings, loss + 8.0 * halvings as f64);
        }
    }

    /// The real roots and one of each other pair, with so many right bits, if guesses in doubles lead to them all.
    pub fn roots_from_doubles(&self, bits: f64, context: &Context) -> Result<Option<[Vec<Root>; 2]>> {
        let Some(guesses) = guess_roots(&self.coefficients, context)? else { return Ok(None) };
        let start = |Guess { root: [re, im], accuracy }: Guess| {
            let is_real = im.abs() < 16.0 * re.abs() * (-accuracy).exp2();
            (is_real || im > 0.0)
                .then(|| (Point::from_doubles([re, if is_real { 0.0 } else { im }], 0), accuracy))
        };
        context.phase("certifying complex roots").degree = Some(self.derivative.len() as u64);
        let roots = context.map(true, guesses.into_iter().filter_map(start), |(z, accuracy)| {
            self.polish(z, accuracy, bits, (f64::from(f64::MANTISSA_DIGITS) - accuracy).max(0.0), context)
        })?;
        let Some(mut roots) = roots.into_iter().gather::<Option<Vec<Root>>>() else { return Ok(None) };
        // Discs that are apart from each other and from the mirror images hold distinct roots. They are so small
        // that only those whose real parts nearly agree need a look.
        roots.order_by(|a, b| a.disc.centre.sub(&b.disc.centre).re.cmp(&Int::ZERO));
        let reach = roots.iter().map(|root| root.disc.radius + 3.0).fold(f64::NEG_INFINITY, f64::max);
        for (index, Root { disc, .. }) in roots.iter().enumerate() {
            context.check()?;
            let is_near =
                |other: &&Root| Point { im: Int::ZERO, ..other.disc.centre.sub(&disc.centre) }.size() < reach;
            let is_upper = disc.centre.im > Int::ZERO
                && disc.is_apart_from(&Ball { centre: disc.centre.conjugate(), ..*disc });
            if !(is_upper || disc.centre.im.is_zero())
                || !roots[index + 1..].iter().take_while(is_near).all(|other| disc.is_apart_from(&other.disc))
            {
                return Ok(None);
            }
        }
        let (real, upper): (Vec<_>, Vec<_>) =
            roots.into_iter().partition(|root| root.disc.centre.im.is_zero());
        Ok((real.len() + 2 * upper.len() + 1 == self.coefficients.len()).then_some([real, upper]))
    }

    /// Points in the upper half plane, at distances that the sizes of the coefficients suggest.
    fn starting_points(&self, count: usize) -> Vec<Point> {
        let sizes: Vec<f64> = circles(&self.coefficients)
            .into_iter()
            .flat_map(|(count, size)| std::iter::repeat_n(size, count))
            .gather();
        let point = |index: usize| {
            let size = sizes[(2 * index + 1) * sizes.len() / (2 * count)];
            let angle = 0.05 + 3.0 * (0.618_033_988_749_895 * (index as f64 + 0.7)).fract();
            Point::from_doubles(
                [angle.cos(), angle.sin()].map(|part| part * (size - size.floor()).exp2()),
                size.floor() as i64,
            )
        };
        (0..count).map(point).gather()
    }

    /// Aberth's step for one point, and the size of its distance to the nearest other.
    fn aberth_step(
        &self,
        own: usize,
        points: &[Point],
        reals: &[Root],
        accuracy: f64,
        loss: &mut f64,
    ) -> Option<(Point, f64)> {
        let z = &points[own];
        let ([re, im], exponent) = self.step(z, accuracy, accuracy + 40.0, loss)?.0.to_doubles();
        let others =
            points.iter().enumerate().filter(|&(index, _)| index != own).map(|(_, other)| other.clone());
        let (mut sum, mut nearest) = ([1.0, 0.0], f64::INFINITY);
        for other in others
            .chain(points.iter().map(Point::conjugate))
            .chain(reals.iter().map(|root| root.disc.centre.rounded(accuracy + 128.0)))
        {
            let ([a, b], unit) = z.sub(&other).to_doubles();
            let scale = ((exponent - unit).clamp(-400, 400) as f64).exp2() / (a * a + b * b);
            sum = [sum[0] - (re * a + im * b) * scale, sum[1] - (im * a - re * b) * scale];
            nearest = nearest.min(a.hypot(b).log2() + unit as f64);
        }
        let norm = sum[0].hypot(sum[1]);
        let [a, b] = sum.map(|part| part / norm);
        norm.is_normal().then(|| {
            (Point::from_doubles([(re * a + im * b) / norm, (im * a - re * b) / norm], exponent), nearest)
        })
    }

    /// One of each pair of conjugate roots, given all the real ones.
    pub fn upper_roots(&self, reals: &[Root], context: &Context) -> Result<Vec<Root>> {
        let count = (self.coefficients.len() - 1 - reals.len()) / 2;
        let (mut points, mut random) = (self.starting_points(count), Random::new(0));
        let (mut accuracies, mut losses, mut roots) =
            (vec![0.0; count], vec![0.0; count], vec![None::<Root>; count]);
        while let left @ 1.. = roots.iter().filter(|root| root.is_none()).count() {
            context.phase("finding complex roots").done = Some((2 * left, "left"));
            for own in 0..count {
                if roots[own].is_some() {
                    continue;
                }
                context.check()?;
                let step = self.aberth_step(own, &points, reals, accuracies[own], &mut losses[own]);
                let (size, mut nudge) =
                    (points[own].size(), || (random.below(2001) as f64 - 1000.0) / 4000.0);
                let Some((step, nearest)) = step else {
                    points[own] = points[own].add(&Point::from_doubles(
                        [nudge(), nudge()],
                        (size.max(-1e6) - accuracies[own]) as i64,
                    ));
                    continue;
                };
                accuracies[own] = (size - step.size().max(nearest - 40.0)).clamp(0.0, 1e9);
                let settled = step.size() < nearest - 12.0;
                // Symmetry could hold the points in a cycle, and a step that is slightly off breaks it.
                let step =
                    if settled { step } else { step.mul(&Point::from_doubles([1.0, nudge() / 16.0], 0)) };
                points[own] = points[own].sub(&step).rounded(accuracies[own] + 64.0);
                if settled
                    && let Some(mut root) = self.polish(
                        points[own].clone(),
                        accuracies[own],
                        accuracies[own] + 16.0,
                        losses[own],
                        context,
                    )?
                {
                    if root.disc.centre.im < Int::ZERO {
                        root.disc.centre = root.disc.centre.conjugate();
                    }
                    let mirror = Ball { centre: root.disc.centre.conjugate(), ..root.disc };
                    if roots
                        .iter()
                        .flatten()
                        .map(|other| &other.disc)
                        .chain([&mirror])
                        .all(|other| root.disc.is_apart_from(other))
                    {
                        roots[own] = Some(root);
                    }
                }
            }
        }
        Ok(roots.into_iter().flatten().gather())
    }
}

#[test]
fn roots_from_doubles_are_those_of_the_plain_methods() {
    let (mut random, context) = (Random::new(2), &Context::default());
    for degree in [2, 17, 40, 61] {
        let coefficients = (0..=degree).map(|_| Int::from(random.word() as i64) >> random.below(30) as usize);
        let f = Separable::new(coefficients.collect(), context);
        let brackets = super::isolation::real_roots(&f.coefficients, context).unwrap();
        let reals: Vec<Root> =
            brackets.iter().map(|bracket| f.real_root(bracket, 80.0, context).unwrap()).collect();
        let plain = [reals.clone(), f.upper_roots(&reals, context).unwrap()];
        for (fast, plain) in f.roots_from_doubles(100.0, context).unwrap().unwrap().iter().zip(plain) {
            assert_eq!(fast.len(), plain.len());
            assert!(
                plain.iter().all(|root| fast
                    .iter()
                    .filter(|other| !root.disc.is_apart_from(&other.disc))
                    .count()
                    == 1)
            );
        }
    }
    // Two roots of x^20 - 2(1000x - 1)^2 agree in thirty digits.
    let mut close = vec![Int::ZERO; 21];
    [close[0], close[1], close[2], close[20]] = [-2, 4000, -2_000_000, 1].map(Int::from);
    assert!(Separable::new(close, context).roots_from_doubles(100.0, context).unwrap().is_none());
}
