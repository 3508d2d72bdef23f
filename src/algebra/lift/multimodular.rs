//! Computations over QQ, run modulo many primes and lifted (Arnold, 2003).
//!
//! The first primes get full runs, where they can in step with each other. One run is traced for its
//! useful rows, and the rest replay those. Any prime can be unlucky, that of the trace included. So images
//! are grouped by their leading monomials, the largest group is lifted, and the answer stands only
//! when enough full runs agree with it and enough fresh primes confirm it. `docs/guarantees.md` has
//! the chance of error. An image from a checkpoint counts as no more than a replay.

use super::Lists;
use super::checkpoint::Checkpoint;
use super::evidence::{Candidate, Evidence};
use super::supply::{Drawn, Role, Supply};
use crate::algebra::groebner::Job;
use crate::algebra::number::primes::random_prime;
use crate::algebra::number::{Rationals, SmallPrime};
use crate::algebra::sparse::PolyRing;
use crate::error::Result;
use crate::runtime::{Context, Gather};
use rustc_hash::FxHashSet;
use std::time::{Duration, Instant};

/// The number of primes between 2^30 and 2^31, rounded down.
const PRIMES_IN_RANGE: f64 = 5e7;
/// Replays for each thread.
const WIDEST_BATCH: usize = 256;
/// Work shorter than this is not shared among threads.
const HEAVY: Duration = Duration::from_micros(300);
/// A polynomial of some thousand terms has so many, as [`bits_of_input`] counts them.
const QUESTION_BITS: u64 = 100_000;

/// A computation modulo one prime. Its polynomials are monic and in the order of the ring. `None` passes the
/// prime over.
pub type ModularRun<'a> = &'a (
        dyn Fn(PolyRing<'_, SmallPrime>, &Lists<SmallPrime>, &Job<'_>) -> Result<Option<Lists<SmallPrime>>>
            + Sync
    );

/// Tells whether a lifted answer is right.
pub type Check<'a> = &'a dyn Fn(&Lists<Rationals>) -> Result<bool>;

pub enum Lifted<A> {
    Answer(A),
    /// From full runs at so many random primes that their common leading monomials are the true ones.
    Images(Vec<(SmallPrime, Lists<SmallPrime>)>),
}

/// What is to be lifted.
pub struct Lifting<'a> {
    /// Identifies it in checkpoints.
    pub name: &'a str,
    pub run: ModularRun<'a>,
    /// No prime is more than so many times likelier than if all were equally likely.
    pub bias: usize,
    /// Takes the place of the primes that would confirm the answer, where a run is far dearer than a check.
    pub check: Option<Check<'a>>,
}

/// Distinct random primes of 31 bits.
pub fn random_primes(context: &Context) -> impl Iterator<Item = u32> + use<> {
    let (mut random, mut used) = (context.random(), FxHashSet::default());
    std::iter::repeat_with(move || random_prime(&mut random)).filter(move |&prime| used.insert(prime))
}

/// How many primes must agree, when input and answer have coefficients of so many bits.
pub fn agreements_needed(bits: u64, bias: usize) -> usize {
    let misleading = (bias as f64 * (64.0 + bits as f64 / 30.0)).min(PRIMES_IN_RANGE / 100.0);
    (66.0 / (PRIMES_IN_RANGE / misleading).log2()).ceil() as usize
}

/// Those of all coefficients, times the degree.
pub fn bits_of_input(inputs: &Lists<Rationals>) -> u64 {
    let coefficients = inputs.iter().flatten().flat_map(|f| f.coefficients());
    let degree = inputs.iter().flatten().filter_map(|f| f.degree()).fold(1, u64::max);
    coefficients.map(|q| q.numer().bits() + q.denom().bits()).sum::<u64>().saturating_mul(degree)
}

impl<'a> Lifting<'a> {
    pub fn new(name: &'a str, run: ModularRun<'a>) -> Self {
        Self { name, run, bias: 1, check: None }
    }

    /// `primes` must be distinct, above 2^30 and without end.
    pub fn lift(
        &self,
        ring: PolyRing<'_, Rationals>,
        inputs: &Lists<Rationals>,
        primes: &mut dyn Iterator<Item = u32>,
        context: &Context,
    ) -> Result<Lists<Rationals>> {
        match self.lift_or_stop(ring, inputs, primes, false, context)? {
            Lifted::Answer(answer) => Ok(answer),
            Lifted::Images(_) => unreachable!("only a lift that may stop gives images"),
        }
    }

    /// If it `may_stop`, it does so once enough full runs agree on the leading monomials, unless they suffice for a lift.
    pub fn lift_or_stop(
        &self,
        ring: PolyRing<'_, Rationals>,
        inputs: &Lists<Rationals>,
        primes: &mut dyn Iterator<Item = u32>,
        may_stop: bool,
        context: &Context,
    ) -> Result<Lifted<Lists<Rationals>>> {
        let Self { name, run, bias, check } = *self;
        let input_bits = bits_of_input(inputs);
        let mut evidence = Evidence::new(ring, may_stop);
        let (mut heavy, mut width, mut next_attempt) = (false, 1, Instant::now());
        let mut checkpoint =
            context.checkpoints().and_then(|_| Checkpoint::open(ring, name, inputs, context));
        let (begun, mut primes_done) = (Instant::now(), 0);
        // Questions about other polynomials will be put to the images, so there is room for their coefficients too.
        let enough = agreements_needed(input_bits.saturating_mul(2).saturating_add(QUESTION_BITS), bias);
        let mut kept: Vec<(SmallPrime, Lists<SmallPrime>)> = Vec::new();
        // An answer that a check confirms needs no more full runs.
        let full_runs = if may_stop { enough } else { agreements_needed(input_bits, bias) };
        let (mut supply, companions) =
            (Supply::new(ring, inputs), if check.is_some() { 0 } else { full_runs - 1 });
        loop {
            if let Some(checkpoint) = checkpoint.as_mut().filter(|_| evidence.candidate.is_none()) {
                checkpoint.take_new(|field, image| {
                    primes_done += 1;
                    context.phase("reading the checkpoint").primes = Some(primes_done);
                    evidence.add_stored(field, image, context)
                })?;
            }
            match (evidence.candidate, evidence.largest_group()) {
                (Some(Candidate { group, fresh_primes: 0, full_runs: 0 }), _) => {
                    (evidence.traces, evidence.whole, context.progress().primes) = (None, None, None);
                    return evidence.groups.swap_remove(group).into_answer(context).map(Lifted::Answer);
                }
                (None, Some(group)) if may_stop || Instant::now() >= next_attempt => {
                    let images = &mut evidence.groups[group];
                    match images.lift(checkpoint.as_mut(), context)? {
                        Ok(_) if let Some(check) = check => {
                            let answer = evidence.groups.swap_remove(group).into_answer(context)?;
                            if check(&answer)? {
                                context.progress().primes = None;
                                return Ok(Lifted::Answer(answer));
                            }
                            checkpoint.iter_mut().for_each(Checkpoint::discard);
                        }
                        Ok(agreeing) => {
                            // A lift that leaves its margin has one prime agreeing already.
                            let fresh_primes =
                                agreements_needed(input_bits.saturating_add(images.bits()), bias) - 1;
                            let full_runs = agreements_needed(input_bits, bias).saturating_sub(agreeing);
                            evidence.candidate = Some(Candidate { group, fresh_primes, full_runs });
                        }
                        Err(_)
                            if may_stop
                                && kept.iter().filter(|(_, image)| images.accepts(image)).count()
                                    >= enough =>
                        {
                            kept.retain(|(_, image)| images.accepts(image));
                            context.progress().primes = None;
                            return Ok(Lifted::Images(kept));
                        }
                        // Attempts that fail take at most a ninth of the time.
                        Err(wasted) => next_attempt = Instant::now() + 8 * wasted,
                    }
                }
                _ => {}
            }
            let threads = if heavy { context.threads() } else { 1 };
            let is_free = |&prime: &u32| {
                checkpoint
                    .as_mut()
                    .is_none_or(|checkpoint| checkpoint.claim(prime, evidence.candidate.is_some()))
            };
            let free_primes = &mut (&mut *primes).filter(is_free);
            let roles = match evidence.full_runs {
                0 => vec![Role::Leading(companions)],
                _ => evidence.plan(width * threads, threads, supply.companions()),
            };
            let (is_leading, replaying) =
                (evidence.full_runs == 0, roles.iter().all(|&role| role == Role::Replay));
            if let Some(traces) =
                evidence.traces.as_ref().filter(|_| replaying && evidence.candidate.is_none())
            {
                supply.work_ahead(traces, free_primes, threads, context)?;
            }
            let (start, ahead) = (Instant::now(), supply.ahead());
            let next = |role: Role| {
                let traces = if role == Role::Replay { &evidence.traces } else { &evidence.whole };
                supply.next(role, traces.as_ref(), free_primes)
            };
            let count = if replaying && ahead > 0 { ahead } else { usize::MAX };
            let runs: Vec<_> = roles.into_iter().take(count).map(next).gather();
            let inner = if threads > 1 && runs.len() > 1 { context.serial() } else { context.clone() }
                .without_checkpoints();
            let images = context.map(heavy, runs, |(Drawn { field, inputs, .. }, tracer)| {
                let ring = PolyRing { field: &field, order: ring.order, variables: ring.variables };
                let image = inputs
                    .map(|inputs| run(ring, &inputs, &Job { context: &inner, tracer: tracer.as_deref() }));
                Ok(image.transpose()?.flatten().map(|image| (field, image, tracer)))
            })?;
            if replaying && ahead == 0 {
                supply.after_replays(images.len(), start.elapsed());
            }
            heavy |= begun.elapsed() > HEAVY;
            primes_done += images.len();
            context.phase("lifting").primes = Some(primes_done);
            // Quick replays go in batches, which may overshoot by a small share of the time so far.
            if replaying && start.elapsed() < (begun.elapsed() / 64).min(20 * HEAVY) {
                width = (2 * width).min(WIDEST_BATCH);
            }
            for (field, image, tracer) in images.into_iter().flatten() {
                tracer.iter().filter(|_| is_leading).for_each(|tracer| supply.after_leading(tracer));
                let misled = evidence.add(field, &image, tracer.as_deref(), context)?;
                if let Some(checkpoint) = &mut checkpoint {
                    if misled {
                        checkpoint.discard();
                    }
                    checkpoint.keep(field, &image);
                }
                kept.extend(may_stop.then_some((field, image)));
            }
            checkpoint.iter_mut().for_each(Checkpoint::flush_if_due);
        }
    }
}
