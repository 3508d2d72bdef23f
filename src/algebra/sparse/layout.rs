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
        let (mut least, mut most, mut degrees) =
            (vec![u32::MAX; variables], vec![0; variables], [i64::MAX, 0]);
        for m in monomials {
            let mut degree = 0;
            for ((least, most), &e) in least.iter_mut().zip(&mut most).zip(*m) {
                (*least, *most, degree) = (e.min(*least), e.max(*most), degree + i64::from(e));
            }
            degrees = [degree.min(degrees[0]), degree.max(degrees[1])];
        }
        let bounds = least
            .into_iter()
            .zip(most)
            .map(|(least, most)| [least.into(), most.into()])
            .chain([degrees])
            .collect();
        Self(bounds)
    }

    /// `None` if an exponent would be too large.
    pub fn of_product(&self, other: &Self) -> Option<Self> {
        let sums: Vec<[i64; 2]> =
            self.0.iter().zip(&other.0).map(|(a, b)| [a[0] + b[0], a[1] + b[1]]).gather();
        sums[..sums.len() - 1].iter().all(|[_, most]| *most <= MAX_EXPONENT.into()).then_some(Self(sums))
    }

    pub fn of_power(&self, exponent: u32) -> Self {
        Self(self.0.iter().map(|bounds| bounds.map(|bound| bound * i64::from(exponent))).collect())
    }

    /// The number of variables whose exponent is not fixed.
    pub fn varying(&self) -> usize {
        self.0[..self.0.len() - 1].iter().filter(|[least, most]| least < most).count()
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
    /// 2^64 over the radix, rounded up.
    reciprocal: u64,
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

/// The high and the low part of a monomial are affine in its exponents. Those of factors add up to those of a product.
pub struct Keys {
    weights: Vec<(u128, u32)>,
    start: (u128, u32),
}

impl Keys {
    #[inline]
    pub fn of(&self, m: &[u32]) -> (u128, u32) {
        m.iter().zip(&self.weights).fold(self.start, |(high, low), (&e, weight)| {
            (high.wrapping_add(weight.0.wrapping_mul(e.into())), low.wrapping_add(weight.1.wrapping_mul(e)))
        })
    }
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
        let digit = |coordinate: usize, is_negated: bool| {
            let radix = (bounds.0[coordinate][1] - bounds.0[coordinate][0]) as u64 + 1;
            Digit { coordinate, is_negated, radix, reciprocal: (u64::MAX / radix).wrapping_add(1) }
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

    /// For the monomials within the bounds.
    pub fn keys(&self, bounds: &Bounds) -> Keys {
        let variables = bounds.0.len() - 1;
        let (mut weights, mut start) = (vec![[0u128; 2]; variables], [0u128; 2]);
        for (part, digits) in <[_; 2]>::from(self.digits.split_at(self.low)).into_iter().enumerate() {
            let mut unit = 1u128;
            for digit in digits.iter().rev() {
                let (own, [least, most]) = (digit.coordinate, bounds.0[digit.coordinate]);
                let (weight, origin) =
                    if digit.is_negated { (unit.wrapping_neg(), most) } else { (unit, least) };
                let counted = if own == variables { 0..variables } else { own..own + 1 };
                weights[counted].iter_mut().for_each(|sum| sum[part] = sum[part].wrapping_add(weight));
                start[part] = start[part].wrapping_sub(weight.wrapping_mul(origin as u128));
                unit *= u128::from(digit.radix);
            }
        }
        Keys {
            weights: weights.into_iter().map(|[high, low]| (high, low as u32)).collect(),
            start: (start[0], start[1] as u32),
        }
    }

    #[inline]
    fn set_digits(&self, first: usize, mut key: u64, bounds: &Bounds, coordinates: &mut [i64]) {
        for digit in self.digits[first..].iter().rev() {
            // A product is faster than a division, and exact for so small a number.
            let rest = if (key | digit.radix) < 1 << 32 && digit.radix > 1 {
                key.carrying_mul(digit.reciprocal, 0).1
            } else {
                key / digit.radix
            };
            let ([least, most], value) = (bounds.0[digit.coordinate], (key - rest * digit.radix) as i64);
            coordinates[digit.coordinate] = if digit.is_negated { most - value } else { least + value };
            key = rest;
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

    /// To those of the monomial with this whole number.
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
    let keys = Layout::new(&bounds, order)?.keys(&bounds);
    let mut keyed: Vec<_> = monomials.iter().zip(0..).map(|(m, term)| (!keys.of(m).0, term)).collect();
    keyed.sort();
    Some(keyed.into_iter().map(|(_, term)| term).collect())
}
