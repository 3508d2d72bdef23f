//! Straight-line programs over a field, which run on many inputs at once: one in each lane of a vector.

use crate::algebra::number::{DenseField, LANES, Lanes};
use crate::error::Result;
use crate::runtime::{Context, Gather};

/// The place of a value.
pub type Slot = u32;

pub const ZERO: Slot = 0;
pub const ONE: Slot = 1;
/// The inputs follow the constants.
pub const FIRST_INPUT: Slot = 2;

/// A longer program would run from memory and not from the caches, and hardly beat the matrices it came from.
/// Each product counts as one element.
const MOST_PRODUCT_BYTES: usize = 16 << 20;

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Operation {
    /// Of the products of pairs.
    Sum,
    NegatedSum,
    /// Of that sum.
    Inverse,
}

struct Step {
    operation: Operation,
    target: Slot,
    /// Where its pairs end.
    end: usize,
}

/// What code that writes a program sees of it, whatever the field.
pub trait Builder {
    /// The slot of the result, which is [`ZERO`] if that vanishes identically. `None` if the program gets too
    /// long or inverts zero, or if the work is cancelled.
    fn step(&mut self, operation: Operation, pairs: &[[Slot; 2]]) -> Option<Slot>;
}

pub struct Program {
    steps: Vec<Step>,
    pairs: Vec<[Slot; 2]>,
    outputs: Vec<Slot>,
    slots: usize,
}

/// The values in the slots.
pub struct Memory<'a, F: DenseField> {
    field: &'a F,
    context: &'a Context,
    values: Vec<Lanes<F::Element>>,
    /// The number of lanes in use.
    used: usize,
    /// The lanes in which zero was inverted.
    failed: [bool; LANES],
}

impl<'a, F: DenseField> Memory<'a, F> {
    /// The inputs are the coordinates of up to [`LANES`] points, and then constants that all share.
    pub fn new(
        field: &'a F,
        context: &'a Context,
        points: &[Vec<F::Element>],
        constants: &[F::Element],
    ) -> Self {
        let (used, shared) = (points.len(), |a: &F::Element| std::array::from_fn(|_| a.clone()));
        let mut values = vec![shared(&field.zero()), shared(&field.one())];
        let coordinate = |at: usize| std::array::from_fn(|lane| points[lane.min(used - 1)][at].clone());
        values.extend((0..points[0].len()).map(coordinate).chain(constants.iter().map(shared)));
        Self { field, context, values, used, failed: [false; LANES] }
    }

    /// By Montgomery's trick, one inversion serves all lanes.
    fn invert(&mut self, lanes: &mut Lanes<F::Element>) {
        let (field, mut product, mut before) = (self.field, self.field.one(), lanes.clone());
        for lane in 0..self.used {
            if field.is_zero(&lanes[lane]) {
                (self.failed[lane], lanes[lane]) = (true, field.one());
            }
            before[lane] = product;
            product = field.mul(&before[lane], &lanes[lane]);
        }
        let mut inverse = field.inverse(&product);
        for lane in (0..self.used).rev() {
            (lanes[lane], inverse) = (field.mul(&inverse, &before[lane]), field.mul(&inverse, &lanes[lane]));
        }
    }

    #[inline]
    fn result(&mut self, operation: Operation, pairs: &[[Slot; 2]]) -> Lanes<F::Element> {
        let mut sum = self.field.sum_of_products(&self.values, pairs, self.used, self.context.instructions());
        match operation {
            Operation::Sum => {}
            Operation::NegatedSum => sum.iter_mut().for_each(|a| *a = self.field.neg(a)),
            Operation::Inverse => self.invert(&mut sum),
        }
        sum
    }

    /// The outputs for each point, or `None` where zero was inverted.
    pub fn run(mut self, program: &Program) -> Result<Vec<Option<Vec<F::Element>>>> {
        self.values.resize(program.slots, self.values[ZERO as usize].clone());
        let mut start = 0;
        for step in &program.steps {
            self.context.check()?;
            self.values[step.target as usize] = self.result(step.operation, &program.pairs[start..step.end]);
            start = step.end;
        }
        let outputs: Vec<_> =
            program.outputs.iter().map(|&slot| self.values[slot as usize].clone()).collect();
        let of_lane = |lane: usize| outputs.iter().map(|lanes| lanes[lane].clone()).collect();
        Ok((0..self.used).map(|lane| (!self.failed[lane]).then(|| of_lane(lane))).gather())
    }
}

/// Runs a program at random points as it is written. What vanishes at them all is taken to vanish identically.
pub struct Recorder<'a, F: DenseField> {
    memory: Memory<'a, F>,
    /// Each step has a slot of its own.
    program: Program,
}

impl<'a, F: DenseField> Recorder<'a, F> {
    pub fn new(memory: Memory<'a, F>) -> Self {
        let slots = memory.values.len();
        Self { memory, program: Program { steps: Vec::new(), pairs: Vec::new(), outputs: Vec::new(), slots } }
    }

    /// The program, and its outputs at the first point.
    pub fn finish(self, outputs: Vec<Slot>) -> (Program, Vec<F::Element>) {
        let values = outputs.iter().map(|&slot| self.memory.values[slot as usize][0].clone()).collect();
        (Program { outputs, ..self.program }.compacted(), values)
    }
}

impl<F: DenseField> Builder for Recorder<'_, F> {
    fn step(&mut self, operation: Operation, pairs: &[[Slot; 2]]) -> Option<Slot> {
        match (operation, pairs) {
            (Operation::Sum, &[[slot, ONE] | [ONE, slot]]) => return Some(slot),
            (Operation::Inverse, [[ONE, ONE]]) => return Some(ONE),
            _ => {}
        }
        let (memory, program) = (&mut self.memory, &mut self.program);
        let result = memory.result(operation, pairs);
        let is_long = program.pairs.len() * size_of::<F::Element>() > MOST_PRODUCT_BYTES;
        if memory.failed[0] || is_long || memory.context.check().is_err() {
            return None;
        }
        if result[..memory.used]
            .iter()
            .zip(memory.failed)
            .all(|(a, failed)| failed || memory.field.is_zero(a))
        {
            return Some(ZERO);
        }
        let target = memory.values.len() as Slot;
        memory.values.push(result);
        program.pairs.extend(pairs.iter().filter(|pair| !pair.contains(&ZERO)));
        program.steps.push(Step { operation, target, end: program.pairs.len() });
        Some(target)
    }
}

impl Program {
    /// Without the steps that no output needs, and with slots used again, so that they stay in the cache.
    fn compacted(self) -> Self {
        const UNREAD: usize = usize::MAX;
        let (fixed, count) = (self.slots, self.steps.len());
        let pairs_of = |index: usize| {
            &self.pairs
                [index.checked_sub(1).map_or(0, |before| self.steps[before].end)..self.steps[index].end]
        };
        let mut last_reader = vec![UNREAD; fixed + count];
        self.outputs.iter().for_each(|&slot| last_reader[slot as usize] = count);
        for index in (0..count).rev() {
            if last_reader[fixed + index] == UNREAD {
                continue;
            }
            for &slot in pairs_of(index).as_flattened() {
                if last_reader[slot as usize] == UNREAD {
                    last_reader[slot as usize] = index;
                }
            }
        }
        let (mut places, mut free): (Vec<Slot>, _) = ((0..(fixed + count) as Slot).collect(), Vec::new());
        let mut compact = Self { steps: Vec::new(), pairs: Vec::new(), outputs: Vec::new(), slots: fixed };
        for (index, step) in self.steps.iter().enumerate() {
            if last_reader[fixed + index] == UNREAD {
                continue;
            }
            compact.pairs.extend(pairs_of(index).iter().map(|pair| pair.map(|slot| places[slot as usize])));
            for &slot in pairs_of(index).as_flattened() {
                if slot >= FIRST_INPUT && last_reader[slot as usize] == index {
                    last_reader[slot as usize] = count;
                    free.push(places[slot as usize]);
                }
            }
            let target = free.pop().unwrap_or(compact.slots as Slot);
            (places[fixed + index], compact.slots) = (target, compact.slots.max(target as usize + 1));
            compact.steps.push(Step { operation: step.operation, target, end: compact.pairs.len() });
        }
        compact.outputs = self.outputs.iter().map(|&slot| places[slot as usize]).collect();
        compact
    }

    pub fn products(&self) -> usize {
        self.pairs.len()
    }
}
