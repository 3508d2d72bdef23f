//! F4, its traces and its checkpoints over wide rows.

use super::*;
use crate::algebra::groebner::buchberger;
use crate::algebra::linalg::straight_line::{FIRST_INPUT, Memory, Recorder};
use crate::algebra::monomial::Order;
use crate::algebra::number::{FiniteField, WordField};
use crate::algebra::testing;
use crate::algebra::univariate::ExtensionField;
use crate::runtime::Random;
use crate::runtime::checkpoint::{Notice, Store};
use num_bigint::BigUint;
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering::Relaxed};

fn mersenne(bits: u32) -> BigUint {
    (BigUint::from(1u8) << bits) - 1u8
}

/// Five quadrics with the same monomials over every field.
fn quadrics<F: FiniteField>(field: &F) -> (PolyRing<'_, F>, Vec<PolyOver<F>>) {
    let (ring, mut random) = (PolyRing { field, order: &Order::Grevlex, variables: 5 }, Random::new(5));
    let shapes = PolyRing { field: &crate::algebra::number::Rationals, order: ring.order, variables: 5 };
    let shapes: Vec<_> = (0..5).map(|_| testing::polynomial(shapes, &mut random, 40, 2)).collect();
    (ring, shapes.iter().map(|f| f.map(|_| field.random_unit(&mut random))).collect())
}

fn agrees<F: F4Field>(field: &F, tracer: Option<&Tracer>, context: &Context) {
    let (ring, generators) = quadrics(field);
    assert_eq!(
        complete(ring, Goal::Basis, &generators, None, tracer, context),
        buchberger::reduced_basis(ring, &generators, context)
    );
}

#[test]
fn a_trace_replays_over_another_type_of_field() {
    let context = &Context::default();
    for extent in [Extent::Useful, Extent::Whole] {
        let recording = Tracer::recording(extent);
        agrees(&WordField::<1>::prime(&mersenne(61)).unwrap(), Some(&recording), context);
        let replaying = Tracer::replaying(&recording.traces().unwrap());
        agrees(&testing::extension::<4>(2_147_483_647, 3), Some(&replaying), context);
        assert!(!replaying.diverged());
    }
}

/// The inputs of the program are all the coefficients of the generators.
fn program_agrees<F: F4Field>(field: &F, seed: u64) {
    let (context, random) = (&Context::default(), &mut Random::new(seed));
    let ring = PolyRing { field, order: &testing::orders(random, 3)[seed as usize % 6], variables: 3 };
    let mut slots = FIRST_INPUT..;
    let inputs: Vec<_> = testing::generators(ring, random, 3)
        .iter()
        .filter(|f| !f.is_zero())
        .map(|f| f.map(|_| slots.next().unwrap()))
        .collect();
    let mut points = |count: usize| -> Vec<Vec<_>> {
        (0..count).map(|_| (FIRST_INPUT..slots.start).map(|_| field.random_unit(random)).collect()).collect()
    };
    let basis_at = |point: &[F::Element], tracer: Option<&Tracer>| {
        let generators: Vec<_> =
            inputs.iter().map(|f| f.map(|&slot| point[(slot - FIRST_INPUT) as usize].clone())).collect();
        complete(ring, Goal::Basis, &generators, None, tracer, context).unwrap()
    };
    let (recorded, recording) = (points(4), Tracer::recording(Extent::Useful));
    let shapes: Vec<_> = basis_at(&recorded[0], Some(&recording)).iter().map(|f| f.shape()).collect();
    if shapes.iter().any(|f| f.degree() == Some(0)) {
        return;
    }
    let mut recorder = Recorder::new(Memory::new(field, context, &recorded, &[]));
    let outputs =
        recording.traces().unwrap().write(&inputs, &Vec::from_iter(&shapes), &mut recorder).unwrap();
    let (program, mut fresh) = (recorder.finish(outputs).0, points(1 + seed as usize % 15));
    let mut expected: Vec<_> = fresh
        .iter()
        .map(|point| {
            Some(
                basis_at(point, None).iter().flat_map(|f| f.coefficients()[1..].to_vec()).collect::<Vec<_>>(),
            )
        })
        .collect();
    // A point at which the leading coefficients vanish fails, and does no harm to the others.
    if expected[0] != Some(Vec::new()) {
        fresh.insert(0, vec![field.zero(); fresh[0].len()]);
        expected.insert(0, None);
    }
    assert_eq!(Memory::new(field, context, &fresh, &[]).run(&program).unwrap(), expected, "seed {seed}");
}

#[test]
fn a_trace_as_a_program_agrees_with_full_runs() {
    (0..60).for_each(|seed| program_agrees(&crate::algebra::number::SmallPrime::new(2_147_483_647), seed));
    (0..6).for_each(|seed| program_agrees(&testing::extension::<1>(2, 40), seed));
}

#[test]
fn checkpoints_of_wide_rows_resume_in_their_own_field_only() {
    let (folder, resumed) = (tempfile::tempdir().unwrap(), Arc::new(AtomicBool::new(false)));
    let heard = Arc::clone(&resumed);
    let listener = move |notice| heard.store(matches!(notice, Notice::Resumed(_)), Relaxed);
    // Only a run that takes some time is worth a file.
    let slowly = |_: &str| std::thread::sleep(std::time::Duration::from_millis(10));
    let context = &Context::default()
        .with_logger(slowly)
        .with_checkpoints(Store::open(folder.path().into(), None, listener).unwrap());
    let runs: [&dyn Fn(); 4] = [
        &|| agrees(&WordField::<4>::prime(&mersenne(127)).unwrap(), None, context),
        &|| {
            agrees(
                &WordField::<1>::extension(crate::algebra::number::SmallPrime::new(2), &[1, 1, 0, 1])
                    .unwrap(),
                None,
                context,
            )
        },
        &|| {
            agrees(
                &WordField::<1>::extension(crate::algebra::number::SmallPrime::new(2), &[1, 0, 1, 1])
                    .unwrap(),
                None,
                context,
            )
        },
        &|| agrees(&ExtensionField::prime_field(mersenne(521).into()), None, context),
    ];
    for run in runs {
        for resumes in [false, true] {
            run();
            assert_eq!(resumed.swap(false, Relaxed), resumes);
        }
    }
}
