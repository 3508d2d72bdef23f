//! What the primes so far say of an answer, and which runs should come next.

use super::Lists;
use super::images::{Images, Verdict};
use super::supply::Role;
use crate::algebra::groebner::f4::{Tracer, Traces};
use crate::algebra::number::{Rationals, SmallPrime};
use crate::algebra::sparse::PolyRing;
use crate::error::Result;
use crate::runtime::{Context, Gather};

/// For the smallest coefficients these are enough, and a trace would not repay its making.
const RUNS_BEFORE_TRACING: usize = 2;
const RUNS_BESIDE_TRACING: usize = 3;

/// A lifted answer, and what it still lacks.
#[derive(Clone, Copy)]
pub struct Candidate {
    pub group: usize,
    pub fresh_primes: usize,
    pub full_runs: usize,
}

/// What has been gathered so far.
pub struct Evidence<'a> {
    ring: PolyRing<'a, Rationals>,
    pub groups: Vec<Images<'a>>,
    pub candidate: Option<Candidate>,
    pub traces: Option<Traces>,
    /// The first run, whose replays count as full runs.
    pub whole: Option<Traces>,
    /// Replays in a row that left the trace.
    divergences: usize,
    pub full_runs: usize,
    only_full_runs: bool,
}

impl<'a> Evidence<'a> {
    pub fn new(ring: PolyRing<'a, Rationals>, only_full_runs: bool) -> Self {
        let (groups, traces, whole) = (Vec::new(), None, None);
        Self { ring, groups, candidate: None, traces, whole, divergences: 0, full_runs: 0, only_full_runs }
    }

    pub fn largest_group(&self) -> Option<usize> {
        (0..self.groups.len()).max_by_key(|&group| self.groups[group].count())
    }

    /// The runs in the next batch, of about `width`. So many companions are `waiting` for theirs.
    pub fn plan(&self, width: usize, threads: usize, waiting: usize) -> Vec<Role> {
        let later = if self.traces.is_some() { Role::Replay } else { Role::Full };
        match self.candidate {
            Some(Candidate { fresh_primes, full_runs, .. }) => {
                let role = |run: usize| if run < full_runs.max(waiting) { Role::Full } else { later };
                (0..fresh_primes.max(full_runs)).map(role).gather()
            }
            None if self.traces.is_some() && waiting > 0 => vec![Role::Full; waiting.min(threads)],
            None if self.traces.is_some() => vec![Role::Replay; width],
            None => {
                // Recording takes as long as several full runs, which will be needed anyway.
                let is_second = threads > 1 && self.full_runs == 1 && !self.only_full_runs;
                let mut roles =
                    vec![Role::Full; if is_second { threads.max(RUNS_BESIDE_TRACING + 1) } else { threads }];
                if !self.only_full_runs && self.full_runs + roles.len() > RUNS_BEFORE_TRACING {
                    roles[0] = Role::Tracing;
                }
                roles
            }
        }
    }

    fn group_of(&mut self, image: &Lists<SmallPrime>) -> usize {
        self.groups.iter().position(|group| group.accepts(image)).unwrap_or_else(|| {
            self.groups.push(Images::like(image, self.ring.order));
            self.groups.len() - 1
        })
    }

    /// Only while there is no candidate, which must be confirmed by work that is done here.
    pub fn add_stored(
        &mut self,
        field: SmallPrime,
        image: &Lists<SmallPrime>,
        context: &Context,
    ) -> Result<()> {
        context.check()?;
        let group = self.group_of(image);
        if self.groups[group].add(field, image, false, false, context)? == Verdict::Refutes {
            self.groups.swap_remove(group);
        }
        Ok(())
    }

    /// Tells whether the image showed earlier ones to be misleading.
    pub fn add(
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
        self.traces = partial
            .and_then(Tracer::traces)
            .or(self.traces.take())
            .filter(|_| self.divergences < 2 && !self.only_full_runs);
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
