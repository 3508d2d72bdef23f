//! Monomial orders. In each, the first variable is the largest and 1 is the least monomial.
#![allow(deprecated, reason = "`Order::Module` is deprecated for other crates only")]

use super::degree;
use super::positions::Positions;
use crate::algebra::linalg::Echelon;
use crate::algebra::number::Rationals;
use crate::error::{Error, Result};
use crate::runtime::{Gather, Instructions};
use num_rational::BigRational;
use std::cmp::Ordering;
use std::fmt;

/// A monomial order.
#[doc = example!(r#"let weighted = ring.with_order(&Order::Weights(vec![1, 3]), context)?;
    assert_eq!(weighted.parse("x^2 + y", context)?.to_string(), "y + x^2");"#)]
#[derive(Clone, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Order {
    /// By degree, then against the last variable in which two monomials differ.
    #[default]
    Grevlex,
    /// By degree, then as `Lex`.
    Grlex,
    /// By the first variable in which two monomials differ.
    Lex,
    /// By weighted degree, then as `Grevlex`.
    Weights(Vec<u32>),
    /// Blocks of variables of these sizes, compared in turn, each as `Grevlex`.
    Block(Vec<usize>),
    /// By the weighted degree of each row in turn.
    Matrix(Vec<Vec<i64>>),
    /// An order of vectors. Never leaves the kernel.
    #[doc(hidden)]
    #[deprecated = "no public call takes or gives this"]
    Module(Box<ModuleOrder>),
}

/// By tier, then by the order of the ring, then by position, of which the last is the largest.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct ModuleOrder {
    pub(crate) positions: Positions,
    pub(crate) terms: Order,
}

impl ModuleOrder {
    fn compare(&self, a: &[u32], b: &[u32]) -> Ordering {
        let count = self.positions.variables();
        let by_term = || self.terms.compare(&a[count..], &b[count..]);
        a[0].cmp(&b[0]).then_with(by_term).then_with(|| a[..count].cmp(&b[..count]))
    }
}

#[inline]
fn grevlex(a: &[u32], b: &[u32]) -> Ordering {
    degree(a).cmp(&degree(b)).then_with(|| b.iter().rev().cmp(a.iter().rev()))
}

pub(super) fn weigh<W: Copy + Into<i128>>(weights: &[W], a: &[u32]) -> i128 {
    weights.iter().zip(a).map(|(&weight, &e)| weight.into() * i128::from(e)).sum()
}

impl Order {
    #[inline]
    pub(crate) fn compare(&self, a: &[u32], b: &[u32]) -> Ordering {
        let first_difference = |found: &Ordering| found.is_ne();
        match self {
            Self::Grevlex => grevlex(a, b),
            Self::Grlex => degree(a).cmp(&degree(b)).then_with(|| a.cmp(b)),
            Self::Lex => a.cmp(b),
            Self::Weights(weights) => weigh(weights, a).cmp(&weigh(weights, b)).then_with(|| grevlex(a, b)),
            Self::Block(sizes) => {
                let mut end = 0;
                let mut blocks = sizes.iter().map(|size| {
                    end += size;
                    grevlex(&a[end - size..end], &b[end - size..end])
                });
                blocks.find(first_difference).unwrap_or(Ordering::Equal)
            }
            Self::Matrix(rows) => {
                let mut rows = rows.iter().map(|row| weigh(row, a).cmp(&weigh(row, b)));
                rows.find(first_difference).unwrap_or(Ordering::Equal)
            }
            Self::Module(order) => order.compare(a, b),
        }
    }

    /// The order of vectors whose terms go by this one.
    pub(crate) fn in_positions(&self, positions: Positions) -> Self {
        Self::Module(Box::new(ModuleOrder { positions, terms: self.clone() }))
    }

    /// The positions, if this is an order of vectors.
    pub(crate) fn positions(&self) -> Option<Positions> {
        if let Self::Module(order) = self { Some(order.positions) } else { None }
    }

    /// How many of the first variables tell the position.
    pub(crate) fn position_variables(&self) -> usize {
        self.positions().map_or(0, Positions::variables)
    }

    /// The monomials of the ring in each of so many positions. Without positions there is one.
    pub(crate) fn by_position(&self, placed: &[&[u32]], rank: usize) -> Vec<Vec<super::Monomial>> {
        let mut lists = vec![Vec::new(); rank];
        for m in placed {
            lists[self.positions().map_or(0, |positions| positions.index(m))]
                .push(m[self.position_variables()..].into());
        }
        lists
    }

    /// Whether two monomials have a common multiple, as all do but those in different positions.
    pub(crate) fn can_pair(&self, a: &[u32], b: &[u32]) -> bool {
        a.iter().zip(b).take(self.position_variables()).all(|(a, b)| a == b)
    }

    /// The order on the ring's own variables.
    pub(crate) fn of_terms(&self) -> &Self {
        if let Self::Module(order) = self { &order.terms } else { self }
    }

    /// Grevlex, in the same positions.
    pub(crate) fn graded(&self) -> Self {
        self.positions().map_or(Self::Grevlex, |positions| Self::Grevlex.in_positions(positions))
    }

    /// Positive weights whose degree this order compares first, if it has such. Positions weigh nothing.
    pub(crate) fn grading(&self, variables: usize) -> Option<Vec<u32>> {
        let positive = |&weight: &i64| u32::try_from(weight).ok().filter(|&weight| weight > 0);
        match self {
            Self::Grevlex | Self::Grlex => Some(vec![1; variables]),
            Self::Lex => (variables == 1).then(|| vec![1]),
            Self::Block(sizes) => (sizes.len() == 1).then(|| vec![1; variables]),
            Self::Weights(weights) => (!weights.contains(&0)).then(|| weights.clone()),
            Self::Matrix(rows) => rows[0].iter().map(positive).gather(),
            Self::Module(order) => {
                let count = order.positions.variables();
                Some([vec![0; count], order.terms.grading(variables - count)?].concat())
            }
        }
    }

    /// An order with one more variable, last, under which a form's leading monomial is that of the
    /// polynomial left by setting the new variable to 1.
    pub(crate) fn homogenized(&self, variables: usize) -> Self {
        let padded = |row: &Vec<i64>| [row.as_slice(), &[0]].concat();
        let unit = |index: usize| (0..=variables).map(|column| i64::from(column == index)).gather();
        match self {
            Self::Grevlex | Self::Lex => self.clone(),
            Self::Weights(weights) => Self::Weights([weights.as_slice(), &[0]].concat()),
            Self::Block(sizes) => {
                let last = sizes.len() - 1;
                Self::Block([&sizes[..last], &[sizes[last] + 1]].concat())
            }
            Self::Grlex => Self::Matrix(
                [padded(&vec![1; variables])].into_iter().chain((0..=variables).map(unit)).gather(),
            ),
            Self::Matrix(rows) => Self::Matrix(rows.iter().map(padded).chain([unit(variables)]).gather()),
            Self::Module(order) => {
                order.terms.homogenized(variables - order.positions.variables()).in_positions(order.positions)
            }
        }
    }

    /// The local order that goes with this one: 1 is its largest monomial. If this compares a degree first, the lower
    /// degree is the larger and ties go as here. Any other order is reversed.
    pub(crate) fn local(&self, variables: usize) -> Self {
        if let Self::Module(order) = self {
            return order.terms.local(variables - order.positions.variables()).in_positions(order.positions);
        }
        let mut rows = self.square_matrix(variables);
        let reversed = if self.grading(variables).is_some() { 1 } else { variables };
        rows[..reversed].iter_mut().flatten().for_each(|weight| *weight = -*weight);
        Self::Matrix(rows)
    }

    /// As [`Self::homogenized`], for the local order that goes with this one. It is a well-order (Lazard, 1983).
    pub(crate) fn homogenized_local(&self, variables: usize) -> Self {
        match self {
            Self::Module(order) => order
                .terms
                .homogenized_local(variables - order.positions.variables())
                .in_positions(order.positions),
            Self::Grevlex => Self::Weights([vec![0; variables], vec![1]].concat()),
            _ => {
                let rows = self.local(variables).square_matrix(variables);
                let padded = rows.into_iter().map(|row| [row, vec![0]].concat());
                Self::Matrix([vec![1; variables + 1]].into_iter().chain(padded).gather())
            }
        }
    }

    /// Independent rows whose weighted degrees, in turn, give this order.
    pub(crate) fn square_matrix(&self, variables: usize) -> Vec<Vec<i64>> {
        let ones = |part: std::ops::Range<usize>| {
            (0..variables).map(|column| part.contains(&column).into()).gather()
        };
        let grevlex = |start: usize, end: usize| (start + 1..=end).rev().map(move |last| ones(start..last));
        let lex = (0..variables).map(|column| ones(column..column + 1));
        let rows: Vec<Vec<i64>> = match self.of_terms() {
            Self::Lex => lex.gather(),
            Self::Grlex => std::iter::once(ones(0..variables)).chain(lex).gather(),
            Self::Weights(weights) => std::iter::once(weights.iter().map(|&weight| weight.into()).gather())
                .chain(grevlex(0, variables))
                .gather(),
            Self::Block(sizes) => {
                let ends =
                    sizes.iter().scan(0, |end, size| Some((std::mem::replace(end, *end + size), *end)));
                ends.flat_map(|(start, end)| grevlex(start, end)).gather()
            }
            Self::Matrix(rows) => rows.clone(),
            _ => grevlex(0, variables).gather(),
        };
        independent_rows(&rows).into_iter().cloned().gather()
    }

    /// Checks that this is a well-order on the monomials in so many variables.
    pub(crate) fn validate(&self, variables: usize) -> Result<()> {
        let fail = |reason: String| Err(Error::Invalid(format!("the order {self} {reason}")));
        let cover = |count: u128| {
            if count == variables as u128 {
                return Ok(());
            }
            fail(format!("is for {count} variables, but the ring has {variables}"))
        };
        match self {
            Self::Grevlex | Self::Grlex | Self::Lex | Self::Module(_) => Ok(()),
            Self::Weights(weights) => cover(weights.len() as u128),
            Self::Block(sizes) if sizes.contains(&0) => fail("has an empty block".into()),
            Self::Block(sizes) => cover(sizes.iter().map(|&size| size as u128).sum()),
            Self::Matrix(rows) => {
                rows.iter().try_for_each(|row| cover(row.len() as u128))?;
                let first_weight =
                    |column: usize| rows.iter().map(|row| row[column]).find(|&weight| weight != 0);
                if independent_rows(rows).len() < variables {
                    fail(format!("leaves ties between monomials: its rank must be {variables}"))
                } else if (0..variables).any(|column| first_weight(column) < Some(0)) {
                    fail("is no well-order: the first non-zero entry of each column must be positive".into())
                } else {
                    Ok(())
                }
            }
        }
    }
}

/// The rows that are no combination of earlier ones.
pub fn independent_rows(rows: &[Vec<i64>]) -> Vec<&Vec<i64>> {
    let mut echelon = Echelon::new(&Rationals, Instructions::PORTABLE);
    let rational = |row: &[i64]| row.iter().map(|&weight| BigRational::from_integer(weight.into())).gather();
    rows.iter().filter(|row| echelon.insert(rational(row))).gather()
}

impl fmt::Display for Order {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Grevlex => f.write_str("grevlex"),
            Self::Grlex => f.write_str("grlex"),
            Self::Lex => f.write_str("lex"),
            Self::Weights(weights) => write!(f, "weights({weights:?})"),
            Self::Block(sizes) => write!(f, "block({sizes:?})"),
            Self::Matrix(rows) => write!(f, "matrix_order({rows:?})"),
            Self::Module(order) => order.terms.fmt(f),
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::algebra::testing;
    use crate::runtime::Random;

    #[test]
    fn the_square_matrix_gives_the_same_order() {
        let mut random = Random::new(1);
        for order in (0..20).flat_map(|seed| testing::orders(&mut Random::new(seed), 4)) {
            let rows = order.square_matrix(4);
            assert_eq!(rows.len(), 4);
            for _ in 0..100 {
                let [a, b] = [(); 2].map(|()| [(); 4].map(|()| random.below(3) as u32));
                assert_eq!(Order::Matrix(rows.clone()).compare(&a, &b), order.compare(&a, &b), "{order}");
            }
        }
    }
}
