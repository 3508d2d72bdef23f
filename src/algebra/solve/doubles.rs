//! First guesses at all the roots of a polynomial, by Aberth's iteration (1973) in doubles. Nothing rests on them.

use crate::algebra::linalg::vectorized;
use crate::algebra::number::ball::Point;
use crate::algebra::number::multiprecision::Int;
use crate::error::Result;
use crate::runtime::{Context, Gather};
use std::f64::consts::TAU;

/// So many points take their steps together, which keeps the multipliers busy.
const LANES: usize = 8;
/// Coefficients that differ by more bits than this do not fit the range of doubles, with their derivatives.
const WIDEST_SPREAD: f64 = 900.0;
/// The iteration mostly ends after twenty rounds.
const MOST_ROUNDS: usize = 100;
/// So many terms, at all the points of a round, repay waking the threads.
const THREADED_WORK: usize = 1 << 17;

type Lanes = [f64; LANES];

pub struct Guess {
    pub root: [f64; 2],
    /// About how many of its bits are right.
    pub accuracy: f64,
}

/// For each edge of the Newton polygon, how many roots it has, and the logarithm of their size.
pub fn circles(f: &[Int]) -> Vec<(usize, f64)> {
    let terms = f.iter().enumerate().filter(|(_, a)| !a.is_zero());
    let (slope, mut hull) = (|a: (usize, f64), b: (usize, f64)| (b.1 - a.1) / (b.0 - a.0) as f64, Vec::new());
    for term in terms.map(|(power, a)| (power, Point::real(a.clone(), 0).size())) {
        while hull.last_chunk().is_some_and(|&[a, b]| slope(a, b) <= slope(b, term)) {
            hull.pop();
        }
        hull.push(term);
    }
    hull.windows(2).map(|edge| (edge[1].0 - edge[0].0, -slope(edge[0], edge[1]))).gather()
}

fn product([a, b]: [f64; 2], [c, d]: [f64; 2]) -> [f64; 2] {
    [a * c - b * d, a * d + b * c]
}

fn inverse([re, im]: [f64; 2]) -> [f64; 2] {
    let norm = re.hypot(im);
    [re / norm / norm, -im / norm / norm]
}

/// The parts of the value and of the derivative, and the sum of the sizes of the terms. The highest term comes first.
#[inline(always)]
fn horner(f: &[f64], [x, y, size]: &[Lanes; 3]) -> [Lanes; 5] {
    /// Keeps the sums away from subnormal numbers, which are slow.
    const TINY: f64 = 1e-290;
    let [mut re, mut im, mut slope_re, mut slope_im, mut bound] = [[0.0; LANES]; 5];
    for a in f.iter().map(|a| a + TINY) {
        for at in 0..LANES {
            (slope_re[at], slope_im[at]) = (
                slope_re[at] * x[at] + (re[at] - slope_im[at] * y[at]),
                slope_re[at] * y[at] + (im[at] + slope_im[at] * x[at]),
            );
            (re[at], im[at]) = (re[at] * x[at] + (a - im[at] * y[at]), re[at] * y[at] + im[at] * x[at]);
            bound[at] = bound[at] * size[at] + a.abs();
        }
    }
    [re, im, slope_re, slope_im, bound]
}

/// The parts of the sum of 1 / (z - other) over the other points, and the square of its largest term.
#[inline(always)]
fn repulsion(points: &[[f64; 2]], [x, y]: &[Lanes; 2]) -> [Lanes; 3] {
    let [mut re, mut im, mut largest] = [[0.0; LANES]; 3];
    for other in points {
        for at in 0..LANES {
            let (a, b) = (x[at] - other[0], y[at] - other[1]);
            let norm = a * a + b * b;
            let scale = if norm > 0.0 { 1.0 / norm } else { 0.0 };
            (re[at], im[at]) = (re[at] + a * scale, im[at] - b * scale);
            largest[at] = if scale > largest[at] { scale } else { largest[at] };
        }
    }
    [re, im, largest]
}

/// A point's next place; and if rounding errors have taken over, its error and its distance from the others.
type Step = ([f64; 2], Option<[f64; 2]>);

/// For some points on one side of the unit circle. Outside it the reversed polynomial serves, at their inverses.
fn steps(
    polys: &[Vec<f64>; 2],
    points: &[[f64; 2]],
    chosen: &[usize],
    is_outside: bool,
    context: &Context,
) -> Vec<Step> {
    let own: [[f64; 2]; LANES] = std::array::from_fn(|at| points[chosen[at.min(chosen.len() - 1)]]);
    let inner = if is_outside { own.map(inverse) } else { own };
    let (arguments, places) = (
        [inner.map(|z| z[0]), inner.map(|z| z[1]), inner.map(|z| z[0].hypot(z[1]))],
        [own.map(|z| z[0]), own.map(|z| z[1])],
    );
    let ([re, im, slope_re, slope_im, bound], [push_re, push_im, largest]) = vectorized(
        context.instructions(),
        #[inline(always)]
        || (horner(&polys[usize::from(is_outside)], &arguments), repulsion(points, &places)),
    );
    let step = |at: usize| {
        let (z, value, mut slope) = (own[at], [re[at], im[at]], [slope_re[at], slope_im[at]]);
        if is_outside {
            let (turned, degree) = (product(inner[at], slope), points.len() as f64);
            slope = product(inner[at], [degree * value[0] - turned[0], degree * value[1] - turned[1]]);
        }
        let (newton, noise) = (product(value, inverse(slope)), 4.0 * f64::EPSILON * bound[at]);
        let damping = product(newton, [push_re[at], push_im[at]]);
        let step = product(newton, inverse([1.0 - damping[0], -damping[1]]));
        let error = noise / slope[0].hypot(slope[1]) + 4.0 * f64::EPSILON * z[0].hypot(z[1]);
        let is_done = newton[0].hypot(newton[1]) <= 4.0 * error;
        ([z[0] - step[0], z[1] - step[1]], is_done.then(|| [error, largest[at].sqrt().recip()]))
    };
    (0..chosen.len()).map(step).gather()
}

/// For a polynomial that does not vanish at 0. `None` if doubles cannot tell its roots apart.
pub fn guess_roots(f: &[Int], context: &Context) -> Result<Option<Vec<Guess>>> {
    let sizes = [&f[0], &f[f.len() - 1]].map(|a| Point::real(a.clone(), 0).size());
    let top = f.iter().map(|a| Point::real(a.clone(), 0).size()).fold(0.0, f64::max);
    if top - sizes[0].min(sizes[1]) > WIDEST_SPREAD {
        return Ok(None);
    }
    let scaled = |a: &Int| {
        let ([re, _], exponent) = Point::real(a.clone(), 0).to_doubles();
        re * (exponent as f64 - top.floor()).exp2()
    };
    let polys = [f.iter().rev().map(scaled).gather(), f.iter().map(scaled).gather()];
    let mut points: Vec<[f64; 2]> = Vec::new();
    for (count, size) in circles(f) {
        // No symmetry may hold the points back.
        let first = 0.7 + TAU * points.len() as f64 / f.len() as f64;
        let angles = (0..count).map(|index| first + TAU * index as f64 / count as f64);
        points.extend(angles.map(|angle| [angle.cos(), angle.sin()].map(|part| part * size.exp2())));
    }
    let mut accuracies: Vec<Option<f64>> = vec![None; points.len()];
    for _ in 0..MOST_ROUNDS {
        let (outside, inside): (Vec<usize>, Vec<usize>) = (0..points.len())
            .filter(|&own| accuracies[own].is_none())
            .partition(|&own| points[own][0].hypot(points[own][1]) > 1.0);
        let left = outside.len() + inside.len();
        if left == 0 {
            return Ok(points
                .into_iter()
                .zip(accuracies)
                .map(|(root, accuracy)| Some(Guess { root, accuracy: accuracy? }))
                .gather());
        }
        context.phase("finding complex roots").done = Some((left, "left"));
        let blocks: Vec<_> = outside
            .chunks(LANES)
            .map(|chosen| (chosen, true))
            .chain(inside.chunks(LANES).map(|chosen| (chosen, false)))
            .gather();
        // Later points gain from the steps of earlier ones, so a round goes in parts.
        for part in blocks.chunks(1 + 4 * THREADED_WORK / (LANES * f.len())) {
            let found = context.map(
                part.len() * LANES * f.len() > THREADED_WORK,
                part,
                |&(chosen, is_outside)| {
                    context.check().map(|()| steps(&polys, &points, chosen, is_outside, context))
                },
            )?;
            for (&own, (z, end)) in part.iter().flat_map(|(chosen, _)| *chosen).zip(found.concat()) {
                if !z.iter().all(|part| part.is_finite())
                    || end.is_some_and(|[error, distance]| 1024.0 * error > distance)
                {
                    return Ok(None);
                }
                (points[own], accuracies[own]) = (z, end.map(|[error, _]| (z[0].hypot(z[1]) / error).log2()));
            }
        }
    }
    Ok(None)
}
