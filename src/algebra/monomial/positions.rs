//! Vectors as polynomials, by Trinks's idealisation (1978, section 2).
//!
//! Trinks takes one new variable for each position of a free module. Here a position is a monomial
//! in a few variables, which stand before those of the ring. All positions have one degree, so none
//! divides another, and divisibility, division and lifting work on vectors as they do on polynomials.
//! Only critical pairs must be kept to one position.
//!
//! The exponents of a position are its tier, the digits of its index, and a filler.

use super::Monomial;

/// Small digits keep the packed exponents narrow.
const BASE: usize = 15;

/// Every term of a higher tier is larger than all of a lower one.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Tier {
    /// Positions that record how a vector was made from the generators.
    Tag = 0,
    Vector = 1,
    /// One term, which marks a vector that is to be reduced but never to reduce.
    Marker = 2,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Positions {
    digits: usize,
    degree: u32,
}

impl Positions {
    /// Room for so many positions in each tier.
    pub fn new(count: usize) -> Self {
        let last = count.saturating_sub(1);
        let digits = last.checked_ilog(BASE).map_or(0, |log| log as usize + 1);
        Self { digits, degree: Tier::Marker as u32 + last.min(digits * (BASE - 1)) as u32 }
    }

    pub fn variables(self) -> usize {
        self.digits + 2
    }

    pub fn degree(self) -> u32 {
        self.degree
    }

    /// A monomial of the ring, in a position.
    pub fn place(self, tier: Tier, index: usize, monomial: &[u32]) -> Monomial {
        let digits = (0..self.digits as u32).rev().map(|digit| (index / BASE.pow(digit) % BASE) as u32);
        let mut placed: Monomial = [tier as u32].into_iter().chain(digits).collect();
        placed.push(self.degree - placed.iter().sum::<u32>());
        placed.extend_from_slice(monomial);
        placed
    }

    pub fn index(self, placed: &[u32]) -> usize {
        placed[1..=self.digits].iter().fold(0, |index, &digit| index * BASE + digit as usize)
    }
}

impl Tier {
    pub fn holds(self, placed: &[u32]) -> bool {
        placed[0] == self as u32
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::algebra::monomial::divides;

    #[test]
    fn no_position_divides_another() {
        for count in [1, 2, 15, 16, 17, 226] {
            let positions = Positions::new(count);
            let tiers = [Tier::Tag, Tier::Vector, Tier::Marker];
            let all: Vec<_> = tiers
                .iter()
                .flat_map(|&tier| (0..count).map(move |index| positions.place(tier, index, &[])))
                .collect();
            assert!(all.is_sorted());
            for (at, a) in all.iter().enumerate() {
                assert_eq!(
                    (positions.index(a), all.iter().filter(|b| divides(a, b)).count()),
                    (at % count, 1)
                );
            }
        }
    }
}
