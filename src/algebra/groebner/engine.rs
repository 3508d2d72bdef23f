//! Which engine serves which field.

use super::divider::Divider;
use super::{Goal, Residues, buchberger, certified, change, f4, goal, modular, small};
use crate::algebra::number::{BigPrime, DenseField, FractionFree, Rationals, SmallPrime};
use crate::algebra::sparse::{Poly, PolyOver, PolyRing};
use crate::error::{Error, Result};
use crate::runtime::Context;
use std::any::Any;
use std::borrow::Borrow;

/// Lists of polynomials: what a [`Computation`] takes and gives.
pub type Lists<F> = Vec<Vec<PolyOver<F>>>;

/// What an engine keeps between divisions by one basis.
#[derive(Default)]
pub struct Memo(Option<Box<dyn Any + Send>>);

// The work that the engine for small input may do, about that of the dearer engine's setup.
const SMALL_MODULO_P: usize = 4000;
const SMALL_OVER_QQ: usize = 30_000;

/// Work that commutes with reduction modulo all but finitely many primes.
///
/// Over QQ it runs whole modulo each prime, and only the answer is lifted. So the answer must be
/// determined by the input, and its polynomials must be monic and in the order of `ring`.
pub trait Computation: Sync {
    /// Tells this from all other work on the same input. It is part of the key of a checkpoint, so it must
    /// change if the answer does, and else never.
    fn name(&self) -> String;

    fn run<F: Engine>(&self, ring: PolyRing<'_, F>, inputs: &Lists<F>, context: &Context)
    -> Result<Lists<F>>;
}

/// The basic steps of every computation. The defaults are the plain algorithms.
pub trait Engine: DenseField {
    /// The reduced basis, computed in the ring's own order with no detour.
    fn direct_basis(
        ring: PolyRing<'_, Self>,
        generators: &[PolyOver<Self>],
        context: &Context,
    ) -> Result<Vec<PolyOver<Self>>> {
        buchberger::reduced_basis(ring, generators, context)
    }

    /// What the goal asks for. Unless it is marked, it comes by increasing leading monomial.
    fn pursue(
        ring: PolyRing<'_, Self>,
        goal: Goal,
        generators: &[PolyOver<Self>],
        context: &Context,
    ) -> Result<Vec<PolyOver<Self>>> {
        goal::by_bases(ring, goal, generators, context)
    }

    /// As [`Self::direct_basis`], for forms with the Hilbert series of the `known` monomials.
    fn basis_of_forms(
        ring: PolyRing<'_, Self>,
        forms: &[PolyOver<Self>],
        _known: &[&[u32]],
        context: &Context,
    ) -> Result<Vec<PolyOver<Self>>> {
        Self::direct_basis(ring, forms, context)
    }

    /// The reduced basis of a zero-dimensional ideal, at least as far as it is `wanted`.
    fn from_residues(
        ring: PolyRing<'_, Self>,
        residues: &Residues<'_, Self>,
        wanted: &dyn Fn(&[u32]) -> bool,
        _: &Context,
    ) -> Result<Vec<PolyOver<Self>>> {
        residues.annihilator(ring.order, wanted, residues.one(), &[])
    }

    /// The remainders modulo a Gröbner basis.
    fn normal_forms(
        ring: PolyRing<'_, Self>,
        polys: &[PolyOver<Self>],
        basis: &[impl Borrow<PolyOver<Self>>],
        context: &Context,
    ) -> Result<Vec<PolyOver<Self>>> {
        normal_forms_in_turn(ring, polys, basis, context)
    }

    /// One remainder modulo a Gröbner basis, which is the same on every call with this memo.
    fn normal_form<B: Borrow<PolyOver<Self>>>(
        ring: PolyRing<'_, Self>,
        f: &PolyOver<Self>,
        basis: impl Fn() -> Vec<B>,
        _: &mut Memo,
        context: &Context,
    ) -> Result<PolyOver<Self>> {
        ring.remainder(f, &basis(), context)
    }

    /// The Betti numbers of the quotient of a free module by forms, if the field has a way to them
    /// that is faster than a minimal resolution. `units` has the vector 1 of each position.
    fn betti_numbers(
        _: PolyRing<'_, Self>,
        _forms: &[PolyOver<Self>],
        _units: &[PolyOver<Self>],
        _: &Context,
    ) -> Result<Option<f4::BettiNumbers>> {
        Ok(None)
    }

    /// The reduced basis, if the input is so small that [`Self::compute`] is not worth starting.
    fn small_basis(_: PolyRing<'_, Self>, _: &[PolyOver<Self>]) -> Option<Vec<PolyOver<Self>>> {
        None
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

/// The remainders modulo a Gröbner basis, one division after another, with one memo for all.
pub fn normal_forms_in_turn<F: Engine>(
    ring: PolyRing<'_, F>,
    polys: &[PolyOver<F>],
    basis: &[impl Borrow<PolyOver<F>>],
    context: &Context,
) -> Result<Vec<PolyOver<F>>> {
    let mut memo = Memo::default();
    let basis = || basis.iter().map(Borrow::borrow).collect::<Vec<&PolyOver<F>>>();
    polys.iter().map(|f| F::normal_form(ring, f, basis, &mut memo, context)).collect()
}

impl Engine for BigPrime {}

fn divide<F: FractionFree, B: Borrow<PolyOver<F>>>(
    ring: PolyRing<'_, F>,
    f: &PolyOver<F>,
    basis: impl Fn() -> Vec<B>,
    memo: &mut Memo,
    context: &Context,
) -> Result<PolyOver<F>> {
    let divider = memo.0.get_or_insert_with(|| Box::new(Divider::new(ring, &basis())));
    match divider
        .downcast_mut::<Option<Divider<F>>>()
        .and_then(Option::as_mut)
        .map(|divider| divider.remainder(f, context))
    {
        None | Some(Err(Error::ExponentOverflow)) => ring.remainder(f, &basis(), context),
        Some(result) => result,
    }
}

macro_rules! normal_form_by_divider {
    () => {
        fn normal_form<B: Borrow<PolyOver<Self>>>(
            ring: PolyRing<'_, Self>,
            f: &PolyOver<Self>,
            basis: impl Fn() -> Vec<B>,
            memo: &mut Memo,
            context: &Context,
        ) -> Result<PolyOver<Self>> {
            divide(ring, f, basis, memo, context)
        }
    };
}

impl Engine for Rationals {
    normal_form_by_divider!();

    fn direct_basis(
        ring: PolyRing<'_, Self>,
        generators: &[PolyOver<Self>],
        context: &Context,
    ) -> Result<Vec<PolyOver<Self>>> {
        match Self::small_basis(ring, generators) {
            Some(basis) => Ok(basis),
            None if context.work_left().is_some() => buchberger::reduced_basis(ring, generators, context),
            None => certified::reduced_basis(ring, generators, context),
        }
    }

    fn from_residues(
        ring: PolyRing<'_, Self>,
        residues: &Residues<'_, Self>,
        _: &dyn Fn(&[u32]) -> bool,
        context: &Context,
    ) -> Result<Vec<PolyOver<Self>>> {
        certified::from_finite_grevlex(ring, residues.basis(), context)
    }

    fn small_basis(ring: PolyRing<'_, Self>, generators: &[PolyOver<Self>]) -> Option<Vec<PolyOver<Self>>> {
        small::reduced_basis(ring, generators, SMALL_OVER_QQ)
    }

    fn compute(
        ring: PolyRing<'_, Self>,
        computation: &impl Computation,
        inputs: &Lists<Self>,
        context: &Context,
    ) -> Result<Lists<Self>> {
        // A proof takes the steps one by one over QQ itself, through the methods above.
        if context.wants_proof() {
            return computation.run(ring, inputs, context);
        }
        modular::compute(ring, computation, inputs, &mut modular::random_primes(context), context)
    }
}

impl Engine for SmallPrime {
    normal_form_by_divider!();

    fn direct_basis(
        ring: PolyRing<'_, Self>,
        generators: &[Poly<i32>],
        context: &Context,
    ) -> Result<Vec<Poly<i32>>> {
        match small::reduced_basis(
            ring,
            generators,
            context.work_left().map_or(SMALL_MODULO_P, |left| SMALL_MODULO_P.min(8 * left)),
        ) {
            Some(basis) => Ok(basis),
            None => f4::complete(ring, Goal::Basis, generators, None, context.tape(), context),
        }
    }

    fn pursue(
        ring: PolyRing<'_, Self>,
        goal: Goal,
        generators: &[Poly<i32>],
        context: &Context,
    ) -> Result<Vec<Poly<i32>>> {
        let directly =
            |context: &Context| f4::complete(ring, goal, generators, None, context.tape(), context);
        if goal != Goal::Relations || generators.iter().all(Poly::is_homogeneous) {
            return directly(context);
        }
        // Where degrees fall, the relations found directly can be a thousand times as long as those
        // among the forms. But the basis of the forms can be far the larger.
        let by_forms = |context: &Context| {
            change::through_forms(ring, generators, |ring, forms| {
                f4::complete(ring, goal, forms, None, context.tape(), context)
            })
        };
        context.in_turns([1 << 20, 1 << 17], by_forms, directly)
    }

    fn basis_of_forms(
        ring: PolyRing<'_, Self>,
        forms: &[Poly<i32>],
        known: &[&[u32]],
        context: &Context,
    ) -> Result<Vec<Poly<i32>>> {
        small::reduced_basis(ring, forms, SMALL_MODULO_P)
            .map_or_else(|| f4::complete(ring, Goal::Basis, forms, Some(known), context.tape(), context), Ok)
    }

    fn normal_forms(
        ring: PolyRing<'_, Self>,
        polys: &[Poly<i32>],
        basis: &[impl Borrow<Poly<i32>>],
        context: &Context,
    ) -> Result<Vec<Poly<i32>>> {
        f4::normal_forms(
            ring,
            polys,
            &basis.iter().map(Borrow::borrow).collect::<Vec<_>>(),
            context.tape(),
            context,
        )
    }

    fn betti_numbers(
        ring: PolyRing<'_, Self>,
        forms: &[Poly<i32>],
        units: &[Poly<i32>],
        context: &Context,
    ) -> Result<Option<f4::BettiNumbers>> {
        f4::betti_numbers(ring, &Self::direct_basis(ring, forms, context)?, units, context).map(Some)
    }
}
