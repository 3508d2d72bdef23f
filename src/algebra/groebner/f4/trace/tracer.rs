//! Records or replays all the calls of F4 in one computation.

use super::matrix::Extent;
use super::steps::Steps;
use crate::algebra::linalg::RowField;
use crate::algebra::linalg::straight_line::{Builder, Slot};
use crate::algebra::monomial::Order;
use crate::algebra::sparse::{Poly, PolyOver, PolyRing};
use crate::error::{Error, Result};
use crate::runtime::Context;
use std::sync::atomic::{AtomicBool, AtomicUsize, Ordering::Relaxed};
use std::sync::{Arc, Mutex, PoisonError};

/// The traces of all the calls of F4 in one computation, in the order of the calls.
#[derive(Clone)]
pub struct Traces(Arc<[Trace]>, Extent);

/// An argument of each call of F4 that is to be recorded or replayed.
pub enum Tracer {
    Recording(Mutex<Vec<Trace>>, Extent),
    Replaying { traces: Traces, next: AtomicUsize, diverged: AtomicBool },
}

pub struct Trace {
    order: Order,
    inputs: Vec<Poly<()>>,
    ending: Ending,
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
        Arc::new(Self::Recording(Mutex::default(), extent))
    }

    pub fn replaying(traces: &Traces) -> Arc<Self> {
        Arc::new(Self::Replaying {
            traces: traces.clone(),
            next: AtomicUsize::new(0),
            diverged: AtomicBool::new(false),
        })
    }

    /// What was recorded, if this is a recording.
    pub fn traces(&self) -> Option<Traces> {
        let Self::Recording(traces, extent) = self else { return None };
        Some(Traces(
            std::mem::take(&mut *traces.lock().unwrap_or_else(PoisonError::into_inner)).into(),
            *extent,
        ))
    }

    /// For one way in a race, if this is a recording.
    pub fn branch(&self) -> Option<Arc<Self>> {
        let Self::Recording(_, extent) = self else { return None };
        Some(Self::recording(*extent))
    }

    /// Records the way that won a race.
    pub fn adopt(&self, winner: usize, branch: &Self) {
        if let (Self::Recording(ours, _), Self::Recording(theirs, _)) = (self, branch) {
            let mut ours = ours.lock().unwrap_or_else(PoisonError::into_inner);
            ours.push(Trace { order: Order::Grevlex, inputs: Vec::new(), ending: Ending::Winner(winner) });
            ours.append(&mut theirs.lock().unwrap_or_else(PoisonError::into_inner));
        }
    }

    /// In a replay, the way that won the race that comes next.
    pub fn winner(&self) -> Option<usize> {
        let Self::Replaying { traces, next, diverged } = self else { return None };
        let ending = traces.0.get(next.fetch_add(1, Relaxed)).map(|trace| &trace.ending);
        let winner = if let Some(&Ending::Winner(winner)) = ending { Some(winner) } else { None };
        diverged.fetch_or(winner.is_none(), Relaxed);
        winner
    }

    /// Whether this makes or plays a trace that leaves rows out.
    pub fn is_partial(&self) -> bool {
        matches!(
            self,
            Self::Recording(_, Extent::Useful) | Self::Replaying { traces: Traces(_, Extent::Useful), .. }
        )
    }

    /// Whether the next call to replay had these inputs.
    pub fn expects<E>(&self, order: &Order, inputs: &[Poly<E>]) -> bool {
        let Self::Replaying { traces, next, .. } = self else { return false };
        traces.0.get(next.load(Relaxed)).is_some_and(|trace| trace.fits(order, inputs.iter()))
    }

    /// Whether some call did not follow its trace.
    pub fn diverged(&self) -> bool {
        matches!(self, Self::Replaying { diverged, .. } if diverged.load(Relaxed))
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
        Some(Tracer::Recording(traces, extent)) => {
            let mut steps = Steps::new(*extent);
            let result = run(Some(&mut steps));
            let ending = match &result {
                Ok(outputs) if steps.last.is_some() => {
                    Ending::Answer(Steps { outputs: outputs.iter().map(Poly::shape).collect(), ..steps })
                }
                Err(error) if *error == Error::WORK_LIMIT => Ending::GaveUp,
                _ => Ending::Untraced,
            };
            let trace = Trace {
                order: ring.order.clone(),
                inputs: inputs.iter().map(|f| f.shape()).collect(),
                ending,
            };
            traces.lock().unwrap_or_else(PoisonError::into_inner).push(trace);
            result
        }
        Some(Tracer::Replaying { traces, next, diverged }) => {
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
