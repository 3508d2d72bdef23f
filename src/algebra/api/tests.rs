//! Each method for coefficients with symbols against exact arithmetic, and cases against their points.

use super::{Coefficients, Ideal, Polynomial, Ring};
use crate::algebra::ideal::Operation;
use crate::algebra::monomial::Order;
use crate::algebra::testing::{config, orders};
use crate::runtime::{Context, Random};
use num_bigint::BigInt;
use proptest::prelude::*;

fn quotient_field(base: Coefficients, names: &[&str], relations: &[&str]) -> Coefficients {
    let (ring, context) =
        (Ring::new(base, names.iter().copied(), Order::Grevlex).unwrap(), &Context::default());
    Coefficients::quotient_field(
        &ring.modulo(&ring.parse_ideal(relations, context).unwrap(), context).unwrap(),
        context,
    )
    .unwrap()
}

fn with_symbols(random: &mut Random) -> Coefficients {
    let (prime, rationals) = (|p: u128| Coefficients::prime_field(p).unwrap(), Coefficients::rationals);
    match random.below(12) {
        0 => quotient_field(rationals(), &["a"], &["a^2 + 1"]),
        1 => quotient_field(rationals(), &["a"], &["2a^5 - a - 3"]),
        2 => quotient_field(rationals(), &["a", "b"], &["a^2 - 2", "b^2 - a"]),
        3 => quotient_field(prime(3), &["a", "b"], &["a^2 + 1", "b^3 - b - 1"]),
        4 => quotient_field(prime((1 << 61) - 1), &["a"], &["a^2 + 1"]),
        5 => rationals().with_parameters(["a"]).unwrap(),
        6 | 7 => rationals().with_parameters(["a", "b", "c"]).unwrap(),
        other => prime([2, 7, 32003, (1 << 61) - 1][other as usize % 4]).with_parameters(["a", "b"]).unwrap(),
    }
}

/// Of three terms or so, each with a symbol or two, and with denominators if they are allowed.
fn polynomial(ring: &Ring, random: &mut Random, divides: bool, context: &Context) -> Polynomial {
    let (symbols, names) = (ring.coefficients().symbols(), ring.names());
    let pick = |names: &[String], random: &mut Random| {
        names.get(random.below(names.len() as u64 + 1) as usize).cloned().unwrap_or("1".into())
    };
    let term = |_| {
        let (factor, constant) = (pick(symbols, random), random.below(4));
        let divisor =
            if divides && random.below(6) == 0 { format!("/({} + 1)", symbols[0]) } else { String::new() };
        format!("({factor} + {constant}){divisor}*{}*{}", pick(names, random), pick(names, random))
    };
    ring.parse(&(0..3).map(term).collect::<Vec<_>>().join(" + "), context).unwrap()
}

proptest! {
    #![proptest_config(config(150))]

    #[test]
    fn images_and_the_flat_ring_agree_with_exact_arithmetic(seed: u64, threads in 1..3usize) {
        let (random, context) = (&mut Random::new(seed), &Context::default().with_seed(seed).with_threads(threads));
        let operations = [Operation::Basis, Operation::Eliminate(&[0]), Operation::Intersect, Operation::Quotient, Operation::Saturate];
        let operation = &operations[(random.below(8) as usize).saturating_sub(3)];
        let order = orders(random, 2).swap_remove(if matches!(operation, Operation::Basis) { random.below(6) as usize } else { 0 });
        let ring = Ring::new(with_symbols(random), ["x", "y"], order).unwrap();
        let [f, g, h] = [(); 3].map(|()| polynomial(&ring, random, true, context));
        let inputs: [&[Polynomial]; 2] = [&[f.mul(&h, context).unwrap(), g], &[h]];
        let exact = |context: &Context| ring.by_strategy(operation, &inputs, &context.clone().with_proof(true));
        if let Some((expected, _)) = context.with_product_limit(300_000, exact).unwrap() {
            prop_assert_eq!(&ring.by_strategy(operation, &inputs, context).unwrap().0, &expected);
            prop_assert_eq!(&ring.operate_flat(operation, &inputs, context).unwrap().0, &expected);
        }
    }

    #[test]
    fn factors_over_extensions_multiply_back_and_hold_the_given_ones(seed: u64) {
        let (random, context) = (&mut Random::new(seed), &Context::default().with_seed(seed));
        let coefficients = match random.below(4) {
            0 => Coefficients::finite_field([4, 8, 9, 1 << 20][random.below(4) as usize], "a", context).unwrap(),
            _ => std::iter::repeat_with(|| with_symbols(random)).find(|field| field.parameters().is_empty()).unwrap(),
        };
        let ring = Ring::new(coefficients, ["x", "y"], Order::Grevlex).unwrap();
        let [f, g] = [(); 2].map(|()| polynomial(&ring, random, false, context));
        let product = (&f * &f * &g).get().unwrap();
        prop_assume!(!product.is_zero());
        let found = product.factor(context).unwrap();
        let back = found.factors.iter().fold(found.unit, |back, (h, exponent)| (&back * &h.pow(*exponent, context).unwrap()).get().unwrap());
        prop_assert_eq!(&back, &product);
        // No factor straddles the given ones.
        prop_assert!(found.factors.iter().all(|(h, _)| f.div(h, context).is_ok() || g.div(h, context).is_ok()));
        prop_assert_eq!(product.gcd(&g, context).unwrap(), g.normalized(context).unwrap());
    }
}

proptest! {
    #![proptest_config(config(40))]

    #[test]
    fn one_case_holds_at_each_point_and_gives_a_basis_there(seed: u64, p in prop::sample::select(&[0, 0, 3, 5])) {
        let (random, context) = (&mut Random::new(seed), &Context::default().with_seed(seed));
        let base = if p == 0 { Coefficients::rationals() } else { Coefficients::prime_field(p).unwrap() };
        let ring = Ring::new(base.with_parameters(["a", "b"]).unwrap(), ["x", "y"], orders(random, 2).swap_remove(random.below(6) as usize)).unwrap();
        let generators: Vec<_> = (0..2 + random.below(2)).map(|_| polynomial(&ring, random, false, context)).collect();
        let cases = Ideal::new(&ring, &generators, context).unwrap().groebner_cases(context).unwrap();
        for point in (-3..2).flat_map(|a| (-3..2).map(move |b| [a, b])) {
            let values = point.map(|value| ring.constant(&BigInt::from(value).into()).unwrap());
            let at = |polys: &[Polynomial]| {
                Ideal::new(&ring, &polys.iter().map(|f| f.substitute(&[2, 3], &values, context).unwrap()).collect::<Vec<_>>(), context).unwrap()
            };
            let holding: Vec<_> = cases.iter().filter(|case| at(&case.zero).generators().is_empty() && !at(&case.nonzero).generators().is_empty()).collect();
            prop_assert_eq!(holding.len(), 1);
            let basis = at(&holding[0].basis);
            prop_assert!(basis.generators_are_groebner(context).unwrap() && basis.equals(&at(&generators), context).unwrap());
        }
        let flat = ring.flat(None, context).unwrap();
        for case in &cases {
            let zero = Ideal::new(&ring, &case.zero, context).unwrap().flat_generators(&flat, context).unwrap();
            let is_somewhere = |f: &Polynomial| !Ideal::new(&flat, &zero, context).unwrap().radical_contains(&f.flattened(&flat, context).unwrap(), context).unwrap();
            prop_assert!(case.nonzero.iter().any(is_somewhere));
        }
    }
}
