//! Records or replays all the calls of F4 in one computation.

use super::companions::Companion;
use super::matrix::Extent;
use super::prepared::{Instance, Prepared};
use super::steps::{Steps, monic_tail};
use crate::algebra::linalg::straight_line::{Builder, Slot};
use crate::algebra::linalg::{Eliminator, RowField};
use crate::algebra::monomial::Order;
use crate::algebra::number::{LANES, Lanes};
use crate::algebra::sparse::{Poly, PolyOver, PolyRing};
use crate::error::{Error, Result};
use crate::runtime::Context;
use std::sync::atomic::{AtomicBool, AtomicUsize, Ordering::Relaxed};
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};

/// The traces of all the calls of F4 in one computation, in the order of the calls.
#[derive(Clone)]
pub struct Traces(Arc<[Trace]>, Extent);

/// An argument of each call of F4 that is to be recorded or replayed.
pub enum Tracer {
    Recording(Mutex<Recording>),
    Replaying { traces: Traces, next: AtomicUsize, diverged: AtomicBool, prepared: Mutex<Option<Prepared>> },
}

pub struct Recording {
    traces: Vec<Trace>,
    extent: Extent,
    /// Until the first call: that of this computation, and then those of its companions.
    instances: Vec<Instance>,
    /// What the companions found.
    prepared: Vec<Prepared>,
}

/// A cell for each of so many terms takes 32 MiB, which two threads share.
const MOST_LANEWISE_TERMS: usize = 1 << 19;
/// A smaller basis is reduced before a second thread wakes.
const THREADED_TERMS: usize = 10_000;

fn locked<T>(mutex: &Mutex<T>) -> MutexGuard<'_, T> {
    mutex.lock().unwrap_or_else(PoisonError::into_inner)
}

pub struct Trace {
    order: Order,
    inputs: Vec<Poly<()>>,
    ending: Ending,
    /// Whether the call was the first, and on the inputs of the computation.
    is_direct: bool,
}

enum Ending {
    Answer(Steps),
    /// The work limit was reached.
    GaveUp,
    /// There was nothing worth recording.
    Untraced,
    /// No call, but a race. The calls of its winner follow.
    Winner(usize),
}

impl Trace {
    fn fits<'a, E: 'a>(&self, order: &Order, inputs: impl ExactSizeIterator<Item = &'a Poly<E>>) -> bool {
        self.order == *order
            && self.inputs.len() == inputs.len()
            && self.inputs.iter().zip(inputs).all(|(recorded, f)| recorded.same_monomials(f))
    }
}

impl Traces {
    fn direct_call(&self) -> Option<(&Trace, &Steps)> {
        match self.0.first()? {
            trace @ Trace { is_direct: true, ending: Ending::Answer(steps), .. } => Some((trace, steps)),
            _ => None,
        }
    }

    pub fn can_prepare(&self, threads: usize) -> bool {
        self.direct_call().is_some_and(|(_, steps)| threads.min(2) * steps.terms() <= MOST_LANEWISE_TERMS)
    }

    /// Replays the first call for up to [`LANES`] instances at once. Those that leave the trace are left out.
    pub fn prepare(&self, mut instances: Vec<Instance>, context: &Context) -> Result<Vec<Prepared>> {
        let Some((trace, steps)) = self.direct_call() else { return Ok(Vec::new()) };
        instances.retain(|instance| instance.has_monomials_of(&trace.inputs));
        if instances.is_empty() {
            return Ok(Vec::new());
        }
        debug_assert!(instances.len() <= LANES);
        let lanes: Lanes<_> = std::array::from_fn(|lane| &instances[lane % instances.len()]);
        let values =
            steps.replay_lanewise(&lanes.map(|of| of.field), lanes.map(|of| &of.inputs[..]), context)?;
        let prepared = |(instance, values): (Instance, Option<_>)| {
            Some(Prepared {
                instance,
                order: trace.order.clone(),
                outputs: steps.outputs.clone(),
                values: values?,
            })
        };
        Ok(instances.into_iter().zip(values).filter_map(prepared).collect())
    }

    /// Writes the replay as a program, if the computation is one call of F4 that takes polynomials with the monomials
    /// of `inputs` to the `answer`. Gives the coefficients of that, but the leading ones.
    pub fn write(
        &self,
        inputs: &[Poly<Slot>],
        answer: &[&Poly<()>],
        builder: &mut dyn Builder,
    ) -> Option<Vec<Slot>> {
        let [Trace { inputs: recorded, ending: Ending::Answer(steps), .. }] = &self.0[..] else {
            return None;
        };
        let (mut unused, mut ordered) = (Vec::from_iter(inputs), Vec::new());
        for shape in recorded {
            ordered.push(unused.remove(unused.iter().position(|f| f.same_monomials(shape))?).coefficients());
        }
        let place = |shape: &&Poly<()>| steps.outputs.iter().position(|f| f.same_monomials(shape));
        let places: Vec<usize> = answer.iter().map(place).collect::<Option<_>>()?;
        let tails = steps.write(&ordered, builder)?;
        Some(places.iter().flat_map(|&place| &tails[place]).copied().collect())
    }
}

impl Tracer {
    pub fn recording(extent: Extent) -> Arc<Self> {
        Self::leading(extent, Vec::new())
    }

    /// Records the computation on the first instance. If its first call is on those very inputs, the others go along as
    /// companions, and the trace is of the useful rows.
    pub fn leading(extent: Extent, instances: Vec<Instance>) -> Arc<Self> {
        Arc::new(Self::Recording(Mutex::new(Recording {
            traces: Vec::new(),
            extent,
            instances,
            prepared: Vec::new(),
        })))
    }

    pub fn replaying(traces: &Traces) -> Arc<Self> {
        Self::replaying_after(None, traces)
    }

    /// The first call may have its answer already.
    pub fn replaying_after(prepared: Option<Prepared>, traces: &Traces) -> Arc<Self> {
        Arc::new(Self::Replaying {
            traces: traces.clone(),
            next: AtomicUsize::new(0),
            diverged: AtomicBool::new(false),
            prepared: Mutex::new(prepared),
        })
    }

    /// For the full run of a companion, whose later calls are not traced.
    pub fn of_companion(prepared: Prepared) -> Arc<Self> {
        Self::replaying_after(Some(prepared), &Traces(Arc::default(), Extent::Whole))
    }

    /// What was recorded, if this is a recording.
    pub fn traces(&self) -> Option<Traces> {
        let Self::Recording(recording) = self else { return None };
        let mut recording = locked(recording);
        Some(Traces(std::mem::take(&mut recording.traces).into(), recording.extent))
    }

    /// The answers of the companions that kept step to the end.
    pub fn take_prepared(&self) -> Vec<Prepared> {
        let Self::Recording(recording) = self else { return Vec::new() };
        std::mem::take(&mut locked(recording).prepared)
    }

    /// For one way in a race, if this is a recording.
    pub fn branch(&self) -> Option<Arc<Self>> {
        let Self::Recording(recording) = self else { return None };
        Some(Self::recording(locked(recording).extent))
    }

    /// Records the way that won a race.
    pub fn adopt(&self, winner: usize, branch: &Self) {
        if let (Self::Recording(ours), Self::Recording(theirs)) = (self, branch) {
            let (ours, ending) = (&mut locked(ours).traces, Ending::Winner(winner));
            ours.push(Trace { order: Order::Grevlex, inputs: Vec::new(), ending, is_direct: false });
            ours.append(&mut locked(theirs).traces);
        }
    }

    /// In a replay, the way that won the race that comes next.
    pub fn winner(&self) -> Option<usize> {
        let Self::Replaying { traces, next, diverged, .. } = self else { return None };
        let ending = traces.0.get(next.fetch_add(1, Relaxed)).map(|trace| &trace.ending);
        let winner = if let Some(&Ending::Winner(winner)) = ending { Some(winner) } else { None };
        diverged.fetch_or(winner.is_none(), Relaxed);
        winner
    }

    /// Whether this makes or plays a trace that leaves rows out.
    pub fn is_partial(&self) -> bool {
        match self {
            Self::Recording(recording) => locked(recording).extent == Extent::Useful,
            Self::Replaying { traces, .. } => traces.1 == Extent::Useful,
        }
    }

    /// Whether the next call to replay had these inputs.
    pub fn expects<E>(&self, order: &Order, inputs: &[Poly<E>]) -> bool {
        let Self::Replaying { traces, next, prepared, .. } = self else { return false };
        locked(prepared)
            .as_ref()
            .is_some_and(|ready| ready.order == *order && ready.instance.has_monomials_of(inputs))
            || traces.0.get(next.load(Relaxed)).is_some_and(|trace| trace.fits(order, inputs.iter()))
    }

    /// Whether some call did not follow its trace.
    pub fn diverged(&self) -> bool {
        matches!(self, Self::Replaying { diverged, .. } if diverged.load(Relaxed))
    }
}

impl Recording {
    /// The empty steps of a call, and if it is a direct one the instances of its companions.
    fn start(
        &mut self,
        inputs: &[Poly<()>],
        is_call: &dyn Fn(&Instance) -> bool,
    ) -> (Steps, Option<Vec<Instance>>) {
        let mut instances = std::mem::take(&mut self.instances).into_iter();
        if !self.traces.is_empty() || !instances.next().is_some_and(|own| is_call(&own)) {
            return (Steps::new(self.extent), None);
        }
        let others: Vec<_> = instances.filter(|other| other.has_monomials_of(inputs)).collect();
        let companion = |Instance { field, inputs }: &Instance| Companion {
            field: *field,
            tails: inputs.iter().map(|f| monic_tail(f, field)).collect(),
        };
        self.extent = Extent::Useful;
        (
            Steps { companions: others.iter().map(companion).collect(), ..Steps::new(self.extent) },
            Some(others),
        )
    }

    /// Adds the trace of a call, and lets the companions finish.
    fn finish(
        &mut self,
        mut trace: Trace,
        mut steps: Steps,
        outputs: std::result::Result<Arc<[Poly<()>]>, &Error>,
        instances: Option<Vec<Instance>>,
        context: &Context,
    ) -> Result<()> {
        trace.is_direct = instances.is_some();
        match outputs {
            Ok(outputs) => {
                let (companions, serial) = (std::mem::take(&mut steps.companions), context.serial());
                let mut found = context.map(
                    steps.terms() > THREADED_TERMS,
                    companions,
                    |Companion { field, tails }| {
                        Ok((field, steps.last_values(&tails, &Eliminator::new(&field, &serial), &serial)?))
                    },
                )?;
                for instance in instances.into_iter().flatten() {
                    let own = found.iter_mut().find(|(field, _)| *field == instance.field);
                    let Some(values) = own.and_then(|(_, values)| values.take()) else { continue };
                    self.prepared.push(Prepared {
                        instance,
                        order: trace.order.clone(),
                        outputs: outputs.clone(),
                        values,
                    });
                }
                if steps.last.is_some() {
                    trace.ending = Ending::Answer(Steps { outputs, ..steps });
                }
            }
            Err(error) if *error == Error::WORK_LIMIT => trace.ending = Ending::GaveUp,
            Err(_) => {}
        }
        self.traces.push(trace);
        Ok(())
    }
}

/// Runs one call of F4 as the tracer asks. `run` fills in the steps, if it is given any.
pub fn traced<F: RowField>(
    ring: PolyRing<'_, F>,
    inputs: &[&PolyOver<F>],
    monic: usize,
    tracer: Option<&Tracer>,
    context: &Context,
    run: impl FnOnce(Option<&mut Steps>) -> Result<Vec<PolyOver<F>>>,
) -> Result<Vec<PolyOver<F>>> {
    match tracer {
        None => run(None),
        Some(Tracer::Recording(recording)) => {
            let shapes: Vec<_> = inputs.iter().map(|f| f.shape()).collect();
            // An attempt that may give up is not worth its companions.
            let may_lead = monic == inputs.len() && context.work_left().is_none();
            let (mut steps, companions) =
                locked(recording).start(&shapes, &|own| may_lead && own.is_call(ring.field, inputs));
            let result = run(Some(&mut steps));
            let outputs = result.as_ref().map(|outputs| outputs.iter().map(Poly::shape).collect());
            let trace = Trace {
                order: ring.order.clone(),
                inputs: shapes,
                ending: Ending::Untraced,
                is_direct: false,
            };
            locked(recording).finish(trace, steps, outputs, companions, context)?;
            result
        }
        Some(Tracer::Replaying { traces, next, diverged, prepared }) => {
            let prepared = locked(prepared).take().filter(|_| next.load(Relaxed) == 0);
            if let Some(answer) = prepared.and_then(|prepared| prepared.into_answer(ring, inputs)) {
                next.fetch_add(1, Relaxed);
                return Ok(answer);
            }
            let fits = |trace: &&Trace| trace.fits(ring.order, inputs.iter().copied());
            let replayed =
                match traces.0.get(next.fetch_add(1, Relaxed)).filter(fits).map(|trace| &trace.ending) {
                    Some(Ending::Answer(steps)) => steps.replay(inputs, monic, ring.field, context)?,
                    Some(Ending::GaveUp) if context.work_left().is_some() => return Err(Error::WORK_LIMIT),
                    Some(Ending::Untraced) => return run(None),
                    _ => None,
                };
            diverged.fetch_or(replayed.is_none(), Relaxed);
            replayed.map_or_else(|| run(None), Ok)
        }
    }
}
