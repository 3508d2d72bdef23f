//! Monomials and rings in checkpoints. This must never change within a format version.

use super::{Poly, PolyRing};
use crate::algebra::monomial::{self, Monomial};
use crate::runtime::checkpoint::{Reader, Writer};

impl Writer {
    /// Each variable that occurs, counted from 1, with its exponent; then 0.
    pub fn monomial(&mut self, exponents: impl IntoIterator<Item = u32>) {
        for (variable, exponent) in (1..).zip(exponents).filter(|&(_, exponent)| exponent > 0) {
            self.number(variable);
            self.number(exponent.into());
        }
        self.number(0);
    }

    pub fn monomials<E>(&mut self, f: &Poly<E>) {
        self.count(f.len());
        f.monomials().for_each(|m| self.monomial(m.iter().copied()));
    }

    /// The start of a problem: what is asked, and in which variables and order.
    pub fn problem<F>(task: &str, ring: PolyRing<'_, F>) -> Self {
        let mut writer = Self::default();
        writer.bytes(task.as_bytes());
        writer.bytes(ring.order.to_string().as_bytes());
        writer.count(ring.variables);
        writer.count(ring.order.position_variables());
        writer
    }
}

impl Reader<'_> {
    pub fn monomial(&mut self, variables: usize) -> Option<Monomial> {
        let mut exponents = monomial::one(variables);
        while let Some(variable) = self.small()?.checked_sub(1) {
            *exponents.get_mut(variable as usize)? = monomial::exponent(self.number()?).ok()?;
        }
        Some(exponents)
    }
}
