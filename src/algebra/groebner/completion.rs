//! What the operations on ideals and modules need, over fields and over the integers alike.

use super::{Engine, Goal, Memo, strong};
use crate::algebra::monomial::Tier;
use crate::algebra::number::{Domain, Integers};
use crate::algebra::sparse::{PolyOver, PolyRing};
use crate::error::Result;
use crate::runtime::Context;
use std::borrow::Borrow;

type Polys<F> = Result<Vec<PolyOver<F>>>;

pub trait Completion: Domain {
    /// The elements of the reduced basis whose leading monomials are `wanted`. With a monomial, all
    /// smaller ones must be wanted.
    fn part_of_basis(
        ring: PolyRing<'_, Self>,
        generators: &[PolyOver<Self>],
        wanted: &dyn Fn(&[u32]) -> bool,
        context: &Context,
    ) -> Polys<Self>;

    fn reach(
        ring: PolyRing<'_, Self>,
        goal: Goal,
        generators: &[PolyOver<Self>],
        context: &Context,
    ) -> Polys<Self>;

    /// The remainders modulo a reduced basis.
    fn remainders(
        ring: PolyRing<'_, Self>,
        polys: &[PolyOver<Self>],
        basis: &[impl Borrow<PolyOver<Self>>],
        context: &Context,
    ) -> Polys<Self>;

    /// One remainder modulo a reduced basis, which is the same on every call with this memo.
    fn remainder<B: Borrow<PolyOver<Self>>>(
        ring: PolyRing<'_, Self>,
        f: &PolyOver<Self>,
        basis: impl Fn() -> Vec<B>,
        memo: &mut Memo,
        context: &Context,
    ) -> Result<PolyOver<Self>>;
}

impl<F: Engine> Completion for F {
    fn part_of_basis(
        ring: PolyRing<'_, F>,
        generators: &[PolyOver<F>],
        wanted: &dyn Fn(&[u32]) -> bool,
        context: &Context,
    ) -> Polys<F> {
        super::part_of_basis(ring, generators, wanted, context)
    }

    fn reach(ring: PolyRing<'_, F>, goal: Goal, generators: &[PolyOver<F>], context: &Context) -> Polys<F> {
        F::pursue(ring, goal, generators, context)
    }

    fn remainders(
        ring: PolyRing<'_, F>,
        polys: &[PolyOver<F>],
        basis: &[impl Borrow<PolyOver<F>>],
        context: &Context,
    ) -> Polys<F> {
        F::normal_forms(ring, polys, basis, context)
    }

    fn remainder<B: Borrow<PolyOver<F>>>(
        ring: PolyRing<'_, F>,
        f: &PolyOver<F>,
        basis: impl Fn() -> Vec<B>,
        memo: &mut Memo,
        context: &Context,
    ) -> Result<PolyOver<F>> {
        F::normal_form(ring, f, basis, memo, context)
    }
}

impl Completion for Integers {
    fn part_of_basis(
        ring: PolyRing<'_, Self>,
        generators: &[PolyOver<Self>],
        wanted: &dyn Fn(&[u32]) -> bool,
        context: &Context,
    ) -> Polys<Self> {
        let mut basis = strong::pursue(ring, Goal::Basis, generators, context)?;
        basis.retain(|g| wanted(g.leading_monomial()));
        Ok(basis)
    }

    fn reach(
        ring: PolyRing<'_, Self>,
        goal: Goal,
        generators: &[PolyOver<Self>],
        context: &Context,
    ) -> Polys<Self> {
        match goal {
            Goal::Quotient => Self::part_of_basis(ring, generators, &|m| Tier::Tag.holds(m), context),
            _ => strong::pursue(ring, goal, generators, context),
        }
    }

    fn remainders(
        ring: PolyRing<'_, Self>,
        polys: &[PolyOver<Self>],
        basis: &[impl Borrow<PolyOver<Self>>],
        context: &Context,
    ) -> Polys<Self> {
        strong::normal_forms(ring, polys, basis, context)
    }

    fn remainder<B: Borrow<PolyOver<Self>>>(
        ring: PolyRing<'_, Self>,
        f: &PolyOver<Self>,
        basis: impl Fn() -> Vec<B>,
        _: &mut Memo,
        context: &Context,
    ) -> Result<PolyOver<Self>> {
        Ok(strong::normal_forms(ring, std::slice::from_ref(f), &basis(), context)?.remove(0))
    }
}
