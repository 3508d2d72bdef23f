//! F4, its traces and its checkpoints over wide rows.

use super::*;
use crate::algebra::groebner::buchberger;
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
