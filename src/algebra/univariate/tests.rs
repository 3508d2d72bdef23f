//! The fields of words against the plain extension, and the standard moduli.

use super::{ExtensionField, Univariate};
use crate::algebra::number::axioms::{check_field, random_integer};
use crate::algebra::number::{
    BigPrime, Domain, Field, FiniteField, Rationals, SmallPrime, WordField, WordForm,
};
use crate::algebra::testing;
use crate::runtime::{Context, Random};
use num_rational::BigRational;

#[test]
fn fields_of_words_obey_the_axioms() {
    let (narrow, wide) = testing::word_fields();
    narrow.iter().for_each(|field| check_field(field, |random| field.random(random)));
    wide.iter().for_each(|field| check_field(field, |random| field.random(random)));
}

#[test]
fn extensions_obey_the_axioms() {
    let modulus = ["-3/7", "1/2", "0", "1"].map(|text| text.parse().unwrap());
    let cubic = ExtensionField::new(0.into(), &modulus);
    check_field(&cubic, |random| {
        let digits = (0..random.below(4))
            .map(|_| BigRational::new(random_integer(random), (1 + random.below(12)).into()));
        cubic.with_digits(&digits.collect::<Vec<_>>())
    });
    let gaussian =
        ExtensionField::new(((1u128 << 127) - 1).into(), &[1, 0, 1].map(|a| Rationals.integer(&a.into())));
    for field in [
        gaussian,
        ExtensionField::prime_field(7.into()),
        ExtensionField::over_small_prime(SmallPrime::new(3), &testing::irreducible(3, 5)),
    ] {
        check_field(&field, |random| field.random(random));
    }
}

fn agrees_in_words<F: WordForm + FiniteField, const N: usize>(plain: &F) {
    let (field, mut random): (WordField<N>, _) = (plain.word_field().unwrap(), Random::new(3));
    for _ in 0..20 {
        let [a, b] = &[(); 2].map(|()| plain.random_unit(&mut random));
        let [x, y] = &[a, b].map(|a| plain.to_words(&field, a));
        assert_eq!(
            plain.of_words(&field, &field.add(&field.mul(x, y), &field.inverse(x))),
            plain.add(&plain.mul(a, b), &plain.inverse(a))
        );
        assert_eq!(plain.of_words(&field, &field.frobenius_root(x)), plain.frobenius_root(a));
    }
}

#[test]
fn words_agree_with_plain_arithmetic() {
    let extension =
        |p, degree| ExtensionField::over_small_prime(SmallPrime::new(p), &testing::irreducible(p, degree));
    [(2, 1), (2, 9), (5, 1), (5, 7), (2_147_483_647, 2)]
        .iter()
        .for_each(|&(p, k)| agrees_in_words::<_, 1>(&extension(p, k)));
    [(2, 70), (3, 25), (2_147_483_647, 7)]
        .iter()
        .for_each(|&(p, k)| agrees_in_words::<_, 4>(&extension(p, k)));
    agrees_in_words::<_, 1>(&BigPrime { modulus: (u64::MAX - 58).into() });
    agrees_in_words::<_, 4>(&BigPrime { modulus: (num_bigint::BigInt::from(1) << 256) - 189 });
}

#[test]
fn the_standard_modulus_is_primitive() {
    for (p, degree) in [(2, 2), (2, 8), (2, 12), (3, 2), (3, 7), (5, 4), (7, 3), (101, 2)] {
        let base = SmallPrime::new(p);
        let modulus =
            Univariate { field: &base, context: &Context::default() }.standard_modulus(degree).unwrap();
        let field = WordField::<1>::extension(base, &modulus).unwrap();
        let generator = field.with_digits(&[0, 1]);
        let powers = std::iter::successors(Some(generator), |power| Some(field.mul(power, &generator)));
        assert_eq!(
            powers.take_while(|power| *power != field.one()).count() + 2,
            (p as usize).pow(degree as u32)
        );
    }
}

#[test]
fn a_polynomial_comes_back_from_its_values_at_powers() {
    let (field, random) = (&SmallPrime::new(32003), &mut Random::new(4));
    let univariate = Univariate { field, context: &Context::default() };
    for degree in [0, 1, 2, 7, 100] {
        let f: Vec<i32> = (0..=degree).map(|_| field.random_unit(random)).collect();
        let values =
            |points: &[i32]| Ok(points.iter().map(|point| vec![univariate.evaluate(&f, point)]).collect());
        assert_eq!(
            univariate.monic(&univariate.interpolate_at_powers(degree + 2, random, &values).unwrap()[0]),
            univariate.monic(&f)
        );
    }
}

#[test]
fn long_products_and_powers_agree_with_their_values() {
    let (field, random) = (&WordField::<1>::prime(&((1u64 << 61) - 1).into()).unwrap(), &mut Random::new(5));
    let (univariate, point) = (Univariate { field, context: &Context::default() }, field.random(random));
    let mut poly = |length: usize| (0..length).map(|_| field.random_unit(random)).collect::<Vec<_>>();
    let at = |f: &[_]| univariate.evaluate(f, &point);
    for (f, g) in
        [(511, 512), (512, 512), (513, 1025), (2000, 700), (1301, 1100)].map(|(m, n)| (poly(m), poly(n)))
    {
        assert_eq!(at(&univariate.mul(&f, &g)), field.mul(&at(&f), &at(&g)));
    }
    let (base, modulus) = (poly(4000), univariate.mul(&poly(4200), &univariate.linear(&point)));
    assert_eq!(at(&univariate.pow_mod(&base, &5u8.into(), &modulus).unwrap()), field.pow(&at(&base), 5));
}

fn random_monic<F: FiniteField>(field: &F, degree: u64, random: &mut Random) -> Vec<F::Element> {
    (0..degree).map(|_| field.random(random)).chain([field.one()]).collect()
}

/// Over GF(2) and GF(3), quotients often have more than two terms.
#[test]
fn gcds_by_halves_agree_with_euclids() {
    let (mut random, context) = (Random::new(6), &Context::default());
    for (p, degree) in
        [2, 3, 2_147_483_647].into_iter().flat_map(|p| [2040, 2060, 3001].map(|degree| (p, degree)))
    {
        let (field, shared) = (&SmallPrime::new(p), random.below(degree));
        let univariate = Univariate { field, context };
        let degrees = [shared, degree - shared, degree - shared + random.below(3)];
        let [common, a, b] = degrees.map(|degree| random_monic(field, degree, &mut random));
        let (f, g) = (univariate.mul(&common, &a), univariate.mul(&common, &b));
        let mut pair = (f.clone(), g.clone());
        while !pair.1.is_empty() {
            pair = (pair.1.clone(), univariate.rem(&pair.0, &pair.1));
        }
        assert_eq!(univariate.gcd(&f, &g).unwrap(), univariate.monic(&pair.0));
    }
}

#[test]
fn factors_by_giant_steps_agree_with_single_steps() {
    let (mut random, context) = (Random::new(7), &Context::default());
    for (p, degree) in
        [2, 5, 32003].into_iter().flat_map(|p| [2, 7, 8, 33, 126, 170].map(|degree| (p, degree)))
    {
        let field = &SmallPrime::new(p);
        let univariate = Univariate { field, context };
        let f = univariate.squarefree_part(&random_monic(field, degree, &mut random)).unwrap();
        let (x, mut rest, mut expected) = (univariate.linear(&0), f.clone(), Vec::new());
        let mut power = x.clone();
        for degree in 1..f.len() {
            power = univariate.pow_mod(&power, &p.into(), &f).unwrap();
            let part = univariate.gcd(&rest, &univariate.sub(power.clone(), &x)).unwrap();
            expected.extend(std::iter::repeat_n(degree, (part.len() - 1) / degree));
            rest = univariate.div(&rest, &part);
        }
        let factors =
            super::DistinctDegrees::new(univariate, &f).unwrap().factors(univariate, &mut random).unwrap();
        assert_eq!(factors.iter().map(|g| g.len() - 1).collect::<Vec<_>>(), expected);
        assert_eq!(univariate.product(&factors), f);
    }
}
