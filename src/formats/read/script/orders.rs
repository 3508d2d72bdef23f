//! The product orders of Singular and Macaulay2, as orders of gbs.

use crate::algebra::Order;
use crate::runtime::Gather;
use crate::syntax::{Diagnostic, Outcome};

/// A part of an order. One with a size takes so many of the next variables.
#[derive(PartialEq)]
pub enum Block {
    Grevlex(usize),
    Lex(usize),
    Grlex(usize),
    /// By weighted degree, and then against the last variable.
    WeightedRevlex(Vec<i64>),
    WeightedLex(Vec<i64>),
    Matrix(Vec<Vec<i64>>),
    /// A weighted degree of the next variables, which takes none of them.
    Row(Vec<i64>),
    /// The local order that goes with a block.
    Local(Box<Block>),
}

/// A well-order, and whether the ring is local, with the local order that goes with that.
pub struct RingOrder {
    pub order: Order,
    pub is_local: bool,
}

impl From<Order> for RingOrder {
    fn from(order: Order) -> Self {
        Self { order, is_local: false }
    }
}

fn negate(rows: &mut [Vec<i64>]) {
    rows.iter_mut().flatten().for_each(|weight| *weight = -*weight);
}

impl Block {
    pub fn size(&self) -> usize {
        match self {
            Self::Grevlex(size) | Self::Lex(size) | Self::Grlex(size) => *size,
            Self::WeightedRevlex(weights) | Self::WeightedLex(weights) => weights.len(),
            Self::Matrix(rows) => rows.len(),
            Self::Row(_) => 0,
            Self::Local(block) => block.size(),
        }
    }

    fn rows(&self) -> Vec<Vec<i64>> {
        let unit = |index: usize, sign: i64| [vec![0; index], vec![sign]].concat();
        let (size, first) = (self.size(), |weights: &Vec<i64>| std::iter::once(weights.clone()));
        match self {
            Self::Grevlex(_) => Self::WeightedRevlex(vec![1; size]).rows(),
            Self::Grlex(_) => Self::WeightedLex(vec![1; size]).rows(),
            Self::Lex(_) => (0..size).map(|index| unit(index, 1)).gather(),
            Self::WeightedRevlex(weights) => {
                first(weights).chain((1..size).rev().map(|index| unit(index, -1))).gather()
            }
            Self::WeightedLex(weights) => {
                first(weights).chain(Self::Lex(size.saturating_sub(1)).rows()).gather()
            }
            Self::Matrix(rows) => rows.clone(),
            Self::Row(weights) => first(weights).gather(),
            Self::Local(block) => {
                let mut rows = block.rows();
                let count = if matches!(**block, Self::Lex(_)) { rows.len() } else { rows.len().min(1) };
                negate(&mut rows[..count]);
                rows
            }
        }
    }
}

/// The blocks must take all the variables.
pub fn order_of(blocks: &[Block], variables: usize) -> Outcome<RingOrder> {
    let local = |order| Ok(RingOrder { order, is_local: true });
    let is_negative = |row: &[i64]| row.len() == variables && row.iter().all(|&weight| weight < 0);
    let mut rows = match (blocks, product(blocks, variables)?) {
        ([Block::Local(block)], _)
            if matches!(**block, Block::Grevlex(_) | Block::Grlex(_) | Block::Lex(_)) =>
        {
            return local(product(std::slice::from_ref(block), variables)?);
        }
        ([Block::Row(row), Block::Grevlex(_)], _) if is_negative(row) => {
            let weights = Block::Row(row.iter().map(|weight| -weight).gather());
            let are_ones = row.iter().all(|&weight| weight == -1);
            return local(if are_ones {
                Order::Grevlex
            } else {
                product(&[weights, Block::Grevlex(variables)], variables)?
            });
        }
        ([Block::Row(row), Block::Lex(_)], _) if *row == vec![-1; variables] => return local(Order::Grlex),
        (_, Order::Matrix(rows)) if rows.iter().all(|row| row.len() == variables) => rows,
        (_, order) => return Ok(order.into()),
    };
    let is_below_one = |column: &usize| {
        rows.iter().map(|row| row[*column]).find(|&weight| weight != 0).is_some_and(i64::is_negative)
    };
    match (0..variables).filter(is_below_one).count() {
        0 => Ok(Order::Matrix(rows).into()),
        count if count < variables => {
            Err(Diagnostic::new("gbs has no such order: it is local in some variables and global in others"))
        }
        _ => {
            rows.retain(|row| row.iter().any(|&weight| weight != 0));
            let count = if is_negative(&rows[0]) { 1 } else { rows.len() };
            negate(&mut rows[..count]);
            local(Order::Matrix(rows))
        }
    }
}

/// It need not be a well-order.
fn product(blocks: &[Block], variables: usize) -> Outcome<Order> {
    let covered = blocks.iter().map(Block::size).fold(0, usize::saturating_add);
    if covered != variables {
        return Err(Diagnostic::new(format!(
            "the order is for {covered} variables, but the ring has {variables}"
        )));
    }
    let weights =
        |row: &[i64]| row.iter().map(|&weight| u32::try_from(weight).ok()).gather::<Option<Vec<_>>>();
    Ok(match blocks {
        [Block::Grevlex(_)] => Order::Grevlex,
        [Block::Grlex(_)] => Order::Grlex,
        [Block::Row(row), Block::Grevlex(_)]
            if let Some(mut weights) = weights(row).filter(|_| row.len() <= variables) =>
        {
            weights.resize(variables, 0);
            Order::Weights(weights)
        }
        _ if blocks.iter().all(|block| matches!(block, Block::Lex(_))) => Order::Lex,
        _ if blocks.iter().all(|block| matches!(block, Block::Grevlex(_))) => {
            Order::Block(blocks.iter().map(Block::size).gather())
        }
        _ => {
            let (mut rows, mut start) = (Vec::new(), 0);
            for block in blocks {
                let padded = |row: Vec<i64>| {
                    let after = variables.saturating_sub(start + row.len());
                    [vec![0; start], row, vec![0; after]].concat()
                };
                rows.extend(block.rows().into_iter().map(padded));
                start += block.size();
            }
            Order::Matrix(rows)
        }
    })
}
