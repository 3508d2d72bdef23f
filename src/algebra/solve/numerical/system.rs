//! A square system over QQ, scaled by powers of 2 so that its coefficients are as near to 1 as can be (Morgan, 1987).

use super::floats::{Pair, Real};
use super::support::Support;
use crate::algebra::number::ball::Point;
use crate::algebra::number::multiprecision::Int;
use crate::runtime::Gather;

/// The scales are rounded to whole bits, so they need not converge far.
const SCALING_SWEEPS: usize = 100;

/// Terms with coefficients that are not zero.
pub type Equation = Vec<(Vec<u32>, Int)>;

pub struct System {
    /// Each equation ends with its constant term, be that zero.
    pub monomials: Vec<Vec<Vec<u32>>>,
    pub support: Support,
    /// For each term. None is above 1.
    pub coefficients: Vec<Point>,
    pub rounded: Vec<Pair<f64>>,
    /// Each of the given variables is this one of the system, times this power of 2.
    pub origins: Vec<(usize, i64)>,
}

pub fn degree(monomial: &[u32]) -> u64 {
    monomial.iter().map(|&exponent| u64::from(exponent)).sum()
}

pub fn to_pair(value: &Point) -> Pair<f64> {
    let double = |value: &Point| {
        let ([re, _], exponent) = value.to_doubles();
        re * (exponent as f64).exp2()
    };
    let high = double(value);
    Pair { high, low: 0.0 } + Pair::of(double(&value.sub(&Point::exactly(high))))
}

/// Those that make the sum of the squares of the logarithms least, by descent along one scale at a time.
pub fn scales(equations: &[Equation], variables: usize) -> Vec<i64> {
    let (mut sizes, mut rows) = (Vec::new(), Vec::new());
    let mut columns: Vec<Vec<(usize, f64)>> = vec![Vec::new(); variables];
    for equation in equations {
        rows.push(sizes.len()..sizes.len() + equation.len());
        for (m, a) in equation {
            for (column, &exponent) in columns.iter_mut().zip(m).filter(|(_, exponent)| **exponent > 0) {
                column.push((sizes.len(), exponent.into()));
            }
            sizes.push(Point::real(a.clone(), 0).size());
        }
    }
    let mut scales = vec![0.0; variables];
    for _ in 0..SCALING_SWEEPS {
        for row in &rows {
            let mean = sizes[row.clone()].iter().sum::<f64>() / row.len() as f64;
            sizes[row.clone()].iter_mut().for_each(|size| *size -= mean);
        }
        for (column, scale) in columns.iter().zip(&mut scales) {
            let weight: f64 = column.iter().map(|(_, exponent)| exponent * exponent).sum();
            let step =
                column.iter().map(|&(term, exponent)| sizes[term] * exponent).sum::<f64>() / weight.max(1.0);
            column.iter().for_each(|&(term, exponent)| sizes[term] -= step * exponent);
            *scale -= step;
        }
    }
    scales.into_iter().map(|scale| scale.round() as i64).gather()
}

impl System {
    pub fn new(equations: &[Equation]) -> Self {
        let (variables, scales) = (equations.len(), scales(equations, equations.len()));
        // Elimination makes less fill if short rows and columns come first.
        let occurs = |equation: &Equation, variable: usize| equation.iter().any(|(m, _)| m[variable] > 0);
        let (mut columns, mut rows): (Vec<usize>, Vec<&Equation>) =
            ((0..variables).gather(), equations.iter().gather());
        columns.sort_by_cached_key(|&variable| equations.iter().filter(|f| occurs(f, variable)).count());
        rows.sort_by_cached_key(|f| (0..variables).filter(|&variable| occurs(f, variable)).count());
        let mut origins = vec![(0, 0); variables];
        columns.iter().enumerate().for_each(|(place, &given)| origins[given] = (place, scales[given]));

        let (mut monomials, mut coefficients) = (Vec::new(), Vec::new());
        for equation in rows {
            let scaled = |(m, a): &(Vec<u32>, Int)| -> (Vec<u32>, Point) {
                let shift = m.iter().zip(&scales).map(|(&exponent, scale)| i64::from(exponent) * scale).sum();
                (columns.iter().map(|&given| m[given]).gather(), Point::real(a.clone(), shift))
            };
            let (constant, mut terms): (Vec<_>, Vec<_>) =
                equation.iter().map(scaled).partition(|(m, _)| degree(m) == 0);
            terms.push(constant.into_iter().next().unwrap_or_else(|| (vec![0; variables], Point::default())));
            let largest = terms.iter().map(|(_, a)| a.size()).fold(f64::MIN, f64::max).ceil() as i64;
            coefficients.extend(terms.iter().map(|(_, a)| a.times_power_of_two(-largest)));
            monomials.push(terms.into_iter().map(|(m, _)| m).gather());
        }
        let (support, rounded) = (Support::new(&monomials), coefficients.iter().map(to_pair).gather());
        Self { monomials, support, coefficients, rounded, origins }
    }

    pub fn degrees(&self) -> impl Iterator<Item = u64> {
        self.monomials.iter().map(|equation| equation.iter().map(|m| degree(m)).fold(0, u64::max))
    }
}
