//! Long products of polynomials over the integers: by transforms if they are dense, and else cell by cell.

use super::cells::{Cells, Limbs, Terms, product_cost};
use super::layout::{Bounds, Coordinates, Layout};
use super::merge::{Merge, Pair};
use crate::algebra::linalg::convolution::{Cut, IntegerProduct, transform_cost};
use crate::algebra::monomial::Order;
use crate::algebra::number::limbs::most_bits;
use crate::algebra::number::multiprecision::Int;
use crate::error::Result;
use crate::runtime::Context;
use std::ops::Range;

/// About the nanoseconds that a pair of groups spends in the heap, and a place of a dense product outside the transforms.
const HEAP_COST: usize = 40;
const PLACE_COST: usize = 25;
/// Beyond so many places, a dense product waits for fresh memory most of the time.
const CACHED_PLACES: u128 = 1 << 18;
/// A task takes about so many nanoseconds: enough to repay its array, and little to wait for at Ctrl-C.
const TASK_COST: usize = 1 << 20;

/// The terms of some polynomials, one after the other.
pub struct Operands<'a> {
    pub monomials: Vec<&'a [u32]>,
    pub integers: Vec<Int>,
    pub polys: Vec<Range<usize>>,
}

/// Terms of a result, by decreasing keys. No integer is zero.
#[derive(Default)]
pub struct Piece {
    pub exponents: Vec<u32>,
    pub integers: Vec<Int>,
}

impl Piece {
    #[inline]
    pub fn push(&mut self, coordinates: &[i64], integer: Int) {
        self.exponents.extend(coordinates[..coordinates.len() - 1].iter().map(|&e| e as u32));
        self.integers.push(integer);
    }
}

/// The work for one piece of the result.
pub enum Task {
    Places(Range<usize>),
    /// The pairs of groups; and for each array, where its pairs end and how many products they have.
    Arrays(Vec<Pair>, Vec<(usize, usize)>),
}

enum Method {
    Dense(IntegerProduct),
    Sparse(Box<[Terms; 2]>, Limbs),
}

/// The sum of the products of each left polynomial with its right one.
pub struct LongProduct {
    pub layout: Layout,
    bounds: Bounds,
    method: Method,
    /// That of a product of two coefficients.
    cost: usize,
}

/// What is left to hand out.
pub enum Schedule {
    Below(usize),
    Merge(Merge),
}

/// The coefficient at each place up to the highest.
pub fn spread(operands: &Operands<'_>, layout: &Layout, bounds: &Bounds) -> Vec<Int> {
    let keys = layout.keys(bounds);
    let places: Vec<usize> = operands
        .monomials
        .iter()
        .map(|m| keys.of(m))
        .map(|(high, low)| high as usize * layout.cells + low as usize)
        .collect();
    let mut dense = vec![Int::ZERO; places.iter().max().map_or(0, |last| last + 1)];
    places.into_iter().zip(&operands.integers).for_each(|(place, a)| dense[place] = a.clone());
    dense
}

/// About the nanoseconds of a product by transforms.
pub fn dense_cost(layout: &Layout, bits: [usize; 2], terms: usize, context: &Context) -> f64 {
    let own = PLACE_COST + Cut::new(bits, terms).transforms() * transform_cost(context.instructions());
    layout.size as f64 * (own * if layout.size > CACHED_PLACES { 3 } else { 1 }) as f64
}

impl LongProduct {
    /// No polynomial is zero. `None` if the monomials have no keys, or an exponent may be too large.
    pub fn new(
        factors: [&Operands<'_>; 2],
        variables: usize,
        order: &Order,
        context: &Context,
    ) -> Result<Option<(Self, Schedule)>> {
        let own = factors.map(|operands| Bounds::of(&operands.monomials, variables));
        let Some(bounds) = own[0].of_product(&own[1]) else { return Ok(None) };
        let Some(layout) = Layout::new(&bounds, order) else { return Ok(None) };
        let pairs = || factors[0].polys.iter().zip(&factors[1].polys);
        let (products, terms) = pairs().fold((0usize, 0), |(products, terms), (f, g)| {
            (products.saturating_add(f.len().saturating_mul(g.len())), terms + f.len().min(g.len()))
        });
        let bits = factors.map(|operands| most_bits(&operands.integers));
        let (limbs, cost) = (Limbs::new(bits, terms), product_cost(bits));
        let layout = layout.with_cells(limbs.cells(products));
        // Groups are as few as the terms or the arrays allow.
        let groups = factors.map(|operands| {
            (operands.monomials.len() as f64).min((layout.size / layout.cells as u128) as f64)
        });
        let sparse_cost = products as f64 * cost as f64 + groups[0] * groups[1] * HEAP_COST as f64;
        let is_dense = pairs().len() == 1
            && sparse_cost > layout.size as f64 * PLACE_COST as f64
            && sparse_cost > dense_cost(&layout, bits, terms, context);
        if is_dense {
            context.reserve(layout.size as usize * size_of::<Int>())?;
            let f = spread(factors[0], &layout, &own[0]);
            let g = (!std::ptr::eq(factors[0], factors[1])).then(|| spread(factors[1], &layout, &own[1]));
            let product = IntegerProduct::new(&f, g.as_ref().unwrap_or(&f), context)?;
            let schedule = Schedule::Below(product.len());
            return Ok(Some((Self { layout, bounds, method: Method::Dense(product), cost }, schedule)));
        }
        let (mut sides, mut merge) = ([Terms::default(), Terms::default()], Merge::default());
        for (f, g) in pairs() {
            context.check()?;
            let [left, right] = [(0, f), (1, g)].map(|(side, terms)| {
                let Operands { monomials, integers, .. } = factors[side];
                sides[side].extend(
                    &monomials[terms.clone()],
                    &integers[terms.clone()],
                    (&layout, &own[side]),
                    limbs,
                    side,
                )
            });
            left.for_each(|group| merge.push([group, right.start], sides.each_ref()));
        }
        Ok(Some((
            Self { layout, bounds, method: Method::Sparse(Box::new(sides), limbs), cost },
            Schedule::Merge(merge),
        )))
    }

    /// The tasks come in the order of their pieces.
    pub fn next_task(&self, schedule: &mut Schedule) -> Option<Task> {
        match (schedule, &self.method) {
            (Schedule::Below(end), _) => {
                let places = end.saturating_sub(1 + TASK_COST / (2 * PLACE_COST + self.cost))..*end;
                *end = places.start;
                (!places.is_empty()).then_some(Task::Places(places))
            }
            (Schedule::Merge(merge), Method::Sparse(sides, _)) => {
                let (mut pairs, mut arrays, mut cost) = (Vec::new(), Vec::new(), 0usize);
                while let Some(high) = merge.highest().filter(|_| cost + pairs.len() * HEAP_COST < TASK_COST)
                {
                    let products = merge.take(high, sides.each_ref(), &mut pairs);
                    cost += products * self.cost + products.min(self.layout.cells) * PLACE_COST;
                    arrays.push((pairs.len(), products));
                }
                (!pairs.is_empty()).then_some(Task::Arrays(pairs, arrays))
            }
            _ => None,
        }
    }

    pub fn run(&self, task: Task, context: &Context) -> Result<Piece> {
        context.check()?;
        let (mut piece, mut coordinates) = (Piece::default(), Coordinates::new());
        match (task, &self.method) {
            (Task::Places(places), Method::Dense(product)) => {
                for (place, a) in
                    places.clone().rev().zip(product.coefficients(places).rev()).filter(|(_, a)| !a.is_zero())
                {
                    self.layout.at_place(place, &self.bounds, &mut coordinates);
                    piece.push(&coordinates, a);
                }
            }
            (Task::Arrays(pairs, arrays), Method::Sparse(sides, limbs)) => {
                let (mut cells, mut start) = (Cells::new(self.layout.cells, *limbs), 0);
                for (end, products) in arrays {
                    add_pairs(&mut cells, sides.each_ref(), &pairs[start..end], products, context)?;
                    set_to_product(&mut coordinates, sides.each_ref(), pairs[start]);
                    while let Some((cell, a)) = cells.pop() {
                        if !a.is_zero() {
                            self.layout.move_to_cell(cell, &self.bounds, &mut coordinates);
                            piece.push(&coordinates, a);
                        }
                    }
                    start = end;
                }
            }
            _ => unreachable!("a task comes from its own product"),
        }
        Ok(piece)
    }
}

/// Adds the products of pairs of groups, which are so many.
pub fn add_pairs(
    cells: &mut Cells,
    [left, right]: [&Terms; 2],
    pairs: &[Pair],
    products: usize,
    context: &Context,
) -> Result<()> {
    /// So many terms of a group are multiplied between checks for Ctrl-C.
    const RUN: usize = 16;
    let is_marked = cells.mark_all_for(products);
    for &[own, other] in pairs {
        let terms = &left.groups[own].terms;
        for start in terms.clone().step_by(RUN) {
            context.check()?;
            cells.add_products(
                [(left, start..terms.end.min(start + RUN)), (right, right.groups[other].terms.clone())],
                is_marked,
            );
        }
    }
    Ok(())
}

/// To some monomial in the array of a pair.
pub fn set_to_product(coordinates: &mut Coordinates, [left, right]: [&Terms; 2], [own, other]: Pair) {
    coordinates.clear();
    coordinates.extend(left.sample(own).iter().zip(right.sample(other)).map(|(a, b)| a + b));
}
