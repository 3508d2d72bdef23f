//! Follows the solutions of a homotopy, by Hermite's cubic and Newton's method.
//!
//! Nothing here needs to be right. A path that is lost, or jumps to another, only leaves a solution to be found later.

use super::batch::{Batch, Homotopy};
use super::floats::{Complex, LANES, Pair, Scalar};
use crate::algebra::linalg::vectorized;
use crate::error::Result;
use crate::runtime::{Context, Gather};
use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};

const FIRST_STEP: f64 = 0.01;
/// The step is refused if a correction is above this share of the point, or of the correction before it.
const SLOWEST_CONTRACTION: f64 = 0.3;
const MOST_CORRECTIONS: u32 = 4;

pub type Approximation = Vec<Complex<Pair<f64>>>;

/// How hard to try.
#[derive(Clone, Copy)]
pub struct Care {
    pub in_pairs: bool,
    /// Steps aim at a first correction of this share of the point, and a second of this share of the first.
    pub aim: f64,
    /// Errors are relative to each coordinate, or to this if that is smaller.
    pub floor: f64,
    /// A path is taken to diverge if a coordinate or 1 / s passes this.
    pub range: f64,
    pub most_steps: usize,
}

#[derive(Clone)]
struct Sample<R> {
    s: f64,
    point: Vec<Complex<R>>,
    /// By -s.
    tangent: Vec<Complex<R>>,
}

struct Path<R> {
    index: usize,
    guess: Sample<R>,
    /// The last samples that were accepted, the latest last.
    known: Vec<Sample<R>>,
    /// Of the guess: how many it has had, and the sizes of the last one and of the worst against the aim.
    corrections: u32,
    last_correction: f64,
    strain: f64,
    steps: usize,
}

enum Fate {
    Going,
    Arrived,
    Lost,
}

impl<R: Scalar> Path<R> {
    fn new(index: usize, start: &Approximation) -> Self {
        let point: Vec<_> = start.iter().map(|x| x.map(R::from_pair)).gather();
        let guess = Sample { s: 1.0, tangent: point.clone(), point };
        Self { index, guess, known: Vec::new(), corrections: 0, last_correction: 0.0, strain: 0.0, steps: 0 }
    }

    #[inline(always)]
    fn correct(&mut self, batch: &Batch<'_, R>, lane: usize, care: Care) -> Fate {
        let norm = |x: Complex<R>| x.map(|part| part.to_pair().high).norm();
        let (mut sum, mut largest, least) = (0.0, 0.0f64, care.floor.powi(2));
        for (variable, (x, tangent)) in self.guess.point.iter_mut().zip(&mut self.guess.tangent).enumerate() {
            let [correction, slope] = batch.solution(lane, variable);
            sum += norm(correction) / norm(*x).max(least);
            (*x, *tangent, largest) = (*x - correction, slope, largest.max(norm(*x)));
        }
        let size = sum.sqrt();
        let contraction = if self.corrections == 0 { size } else { size / self.last_correction };
        (self.corrections, self.last_correction) = (self.corrections + 1, size);
        let is_noise = size < R::NOISE;
        if !is_noise {
            self.strain = self.strain.max(contraction / care.aim);
        }
        let is_end = self.guess.s == 0.0;
        let is_near = self.corrections > 1 && size * contraction < care.aim.powi(3) && !is_end;
        let contracts = contraction < SLOWEST_CONTRACTION;
        let step = match self.known.last() {
            _ if is_noise && is_end => return Fate::Arrived,
            _ if is_noise || contracts && is_near => self.accept(),
            _ if contracts && self.corrections < MOST_CORRECTIONS + u32::from(is_end) => return Fate::Going,
            Some(last) => (last.s - self.guess.s) / 2.5,
            None => return Fate::Lost,
        };
        self.steps += 1;
        let s = self.known[self.known.len() - 1].s;
        if self.steps > care.most_steps
            || step < R::NOISE * s
            || largest > care.range.powi(2)
            || s < care.range.recip()
        {
            return Fate::Lost;
        }
        self.predict(if step > 0.9 * s { 0.0 } else { s - step });
        Fate::Going
    }

    /// Gives the length of the next step.
    fn accept(&mut self) -> f64 {
        let growth = self.strain.sqrt().sqrt().recip().min(3.0);
        let step = self.known.last().map_or(FIRST_STEP, |last| (last.s - self.guess.s) * growth);
        if self.known.len() < 2 {
            self.known.push(self.guess.clone());
        } else {
            self.known.swap(0, 1);
            std::mem::swap(&mut self.known[1], &mut self.guess);
        }
        step
    }

    #[inline(always)]
    fn predict(&mut self, s: f64) {
        let (before, last) = (&self.known[0], &self.known[self.known.len() - 1]);
        let step = R::of(last.s) - R::of(s);
        let ratio = if self.known.len() < 2 {
            R::of(0.0)
        } else {
            step * (R::of(before.s) - R::of(last.s)).reciprocal()
        };
        let longer = ratio + R::of(1.0);
        let weights =
            [ratio * ratio * (longer + longer + R::of(1.0)), step * longer * longer, step * ratio * longer];
        for (variable, x) in self.guess.point.iter_mut().enumerate() {
            *x = last.point[variable]
                + (before.point[variable] - last.point[variable]).scaled(weights[0])
                + last.tangent[variable].scaled(weights[1])
                + before.tangent[variable].scaled(weights[2]);
        }
        (self.guess.s, self.corrections, self.strain) = (s, 0, 0.0);
    }
}

/// Takes paths from the shared count until none is left.
fn follow_some<R: Scalar>(
    homotopy: &Homotopy<'_>,
    starts: &[Approximation],
    taken: &AtomicUsize,
    care: Care,
    context: &Context,
) -> Result<Vec<(usize, Approximation)>> {
    let next = || {
        let index = taken.fetch_add(1, Relaxed);
        starts.get(index).map(|start| Path::<R>::new(index, start))
    };
    let (mut batch, mut ends) = (Batch::<R>::new(homotopy), Vec::new());
    let mut paths: Vec<Path<R>> = (0..LANES).map_while(|_| next()).gather();
    while !paths.is_empty() {
        context.check()?;
        vectorized(
            context.instructions(),
            #[inline(always)]
            || {
                // A spare lane repeats a path, and so asks for no pivots of its own.
                for (lane, path) in paths.iter().cycle().take(LANES).enumerate() {
                    batch.load(lane, &path.guess.point, path.guess.s);
                }
                batch.solve(care.floor);
                for lane in (0..paths.len()).rev() {
                    let fate = paths[lane].correct(&batch, lane, care);
                    if !matches!(fate, Fate::Going) {
                        let Path { index, guess, .. } = paths.swap_remove(lane);
                        if matches!(fate, Fate::Arrived) {
                            ends.push((index, guess.point.iter().map(|x| x.map(R::to_pair)).gather()));
                        }
                        paths.extend(next());
                    }
                }
            },
        );
    }
    Ok(ends)
}

/// The end of the path from each start, unless it is lost.
pub fn follow(
    homotopy: &Homotopy<'_>,
    starts: &[Approximation],
    care: Care,
    context: &Context,
) -> Result<Vec<Option<Approximation>>> {
    let (taken, threads) = (AtomicUsize::new(0), context.threads().min(starts.len().div_ceil(LANES)));
    let some = if care.in_pairs { follow_some::<Pair<f64>> } else { follow_some::<f64> };
    let mut ends = vec![None; starts.len()];
    for (index, end) in
        context.map(threads > 1, 0..threads, |_| some(homotopy, starts, &taken, care, context))?.concat()
    {
        ends[index] = Some(end);
    }
    Ok(ends)
}
