//! All the solutions in their polydiscs, and what those show of the values of a variable.

use super::certificate::{Certificate, Rough};
use super::floats::Complex;
use super::system::System;
use crate::algebra::number::ball::Ball;
use crate::error::Result;
use crate::runtime::{Context, Gather, SharedSort};
use rustc_hash::FxHashSet;

/// Fewer are sharpened before a second thread wakes.
const THREADED_POINTS: usize = 16;

pub struct Points<'a> {
    pub system: &'a System,
    /// One for each real solution and for each conjugate pair.
    pub certificates: Vec<Certificate>,
}

/// Discs that are apart from each other, so the variable takes at least as many values.
pub struct Values {
    pub discs: Vec<Ball>,
    /// For each solution, one of them that its own disc meets. A conjugate pair has two entries.
    pub of_solutions: Vec<usize>,
}

impl Points<'_> {
    pub fn disc(&self, point: usize, variable: usize) -> Ball {
        self.certificates[point].coordinate(self.system, variable)
    }

    /// To the bits that `goal` asks for, given the number of a point and the bits that it has.
    pub fn sharpen(&mut self, goal: &dyn Fn(usize, f64) -> f64, context: &Context) -> Result<()> {
        let (system, mut wanted) = (self.system, Vec::new());
        for (point, certificate) in self.certificates.iter_mut().enumerate() {
            let bits = certificate.bits(system);
            wanted.extend(
                Some(goal(point, bits) - bits).filter(|&gain| gain > 0.0).map(|gain| (certificate, gain)),
            );
        }
        context.phase("refining solutions").done = Some((wanted.len(), "points"));
        let is_heavy = wanted.len() > THREADED_POINTS;
        context
            .map(is_heavy, wanted, |(certificate, gain)| certificate.sharpen(system, gain, context))
            .map(drop)
    }

    pub fn values(&self, variable: usize) -> Values {
        let mut all = Vec::new();
        for (point, certificate) in self.certificates.iter().enumerate() {
            let disc = self.disc(point, variable);
            let conjugate = (!certificate.is_real).then(|| disc.conjugate());
            let (Complex { re: middle, .. }, reach) = certificate.in_doubles(self.system.origins[variable].0);
            for disc in [disc].into_iter().chain(conjugate) {
                all.push((all.len(), [middle - reach, middle + reach], disc));
            }
        }
        all.order_by(|a, b| a.1[0].total_cmp(&b.1[0]));
        let mut values = Values { discs: Vec::new(), of_solutions: vec![0; all.len()] };
        let mut within_reach: Vec<(usize, f64)> = Vec::new();
        for (solution, [left, right], disc) in all {
            within_reach.retain(|&(_, end)| end >= left);
            let met = within_reach
                .iter()
                .map(|&(value, _)| value)
                .find(|&value| !values.discs[value].is_apart_from(&disc));
            values.of_solutions[solution] = met.unwrap_or_else(|| {
                within_reach.push((values.discs.len(), right));
                values.discs.push(disc);
                values.discs.len() - 1
            });
        }
        values
    }

    /// For each point, whether another solution may have the same value of the variable.
    pub fn may_share(&self, variable: usize) -> Vec<bool> {
        let rough = |certificate: &Certificate| certificate.in_doubles(self.system.origins[variable].0);
        let mut all: Vec<_> = self.certificates.iter().map(rough).enumerate().gather();
        let meets_conjugate =
            |&(point, (x, reach)): &(usize, Rough)| !self.certificates[point].is_real && x.im.abs() <= reach;
        let mut shares: Vec<bool> = all.iter().map(meets_conjugate).gather();
        let left = |(_, (x, reach)): &(usize, Rough)| x.re - reach;
        all.order_by(|a, b| left(a).total_cmp(&left(b)));
        for (place, &(point, (x, reach))) in all.iter().enumerate() {
            for &(other, (y, other_reach)) in
                all[place + 1..].iter().take_while(|next| left(next) <= x.re + reach)
            {
                if (x.im.abs() - y.im.abs()).abs() <= reach + other_reach {
                    (shares[point], shares[other]) = (true, true);
                }
            }
        }
        shares
    }

    /// Few variables, and late ones, whose values tell the solutions apart.
    pub fn separating_variables(&self) -> Vec<usize> {
        let all: Vec<Vec<usize>> =
            (0..self.system.origins.len()).map(|x| self.values(x).of_solutions).gather();
        let (mut chosen, mut tuples, mut distinct) = (Vec::new(), vec![Vec::new(); all[0].len()], 1);
        for (variable, values) in all.iter().enumerate().rev() {
            let longer: Vec<Vec<usize>> =
                tuples.iter().zip(values).map(|(tuple, &value)| [&tuple[..], &[value]].concat()).gather();
            let more = longer.iter().collect::<FxHashSet<_>>().len();
            if more > distinct {
                chosen.push(variable);
                (tuples, distinct) = (longer, more);
            }
        }
        chosen
    }
}
