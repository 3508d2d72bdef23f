//! Gives each run of a lift its prime and its tracer. Work that is cheaper for several primes together is done ahead.
//!
//! A prime that was drawn gets its run even if that work failed for it. So those that disagree are not passed over.

use super::Lists;
use crate::algebra::groebner::f4::{Extent, Instance, Prepared, Tracer, Traces};
use crate::algebra::number::{Domain, LANES, Rationals, SmallPrime};
use crate::algebra::sparse::PolyRing;
use crate::error::Result;
use crate::runtime::{Context, Gather};
use std::collections::VecDeque;
use std::sync::Arc;
use std::time::{Duration, Instant};

/// With small coefficients so many replays end the lift, and lanes would go to waste.
const REPLAYS_BEFORE_LANES: usize = 3;
/// A busy machine may hold up the lanes for so long, which says nothing against lanes.
const HELD_UP: Duration = Duration::from_millis(30);

/// What a run is for.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Role {
    /// The first, with so many companions.
    Leading(usize),
    /// A full run that records its useful rows.
    Tracing,
    Full,
    Replay,
}

pub struct Drawn {
    pub field: SmallPrime,
    /// `None` if the prime is to be passed over.
    pub inputs: Option<Lists<SmallPrime>>,
    prepared: Option<Prepared>,
}

pub struct Supply<'a> {
    ring: PolyRing<'a, Rationals>,
    inputs: &'a Lists<Rationals>,
    /// For full runs.
    companions: VecDeque<Drawn>,
    /// For replays.
    ahead: VecDeque<Drawn>,
    /// How many replays have run alone, and how long that took.
    alone: (usize, Duration),
    /// The same for those in lanes.
    in_lanes: (usize, Duration),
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

impl Drawn {
    fn instance(&self) -> Option<Instance> {
        let inputs = self.inputs.as_ref()?.iter().flatten().filter(|f| !f.is_zero()).cloned().gather();
        Some(Instance { field: self.field, inputs })
    }
}

fn hand_out<'d>(prepared: Vec<Prepared>, mut drawn: impl Iterator<Item = &'d mut Drawn>) {
    for prepared in prepared {
        if let Some(owner) = drawn.find(|drawn| drawn.field == prepared.instance.field) {
            owner.prepared = Some(prepared);
        }
    }
}

impl<'a> Supply<'a> {
    pub fn new(ring: PolyRing<'a, Rationals>, inputs: &'a Lists<Rationals>) -> Self {
        let (companions, ahead) = (VecDeque::new(), VecDeque::new());
        Self { ring, inputs, companions, ahead, alone: (0, Duration::ZERO), in_lanes: (0, Duration::ZERO) }
    }

    fn draw(&self, prime: u32) -> Drawn {
        let (field, PolyRing { order, variables, .. }) = (SmallPrime::new(prime), self.ring);
        Drawn {
            field,
            inputs: reduce_inputs(PolyRing { field: &field, order, variables }, self.inputs),
            prepared: None,
        }
    }

    /// The companions whose runs are still to come.
    pub fn companions(&self) -> usize {
        self.companions.len()
    }

    /// The replays whose first call is done.
    pub fn ahead(&self) -> usize {
        self.ahead.len()
    }

    pub fn after_leading(&mut self, tracer: &Tracer) {
        hand_out(tracer.take_prepared(), self.companions.iter_mut());
    }

    /// Notes the time of replays that ran alone.
    pub fn after_replays(&mut self, count: usize, time: Duration) {
        self.alone = (self.alone.0 + count, self.alone.1 + time);
    }

    fn lanes_lose(&self) -> bool {
        let as_alone = self.alone.1.mul_f64(self.in_lanes.0 as f64 / self.alone.0.max(1) as f64);
        self.in_lanes.1 > as_alone + HELD_UP
    }

    /// Replays in lanes, a batch for each thread, unless that has proved slower than one prime at a time.
    pub fn work_ahead(
        &mut self,
        traces: &Traces,
        primes: &mut dyn Iterator<Item = u32>,
        threads: usize,
        context: &Context,
    ) -> Result<()> {
        if !self.ahead.is_empty()
            || self.lanes_lose()
            || self.alone.0 < REPLAYS_BEFORE_LANES
            || !traces.can_prepare(threads)
        {
            return Ok(());
        }
        let (start, primes) = (Instant::now(), primes.take(threads * LANES).gather::<Vec<_>>());
        let batches = context.map(true, primes.chunks(LANES), |primes| {
            let mut drawn: Vec<_> = primes.iter().map(|&prime| self.draw(prime)).gather();
            let prepared = traces.prepare(drawn.iter().filter_map(Drawn::instance).gather(), context)?;
            hand_out(prepared, drawn.iter_mut());
            Ok(drawn)
        })?;
        self.ahead.extend(batches.into_iter().flatten());
        let served = self.ahead.iter().filter(|drawn| drawn.prepared.is_some()).count();
        self.in_lanes = (self.in_lanes.0 + served, self.in_lanes.1 + start.elapsed());
        Ok(())
    }

    /// `traces` are those that a run of this role replays, if any.
    pub fn next(
        &mut self,
        role: Role,
        traces: Option<&Traces>,
        primes: &mut dyn Iterator<Item = u32>,
    ) -> (Drawn, Option<Arc<Tracer>>) {
        let waiting = match role {
            Role::Full => self.companions.pop_front(),
            Role::Replay => self.ahead.pop_front(),
            Role::Leading(_) | Role::Tracing => None,
        };
        let mut drawn = waiting.unwrap_or_else(|| self.draw(primes.next().expect("the primes have no end")));
        let tracer = match (role, drawn.prepared.take()) {
            (Role::Leading(companions), _) => {
                if drawn.inputs.is_some() {
                    self.companions = primes.take(companions).map(|prime| self.draw(prime)).collect();
                }
                let instances = std::iter::once(&drawn).chain(&self.companions).filter_map(Drawn::instance);
                Some(Tracer::leading(Extent::Whole, instances.gather()))
            }
            (Role::Tracing, _) => {
                self.ahead.clear();
                Some(Tracer::leading(Extent::Useful, drawn.instance().into_iter().gather()))
            }
            (Role::Full, Some(prepared)) => Some(Tracer::of_companion(prepared)),
            (_, prepared) => traces.map(|traces| Tracer::replaying_after(prepared, traces)),
        };
        (drawn, tracer)
    }
}
