//! The one test that every type of coefficients must pass.

use super::{Domain, Field};
use crate::runtime::Random;
use num_bigint::{BigInt, BigUint};
use num_rational::BigRational;

const CASES: usize = 150;

/// An integer of any sign, from 0 to a few words long.
pub fn random_integer(random: &mut Random) -> BigInt {
    let bits = [1, 3, 31, 64, 200][random.below(5) as usize];
    let size = BigInt::from(random.below_big(&(BigUint::from(1u8) << bits)));
    if random.below(2) == 0 { size } else { -size }
}

/// Checks the axioms of a commutative ring, and the contracts of [`Domain`], on elements that `draw` gives.
pub fn check_ring<F: Domain>(ring: &F, mut draw: impl FnMut(&mut Random) -> F::Element) {
    let (mut random, zero, one) = (Random::new(1965), ring.zero(), ring.one());
    assert!(ring.is_zero(&zero) && !ring.is_zero(&one));
    for _ in 0..CASES {
        let [a, b, c] = &[(); 3].map(|()| draw(&mut random));
        assert_eq!(ring.add(a, b), ring.add(b, a));
        assert_eq!(ring.mul(a, b), ring.mul(b, a));
        assert_eq!(ring.add(&ring.add(a, b), c), ring.add(a, &ring.add(b, c)));
        assert_eq!(ring.mul(&ring.mul(a, b), c), ring.mul(a, &ring.mul(b, c)));
        assert_eq!(ring.mul(a, &ring.add(b, c)), ring.add(&ring.mul(a, b), &ring.mul(a, c)));
        assert_eq!([&ring.add(a, &zero), &ring.mul(a, &one)], [a, a]);
        assert_eq!([&ring.add(a, &ring.neg(a)), &ring.mul(a, &zero)], [&zero, &zero]);
        assert_eq!(ring.is_zero(a), *a == zero);
        let exponent = random.below(5) as u32;
        assert_eq!(ring.pow(a, exponent), (0..exponent).fold(ring.one(), |power, _| ring.mul(&power, a)));

        let [m, n] = &[(); 2].map(|()| random_integer(&mut random));
        assert_eq!(ring.integer(&(m + n)), ring.add(&ring.integer(m), &ring.integer(n)));
        assert_eq!(ring.integer(&(m * n)), ring.mul(&ring.integer(m), &ring.integer(n)));
        let image = ring.integer(m);
        assert_eq!(ring.to_rational(&image).and_then(|q| ring.rational(&q)), Some(image));
        let small = 1 + random.below(8) as u32;
        assert!(!ring.cancels_up_to(small) || !ring.is_zero(&ring.integer(&small.into())));

        if !ring.is_zero(b) {
            let (quotient, remainder) = ring.div_rem(a, b);
            assert_eq!(&ring.add(&ring.mul(&quotient, b), &remainder), a);
            assert_eq!(ring.div_rem(&ring.add(a, &ring.mul(b, c)), b).1, remainder);
            let product = ring.mul(a, b);
            assert_eq!(
                ring.exact_quotient(&product, b).map(|quotient| ring.mul(&quotient, b)),
                Some(product)
            );
        }
        if !ring.is_zero(a) && !ring.is_zero(b) {
            let [u, v] = ring.lcm_cofactors(a, b);
            assert_eq!(ring.mul(&u, a), ring.mul(&v, b));
        }
    }
}

/// As [`check_ring`], and that each element but zero has an inverse.
pub fn check_field<F: Field>(field: &F, mut draw: impl FnMut(&mut Random) -> F::Element) {
    check_ring(field, &mut draw);
    let mut random = Random::new(1978);
    for a in (0..CASES).map(|_| draw(&mut random)).filter(|a| !field.is_zero(a)) {
        assert_eq!(field.mul(&a, &field.inverse(&a)), field.one());
    }
}

#[test]
fn the_numbers_obey_the_axioms() {
    use super::multiprecision::Nat;
    use super::{BigPrime, Integers, Ints, PrimePower, Rationals, SmallPrime};

    fn integers<F: Domain>(ring: &F) -> impl FnMut(&mut Random) -> F::Element {
        |random| ring.integer(&random_integer(random))
    }

    check_field(&Rationals, |random| {
        BigRational::new(random_integer(random), 2 * random_integer(random) + 1)
    });
    for field in [2, 3, 32003, 2_147_483_647].map(SmallPrime::new) {
        check_field(&field, integers(&field));
    }
    for field in [61, 127].map(|bits| BigPrime { modulus: (BigInt::from(1) << bits) - 1 }) {
        check_field(&field, integers(&field));
    }
    for ring in [None, Some(12.into()), Some(BigInt::from(6) << 70)].map(|modulus| Integers { modulus }) {
        check_ring(&ring, integers(&ring));
    }
    for ring in [2, 90].map(|exponent| PrimePower::new(Nat::from(3u8).pow(exponent))) {
        check_ring(&ring, integers(&ring));
    }
    check_ring(&Ints, integers(&Ints));
}
