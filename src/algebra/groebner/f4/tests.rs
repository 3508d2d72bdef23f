//! F4, its traces and its checkpoints over a second type of row, which brings only scalar loops.

use super::*;
use crate::algebra::groebner::buchberger;
use crate::algebra::linalg::RowField;
use crate::algebra::monomial::Order;
use crate::algebra::number::{BigPrime, Domain};
use crate::algebra::testing;
use crate::runtime::Random;
use crate::runtime::checkpoint::{Notice, Reader, Store, Writer};
use num_bigint::BigInt;
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering::Relaxed};

impl RowField for BigPrime {
    type Sum = BigInt;

    fn accumulate(&self, sum: &mut BigInt, a: &BigInt, b: &BigInt) {
        *sum -= a * b;
    }

    fn residue(&self, sum: BigInt) -> BigInt {
        self.integer(&sum)
    }
}

impl F4Field for BigPrime {
    fn write_field(&self, writer: &mut Writer) {
        writer.bytes(&self.modulus.to_signed_bytes_le());
    }

    fn write_row(row: &[BigInt], writer: &mut Writer) {
        writer.count(row.len());
        row.iter().for_each(|a| writer.bytes(&a.to_signed_bytes_le()));
    }

    fn read_row(reader: &mut Reader<'_>) -> Option<Vec<BigInt>> {
        reader.list(|reader| reader.bytes().map(BigInt::from_signed_bytes_le))
    }
}

/// Runs `check` on the same quadrics modulo 2^bits - 1.
fn with_quadrics(
    bits: u32,
    variables: usize,
    check: impl Fn(PolyRing<'_, BigPrime>, &[PolyOver<BigPrime>]) -> Result<()>,
) -> Result<()> {
    let (field, mut random) = (&BigPrime { modulus: (BigInt::from(1) << bits) - 1 }, Random::new(5));
    let ring = PolyRing { field, order: &Order::Grevlex, variables };
    check(ring, &(0..variables).map(|_| testing::polynomial(ring, &mut random, 40, 2)).collect::<Vec<_>>())
}

#[test]
fn a_trace_of_wide_rows_replays_at_another_prime() -> Result<()> {
    let context = &Context::default();
    for extent in [Extent::Useful, Extent::Whole] {
        let agrees = |bits, tracer: &Tracer| {
            with_quadrics(bits, 5, |ring, generators| {
                assert_eq!(
                    complete(ring, Goal::Basis, generators, None, Some(tracer), context),
                    buchberger::reduced_basis(ring, generators, context)
                );
                Ok(())
            })
        };
        let recording = Tracer::recording(extent);
        agrees(61, &recording)?;
        let replaying = Tracer::replaying(&recording.traces().unwrap());
        agrees(127, &replaying)?;
        assert!(!replaying.diverged());
    }
    Ok(())
}

#[test]
fn a_checkpoint_of_wide_rows_resumes() -> Result<()> {
    let (folder, resumed) = (tempfile::tempdir().unwrap(), Arc::new(AtomicBool::new(false)));
    let heard = Arc::clone(&resumed);
    let listener = move |notice| heard.store(matches!(notice, Notice::Resumed(_)), Relaxed);
    // Only a run that takes some time is worth a file.
    let slowly = |_: &str| std::thread::sleep(std::time::Duration::from_millis(10));
    let context = &Context::default()
        .with_logger(slowly)
        .with_checkpoints(Store::open(folder.path().into(), None, listener).unwrap());
    with_quadrics(127, 5, |ring, generators| {
        let expected = buchberger::reduced_basis(ring, generators, context);
        for resumes in [false, true] {
            assert_eq!(complete(ring, Goal::Basis, generators, None, None, context), expected);
            assert_eq!(resumed.load(Relaxed), resumes);
        }
        Ok(())
    })
}
