//! Which engine serves which field.

use super::{buchberger, f4, modular};
use crate::algebra::coeff::{BigPrime, Field, Rationals, SmallPrime};
use crate::algebra::context::Context;
use crate::algebra::error::Result;
use crate::algebra::linalg::Kernel;
use crate::algebra::poly::{Poly, PolyOver, PolyRing};
use std::borrow::Borrow;

/// Lists of polynomials: what a [`Computation`] takes and gives.
pub type Lists<F> = Vec<Vec<PolyOver<F>>>;

/// Work that commutes with reduction modulo all but finitely many primes.
///
/// Over QQ it runs whole modulo each prime, and only the answer is lifted. So the answer must be
/// determined by the input, and its polynomials must be monic and in the order of `ring`.
pub trait Computation: Sync {
    fn run<F: Engine>(&self, ring: PolyRing<'_, F>, inputs: &Lists<F>, context: &Context)
    -> Result<Lists<F>>;
}

/// The basic steps of every computation. The defaults are the plain algorithms.
pub trait Engine: Field {
    /// The reduced basis, computed in the ring's own order with no detour.
    fn direct_basis(
        ring: PolyRing<'_, Self>,
        generators: &[PolyOver<Self>],
        context: &Context,
    ) -> Result<Vec<PolyOver<Self>>> {
        buchberger::reduced_basis(ring, generators, context)
    }

    /// The remainders modulo a Gröbner basis.
    fn normal_forms(
        ring: PolyRing<'_, Self>,
        polys: &[PolyOver<Self>],
        basis: &[impl Borrow<PolyOver<Self>>],
        context: &Context,
    ) -> Result<Vec<PolyOver<Self>>> {
        polys.iter().map(|f| ring.remainder(f, basis, context)).collect()
    }

    /// Subtracts `factor` times `source` from the start of `target`.
    fn subtract_multiple(
        &self,
        target: &mut [Self::Element],
        source: &[Self::Element],
        factor: &Self::Element,
        _: &Context,
    ) {
        let factor = self.neg(factor);
        for (entry, value) in target.iter_mut().zip(source).filter(|(_, value)| !self.is_zero(value)) {
            *entry = self.add(entry, &self.mul(value, &factor));
        }
    }

    fn compute(
        ring: PolyRing<'_, Self>,
        computation: &impl Computation,
        inputs: &Lists<Self>,
        context: &Context,
    ) -> Result<Lists<Self>> {
        computation.run(ring, inputs, context)
    }
}

impl Engine for BigPrime {}

impl Engine for Rationals {
    fn compute(
        ring: PolyRing<'_, Self>,
        computation: &impl Computation,
        inputs: &Lists<Self>,
        context: &Context,
    ) -> Result<Lists<Self>> {
        modular::compute(ring, computation, inputs, &mut modular::random_primes(context), context)
    }
}

impl Engine for SmallPrime {
    fn direct_basis(
        ring: PolyRing<'_, Self>,
        generators: &[Poly<i32>],
        context: &Context,
    ) -> Result<Vec<Poly<i32>>> {
        f4::reduced_basis(ring, generators, context)
    }

    fn normal_forms(
        ring: PolyRing<'_, Self>,
        polys: &[Poly<i32>],
        basis: &[impl Borrow<Poly<i32>>],
        context: &Context,
    ) -> Result<Vec<Poly<i32>>> {
        // A matrix must first pack the whole basis, which a short division does not repay.
        let packing_cost = basis.iter().map(|g| g.borrow().len()).sum::<usize>() / 4 + 50;
        if let [f] = polys
            && let Some(remainder) =
                context.briefly(packing_cost, |context| ring.remainder(f, basis, context))?
        {
            return Ok(vec![remainder]);
        }
        f4::normal_forms(ring, polys, basis, context)
    }

    fn subtract_multiple(&self, target: &mut [i32], source: &[i32], factor: &i32, context: &Context) {
        Kernel::new(*self, context.instructions()).subtract_multiple(target, source, *factor);
    }
}
