//! Monomials as numbers in a mixed radix (Kronecker's substitution), so that a product is a sum.
//!
//! For lex, grlex and grevlex the numbers are in the order of the monomials, and otherwise in lex. The last
//! digits are *low*: they tell a cell of a small array, and the *high* ones which array.

use crate::algebra::monomial::{MAX_EXPONENT, Order};
use crate::runtime::Gather;

/// The exponents of a monomial, and then its degree.
pub type Coordinates = Vec<i64>;

pub fn coordinates(m: &[u32]) -> impl Iterator<Item = i64> {
    m.iter().map(|&e| i64::from(e)).chain([m.iter().map(|&e| i64::from(e)).sum()])
}

/// The least and the largest of each coordinate.
#[derive(Clone)]
pub struct Bounds(Vec<[i64; 2]>);

impl Bounds {
    pub fn of(monomials: &[&[u32]], variables: usize) -> Self {
        let mut bounds = vec![[i64::MAX, 0]; variables + 1];
        for m in monomials {
            for ([least, most], value) in bounds.iter_mut().zip(coordinates(m)) {
                (*least, *most) = (value.min(*least), value.max(*most));
            }
        }
        Self(bounds)
    }

    /// `None` if an exponent would be too large.
    pub fn of_product(&self, other: &Self) -> Option<Self> {
        let sums: Vec<[i64; 2]> =
            self.0.iter().zip(&other.0).map(|(a, b)| [a[0] + b[0], a[1] + b[1]]).gather();
        sums[..sums.len() - 1].iter().all(|[_, most]| *most <= MAX_EXPONENT.into()).then_some(Self(sums))
    }

    /// Those of an exact quotient, where no zero divisors are; `None` if there can be none.
    pub fn of_quotient(&self, divisor: &Self) -> Option<Self> {
        let rests: Vec<[i64; 2]> =
            self.0.iter().zip(&divisor.0).map(|(a, b)| [a[0] - b[0], a[1] - b[1]]).gather();
        rests.iter().all(|&[least, most]| 0 <= least && least <= most).then_some(Self(rests))
    }

    pub fn contains(&self, coordinates: &[i64]) -> bool {
        self.0.iter().zip(coordinates).all(|([least, most], value)| least <= value && value <= most)
    }

    /// The number of monomials within the bounds on the exponents, if each were so many times as wide.
    pub fn volume(&self, times: u32) -> f64 {
        self.0[..self.0.len() - 1]
            .iter()
            .map(|[least, most]| (most - least) as f64 * f64::from(times) + 1.0)
            .product()
    }
}

struct Digit {
    coordinate: usize,
    /// Whether it counts down from the largest value.
    is_negated: bool,
    radix: u64,
}

pub struct Layout {
    /// From the most significant.
    digits: Vec<Digit>,
    /// The variable that the degree stands in for.
    dependent: Option<usize>,
    pub keeps_order: bool,
    /// The number of the first low digit.
    low: usize,
    /// The product of the low radices.
    pub cells: usize,
    /// That of all.
    pub size: u128,
}

impl Layout {
    /// For the monomials within the bounds, at first with no low digits. `None` if they need more than 128 bits.
    pub fn new(bounds: &Bounds, order: &Order) -> Option<Self> {
        let degree = bounds.0.len() - 1;
        let mut varying: Vec<usize> = (0..degree).filter(|&at| bounds.0[at][0] < bounds.0[at][1]).gather();
        let (is_graded, is_negated) =
            (matches!(order, Order::Grevlex | Order::Grlex), *order == Order::Grevlex);
        if is_negated {
            varying.reverse();
        }
        let dependent = if is_graded { varying.pop() } else { None };
        let digit = |coordinate: usize, is_negated: bool| Digit {
            coordinate,
            is_negated,
            radix: (bounds.0[coordinate][1] - bounds.0[coordinate][0]) as u64 + 1,
        };
        let digits: Vec<Digit> = dependent
            .map(|_| digit(degree, false))
            .into_iter()
            .chain(varying.iter().map(|&at| digit(at, is_negated)))
            .gather();
        let size = digits.iter().try_fold(1u128, |size, digit| size.checked_mul(digit.radix.into()))?;
        Some(Self {
            low: digits.len(),
            digits,
            dependent,
            keeps_order: is_graded || *order == Order::Lex,
            cells: 1,
            size,
        })
    }

    /// Takes low digits for about so many cells. A short array is of so little use that it may grow eight times as long.
    pub fn with_cells(mut self, wanted: usize) -> Self {
        const SHORT: usize = 64;
        (self.low, self.cells) = (self.digits.len(), 1);
        while let Some(next) = self.low.checked_sub(1)
            && let cells = (self.cells as u64).saturating_mul(self.digits[next].radix)
            && cells <= wanted as u64 * if self.cells < SHORT { 8 } else { 1 }
        {
            (self.low, self.cells) = (next, cells as usize);
        }
        self
    }

    /// The high and the low part of a monomial within the bounds. Those of factors add up to those of a product.
    #[inline]
    pub fn key(&self, m: &[u32], bounds: &Bounds) -> (u128, u32) {
        let value = |digit: &Digit| {
            let own = m
                .get(digit.coordinate)
                .map_or_else(|| m.iter().map(|&e| i64::from(e)).sum(), |&e| i64::from(e));
            let [least, most] = bounds.0[digit.coordinate];
            (if digit.is_negated { most - own } else { own - least }) as u64
        };
        let (high, low) = self.digits.split_at(self.low);
        (
            high.iter().fold(0, |key, digit| key * u128::from(digit.radix) + u128::from(value(digit))),
            low.iter().fold(0, |key, digit| key * digit.radix + value(digit)) as u32,
        )
    }

    /// The whole number of a monomial, if the size fits a word.
    pub fn place(&self, m: &[u32], bounds: &Bounds) -> usize {
        let (high, low) = self.key(m, bounds);
        high as usize * self.cells + low as usize
    }

    #[inline]
    fn set_digits(&self, first: usize, mut key: u64, bounds: &Bounds, coordinates: &mut [i64]) {
        for digit in self.digits[first..].iter().rev() {
            let ([least, most], value) = (bounds.0[digit.coordinate], (key % digit.radix) as i64);
            coordinates[digit.coordinate] = if digit.is_negated { most - value } else { least + value };
            key /= digit.radix;
        }
        let (degree, exponents) = coordinates.split_last_mut().expect("the degree is a coordinate");
        let sum: i64 = exponents.iter().sum();
        match self.dependent {
            Some(variable) => exponents[variable] += *degree - sum,
            None => *degree = sum,
        }
    }

    /// Moves coordinates to those with the same high part and this low one.
    #[inline]
    pub fn move_to_cell(&self, cell: usize, bounds: &Bounds, coordinates: &mut [i64]) {
        self.set_digits(self.low, cell as u64, bounds, coordinates);
    }

    /// The inverse of [`Self::place`].
    pub fn at_place(&self, place: usize, bounds: &Bounds, coordinates: &mut Coordinates) {
        coordinates.clear();
        coordinates.extend(bounds.0.iter().map(|[least, _]| least));
        self.set_digits(0, place as u64, bounds, coordinates);
    }
}

/// The numbers of the monomials, from the largest, by their keys. `None` if the order has none.
pub fn decreasing_by_keys(monomials: &[&[u32]], variables: usize, order: &Order) -> Option<Vec<usize>> {
    matches!(order, Order::Grevlex | Order::Grlex | Order::Lex).then_some(())?;
    let bounds = Bounds::of(monomials, variables);
    let layout = Layout::new(&bounds, order)?;
    let mut keyed: Vec<_> =
        monomials.iter().zip(0..).map(|(m, term)| (!layout.key(m, &bounds).0, term)).collect();
    keyed.sort();
    Some(keyed.into_iter().map(|(_, term)| term).collect())
}
