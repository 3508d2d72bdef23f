//! The monomials of a square system, as a program that evaluates them and their derivatives.

use crate::runtime::Gather;
use rustc_hash::FxHashMap;
use std::ops::Range;

/// A row of the Jacobian matrix and two right-hand sides have a bit each in one integer.
pub const MAX_VARIABLES: usize = 126;

/// The derivative of a term by a variable is its coefficient times `exponent` times a monomial.
pub struct Partial {
    pub variable: usize,
    pub exponent: f64,
    pub monomial: usize,
}

pub struct Term {
    pub monomial: usize,
    pub partials: Range<usize>,
}

/// Monomials have numbers: first 1, then the variables, then the products.
pub struct Support {
    /// The factors of each product, which come before it.
    pub products: Vec<[usize; 2]>,
    /// The terms of each equation.
    pub equations: Vec<Range<usize>>,
    pub terms: Vec<Term>,
    pub partials: Vec<Partial>,
}

struct Numbering {
    numbers: FxHashMap<Vec<u32>, usize>,
    products: Vec<[usize; 2]>,
}

fn lowered(monomial: &[u32], variable: usize) -> Vec<u32> {
    let mut divisor = monomial.to_vec();
    divisor[variable] -= 1;
    divisor
}

fn occurring(monomial: &[u32]) -> impl Iterator<Item = usize> {
    (0..monomial.len()).filter(|&variable| monomial[variable] > 0)
}

impl Numbering {
    fn number(&mut self, monomial: &[u32]) -> usize {
        if let Some(&known) = self.numbers.get(monomial) {
            return known;
        }
        let last = occurring(monomial).last().unwrap_or(0);
        let factors = match monomial.iter().map(|&exponent| u64::from(exponent)).sum::<u64>() {
            0 => return 0,
            1 => return 1 + last,
            _ if monomial[last] < 4 || self.numbers.contains_key(&lowered(monomial, last)) => {
                [self.number(&lowered(monomial, last)), 1 + last]
            }
            _ => [0, 1].map(|up| self.number(&monomial.iter().map(|e| (e + up) / 2).gather::<Vec<_>>())),
        };
        self.products.push(factors);
        self.numbers.insert(monomial.to_vec(), monomial.len() + self.products.len());
        monomial.len() + self.products.len()
    }
}

impl Support {
    pub fn new(monomials: &[Vec<Vec<u32>>]) -> Self {
        let mut numbering = Numbering { numbers: FxHashMap::default(), products: Vec::new() };
        let (mut equations, mut terms, mut partials) = (Vec::new(), Vec::new(), Vec::new());
        for equation in monomials {
            equations.push(terms.len()..terms.len() + equation.len());
            for m in equation {
                let first = partials.len();
                for variable in occurring(m) {
                    let monomial = numbering.number(&lowered(m, variable));
                    partials.push(Partial { variable, exponent: m[variable].into(), monomial });
                }
                terms.push(Term { monomial: numbering.number(m), partials: first..partials.len() });
            }
        }
        Self { products: numbering.products, equations, terms, partials }
    }

    pub fn variables(&self) -> usize {
        self.equations.len()
    }

    /// The value of each monomial.
    pub fn monomials<T: Clone>(&self, one: T, point: &[T], mul: impl Fn(&T, &T) -> T) -> Vec<T> {
        let mut values = Vec::with_capacity(1 + point.len() + self.products.len());
        values.push(one);
        values.extend_from_slice(point);
        self.products.iter().for_each(|&[a, b]| values.push(mul(&values[a], &values[b])));
        values
    }
}
