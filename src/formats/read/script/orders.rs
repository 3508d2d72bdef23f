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
}

impl Block {
    pub fn size(&self) -> usize {
        match self {
            Self::Grevlex(size) | Self::Lex(size) | Self::Grlex(size) => *size,
            Self::WeightedRevlex(weights) | Self::WeightedLex(weights) => weights.len(),
            Self::Matrix(rows) => rows.len(),
            Self::Row(_) => 0,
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
        }
    }
}

/// The blocks must take all the variables.
pub fn order_of(blocks: &[Block], variables: usize) -> Outcome<Order> {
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
