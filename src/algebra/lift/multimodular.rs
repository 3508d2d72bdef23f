//! Computations over QQ, run modulo many primes and lifted (Arnold, 2003).
//!
//! The first two primes get full runs. If they are not enough, one more run is traced for its useful
//! rows, and the rest replay those. Any prime can be unlucky, that of the trace included. So images
//! are grouped by their leading monomials, the largest group is lifted, and the answer stands only
//! when enough full runs agree with it and enough fresh primes confirm it. `docs/guarantees.md` has
//! the chance of error. An image from a checkpoint counts as no more than a replay.

use super::Lists;
use super::checkpoint::Checkpoint;
use super::images::{Images, Verdict};
use crate::algebra::groebner::Job;
use crate::algebra::groebner::f4::{Extent, Tracer, Traces};
use crate::algebra::number::primes::random_prime;
use crate::algebra::number::{Domain, Rationals, SmallPrime};
use crate::algebra::sparse::PolyRing;
use crate::error::Result;
use crate::runtime::{Context, Gather};
use rustc_hash::FxHashSet;
use std::sync::Arc;
use std::time::{Duration, Instant};

/// The number of primes between 2^30 and 2^31, rounded down.
const PRIMES_IN_RANGE: f64 = 5e7;
/// For the smallest coefficients these are enough, and a trace would not repay its making.
const RUNS_BEFORE_TRACING: usize = 2;
const RUNS_BESIDE_TRACING: usize = 3;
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

/// `None` if the prime divides a denominator or a leading coefficient.
pub fn reduce_inputs(ring: PolyRing<'_, SmallPrime>, inputs: &Lists<Rationals>) -> Option<Lists<SmallPrime>> {
    let reduce = |f| {
        let image = ring.map_coefficients(f, |q| ring.field.rational(q))?;
        let keeps_lead = image.monomials().next() == f.monomials().next();
        keeps_lead.then_some(image)
    };
    inputs.iter().map(|list| list.iter().map(reduce).gather()).gather()
}

/// A lifted answer, and what it still lacks.
#[derive(Clone, Copy)]
struct Candidate {
    group: usize,
    fresh_primes: usize,
    full_runs: usize,
}

/// What has been gathered so far.
struct Evidence<'a> {
    ring: PolyRing<'a, Rationals>,
    groups: Vec<Images<'a>>,
    candidate: Option<Candidate>,
    traces: Option<Traces>,
    /// The first run, whose replays count as full runs.
    whole: Option<Traces>,
    /// Replays in a row that left the trace.
    divergences: usize,
    full_runs: usize,
    only_full_runs: bool,
}

impl Evidence<'_> {
    fn largest_group(&self) -> Option<usize> {
        (0..self.groups.len()).max_by_key(|&group| self.groups[group].count())
    }

    /// The tracer, or none for a full run, of each run in the next batch of about `width`.
    fn plan(&self, width: usize, threads: usize) -> Vec<Option<Arc<Tracer>>> {
        let (count, full) = match self.candidate {
            Some(Candidate { fresh_primes, full_runs, .. }) => (fresh_primes.max(full_runs), full_runs),
            None if self.traces.is_some() => (width, 0),
            // Recording takes as long as several full runs, which will be needed anyway.
            None if threads > 1 && self.full_runs == 1 && !self.only_full_runs => {
                (threads.max(RUNS_BESIDE_TRACING + 1), 0)
            }
            None => (threads, 0),
        };
        let tracer = |run: usize| match &self.traces {
            Some(traces) if run >= full => Some(Tracer::replaying(traces)),
            None if self.full_runs == 0 => Some(Tracer::recording(Extent::Whole)),
            None if self.candidate.is_none()
                && !self.only_full_runs
                && run == 0
                && self.full_runs + count > RUNS_BEFORE_TRACING =>
            {
                Some(Tracer::recording(Extent::Useful))
            }
            _ => self.whole.as_ref().map(Tracer::replaying),
        };
        (0..count).map(tracer).gather()
    }

    fn group_of(&mut self, image: &Lists<SmallPrime>) -> usize {
        self.groups.iter().position(|group| group.accepts(image)).unwrap_or_else(|| {
            self.groups.push(Images::like(image, self.ring.order));
            self.groups.len() - 1
        })
    }

    /// Only while there is no candidate, which must be confirmed by work that is done here.
    fn add_stored(&mut self, field: SmallPrime, image: &Lists<SmallPrime>, context: &Context) -> Result<()> {
        context.check()?;
        let group = self.group_of(image);
        if self.groups[group].add(field, image, false, false, context)? == Verdict::Refutes {
            self.groups.swap_remove(group);
        }
        Ok(())
    }

    /// Tells whether the image showed earlier ones to be misleading.
    fn add(
        &mut self,
        field: SmallPrime,
        image: &Lists<SmallPrime>,
        tracer: Option<&Tracer>,
        context: &Context,
    ) -> Result<bool> {
        let partial = tracer.filter(|tracer| tracer.is_partial());
        let full = !matches!(partial, Some(Tracer::Replaying { .. }));
        let group = self.group_of(image);
        let verdict = self.groups[group].add(field, image, full, self.candidate.is_some(), context)?;
        self.full_runs += usize::from(full);
        // A coefficient that vanished at the prime of the trace makes every replay leave it.
        self.divergences = if partial.is_some_and(Tracer::diverged) { self.divergences + 1 } else { 0 };
        self.whole =
            self.whole.take().or_else(|| tracer.filter(|_| partial.is_none()).and_then(Tracer::traces));
        self.traces =
            partial.and_then(Tracer::traces).or(self.traces.take()).filter(|_| self.divergences < 2);
        let misleading = match &mut self.candidate {
            Some(candidate) if candidate.group == group && verdict == Verdict::Confirms => {
                candidate.fresh_primes = candidate.fresh_primes.saturating_sub(1);
                candidate.full_runs = candidate.full_runs.saturating_sub(usize::from(full));
                return Ok(false);
            }
            _ if verdict == Verdict::Refutes => Some(group),
            // Replays of an unlucky trace agree with each other, and would outvote the truth forever.
            Some(candidate) => {
                Some(candidate.group).filter(|&group| full && self.groups[group].has_replays())
            }
            None => None,
        };
        self.candidate = None;
        if let Some(group) = misleading {
            self.groups.swap_remove(group);
            self.traces = None;
        }
        Ok(misleading.is_some())
    }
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
        let mut evidence = Evidence {
            ring,
            groups: Vec::new(),
            candidate: None,
            traces: None,
            whole: None,
            divergences: 0,
            full_runs: 0,
            only_full_runs: may_stop,
        };
        let (mut heavy, mut width, mut next_attempt) = (false, 1, Instant::now());
        let mut checkpoint =
            context.checkpoints().and_then(|_| Checkpoint::open(ring, name, inputs, context));
        let (begun, mut primes_done) = (Instant::now(), 0);
        // Questions about other polynomials will be put to the images, so there is room for their coefficients too.
        let enough = agreements_needed(input_bits.saturating_mul(2).saturating_add(QUESTION_BITS), bias);
        let mut kept: Vec<(SmallPrime, Lists<SmallPrime>)> = Vec::new();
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
            let runs: Vec<_> = evidence
                .plan(width * threads, threads)
                .into_iter()
                .zip((&mut *primes).filter(is_free).map(SmallPrime::new))
                .gather();
            let inner = if threads > 1 && runs.len() > 1 { context.serial() } else { context.clone() }
                .without_checkpoints();
            let (start, replaying) = (Instant::now(), evidence.traces.is_some());
            let images = context.map(heavy, runs, |(tracer, field)| {
                let ring = PolyRing { field: &field, order: ring.order, variables: ring.variables };
                let image = reduce_inputs(ring, inputs)
                    .map(|inputs| run(ring, &inputs, &Job { context: &inner, tracer: tracer.as_deref() }));
                Ok(image.transpose()?.flatten().map(|image| (field, image, tracer)))
            })?;
            heavy |= begun.elapsed() > HEAVY;
            primes_done += images.len();
            context.phase("lifting").primes = Some(primes_done);
            // Quick replays go in batches, which may overshoot by a small share of the time so far.
            if replaying && start.elapsed() < (begun.elapsed() / 64).min(20 * HEAVY) {
                width *= 2;
            }
            for (field, image, tracer) in images.into_iter().flatten() {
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
