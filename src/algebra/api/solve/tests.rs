//! Systems built from known points give those points back.

use super::*;
use crate::algebra::api::ring::Ring;
use crate::algebra::api::testing::Source;
use crate::algebra::testing::config;
use crate::algebra::{Coefficients, Order};
use crate::runtime::Random;
use num_bigint::BigInt;
use num_traits::{Signed, ToPrimitive, Zero};
use proptest::prelude::*;

/// A coordinate a + b sqrt(d).
type Surd = (BigRational, i64);

fn number(ring: &Ring, q: &BigRational) -> Polynomial {
    ring.constant(q).unwrap()
}

fn as_doubles(coordinate: &Coordinate) -> [f64; 2] {
    match coordinate {
        Coordinate::Rational(q) => [q.to_f64().unwrap(), 0.0],
        Coordinate::Irrational(value) => value.parts().map(|part| part.to_f64().unwrap()),
        Coordinate::Residue(_) => unreachable!(),
    }
}

proptest! {
    #![proptest_config(config(100))]

    /// Coordinates repeat, so that no variable need separate, and some points are fat.
    #[test]
    fn known_points_come_back_with_their_multiplicities(seed: u64) {
        let (mut random, context) = (Random::new(seed), Context::default().with_proof(seed.is_multiple_of(8)));
        let ring = Ring::new(Coefficients::rationals(), ["x", "y", "z"], Order::Grevlex)?;
        let (variables, mut small) = (ring.variables(&context)?, |bound: u64| random.below(bound) as i64);
        let (mut ideal, mut expected) = (Ideal::new(&ring, &[ring.one()], &context)?, Vec::new());
        for d in [0, 0, 2, 3, -1, -5].into_iter().take(2 + small(5) as usize) {
            let mut point: [Surd; 3] = [(); 3].map(|()| (BigRational::new((small(3) - 1).into(), [1, 3][small(2) as usize].into()), small(2)));
            let own = small(3) as usize;
            point[own].1 = 1;
            let shifted = |index: usize| variables[index].sub(&number(&ring, &point[index].0), &context).unwrap();
            let root = if d == 0 { ring.zero() } else { shifted(own) };
            let mut generators: Vec<_> = (0..3).map(|index| shifted(index).sub(&root.scale(&BigInt::from(point[index].1).into(), &context)?, &context)).collect::<Result<_>>()?;
            generators.push(root.mul(&root, &context)?.sub(&number(&ring, &BigInt::from(d).into()), &context)?);
            let (prime, fat) = (Ideal::new(&ring, &generators, &context)?, small(4) == 0);
            if ideal.is_subset(&prime, &context)? {
                continue;
            }
            ideal = ideal.intersect(&prime.pow(1 + u32::from(fat), &context)?, &context)?;
            for sign in [1.0, -1.0].into_iter().take(1 + usize::from(d != 0)) {
                let value = |(a, b): &Surd| {
                    let (a, step) = (a.to_f64().unwrap(), sign * *b as f64 * (d as f64).abs().sqrt());
                    (if d < 0 { [a, step] } else { [a + step, 0.0] }, d == 0 || *b == 0)
                };
                expected.push((point.each_ref().map(value), if fat { 4 } else { 1 }));
            }
        }
        let (found, real) = (ideal.solve(12, &context)?, ideal.real_solutions(12, &context)?);
        prop_assert_eq!(found.len(), expected.len());
        for (point, multiplicity) in &expected {
            let agrees = |(coordinate, (value, exact)): (&Coordinate, &([f64; 2], bool))| {
                matches!(coordinate, Coordinate::Rational(_)) == *exact && as_doubles(coordinate).iter().zip(value).all(|(a, b)| (a - b).abs() < 1e-12)
            };
            prop_assert!(found.iter().any(|solution| solution.multiplicity == *multiplicity && solution.coordinates.iter().zip(point).all(agrees)));
        }
        prop_assert_eq!(real.len(), expected.iter().filter(|(point, _)| point.iter().all(|(value, _)| value[1] == 0.0)).count());
        prop_assert!(real.iter().map(|solution| solution.coordinates.iter().map(as_doubles).collect::<Vec<_>>()).is_sorted_by(|a, b| a < b));
    }

    /// Each root lies in a cluster, at any scale. The real ones are counted by Sturm's plain method.
    #[test]
    fn roots_agree_with_sturm_and_sum_to_the_trace(seed: u64) {
        let (mut random, context, ring) = (Random::new(seed), Context::default(), Ring::in_t()?);
        let mut draw = |bits: u64| BigInt::from(random.below(2001) as i64 - 1000) << random.below(bits + 1);
        let base = ring.polynomial((0..=2 + seed as u32 % 13).map(|power| ([power], draw(seed / 13 % 3 * 40).into())), &context)?;
        let f = base.mul(&base, &context)?.sub(&number(&ring, &BigRational::new(draw(0), BigInt::from(1) << (seed / 39 % 200))), &context)?;
        prop_assume!(f.gcd(&f.derivative(0, &context)?, &context)?.is_one() && f.degree() > Some(1));
        let mut chain = vec![f.clone(), f.derivative(0, &context)?];
        while !chain[chain.len() - 1].is_constant() {
            let rest = chain[chain.len() - 2].divide(&chain[chain.len() - 1..], &context)?.1;
            chain.push(rest.scale(&-rest.coefficient(0).unwrap().abs().recip(), &context)?);
        }
        let changes = |at_minus_infinity: bool| {
            let sign = |g: &Polynomial| g.coefficient(0).unwrap().is_negative() ^ (at_minus_infinity && g.degree().unwrap() % 2 == 1);
            chain.windows(2).filter(|pair| sign(&pair[0]) != sign(&pair[1])).count()
        };
        let ideal = Ideal::new(&ring, std::slice::from_ref(&f), &context)?;
        prop_assert_eq!(ideal.real_solutions(5, &context)?.len(), changes(true) - changes(false));
        let (all, degree) = (ideal.solve(30, &context)?, f.degree().unwrap());
        let real_part = |solution: &Solution| match &solution.coordinates[0] {
            Coordinate::Irrational(value) => value.parts()[0].clone(),
            Coordinate::Rational(q) => q.clone(),
            Coordinate::Residue(_) => unreachable!(),
        };
        let second = f.terms().find(|(m, _)| u64::from(m[0]) == degree - 1).and_then(|(_, a)| a).unwrap_or_default();
        let error = all.iter().map(real_part).sum::<BigRational>() + second / f.coefficient(0).unwrap();
        prop_assert!(all.len() as u64 == degree && error.abs().to_f64() < Some(degree as f64 * 1e-30));
    }

    /// The roots of x^2 = d / 10^(2k), and those moved by a whole number along the other axis.
    #[test]
    fn a_small_part_has_its_sign_and_its_significant_digits(k in 0..60u32, digits in 0..25u32, d in prop::sample::select(vec![2, 3, 99, -2, -99]), moved: bool) {
        let (context, ring) = (Context::default(), Ring::new(Coefficients::rationals(), ["x", "y", "z"], Order::Grevlex)?);
        let [x, y, z] = &ring.variables(&context)?[..] else { unreachable!() };
        let square = BigRational::new(d.into(), BigInt::from(100).pow(k));
        let minus = |f: &Polynomial, q: &BigRational| f.mul(f, &context).unwrap().sub(&number(&ring, q), &context).unwrap();
        let offset = BigRational::from_integer((if moved { -d.signum() } else { 0 }).into());
        let ideal = Ideal::new(&ring, &[minus(y, &square), minus(z, &offset), x.sub(&y.add(z, &context)?, &context)?], &context)?;
        let (found, mut negative) = (ideal.solve(digits, &context)?, 0);
        for solution in &found {
            let Coordinate::Irrational(value) = &solution.coordinates[0] else { unreachable!() };
            let part = &value.parts()[usize::from(d < 0)];
            let error = (part * part / square.abs() - BigRational::from_integer(1.into())).abs().to_f64().unwrap();
            let is_small = value.to_string().contains('e');
            prop_assert!(!part.is_zero() && (is_small || k <= digits.max(8) / 2 + 1), "{value}");
            prop_assert!(!is_small || error < 1.3 * 10f64.powi(1 - digits.max(1) as i32), "{value}");
            negative += usize::from(part.is_negative());
        }
        prop_assert_eq!(2 * negative, found.len());
    }

    #[test]
    fn solutions_over_a_small_field_are_those_that_a_search_finds(seed: u64) {
        let (mut source, p) = (Source::new(seed), [2, 3, 5][seed as usize % 3]);
        source.ring = source.ring.over(Coefficients::prime_field(p)?);
        let generators: Vec<_> = (0..[3, 3, 2, 1][seed as usize / 3 % 4]).map(|_| source.polynomial(4, 3)).collect();
        let (ideal, ring, context) = (source.ideal(&generators), &source.ring, &source.context);
        let is_finite = ideal.require_finite(context).is_ok();
        let points = (0..p * p * p).map(|code| [1, p, p * p].map(|place| number(ring, &BigInt::from(code / place).into())));
        let vanishes = |point: &[Polynomial; 3]| generators.iter().all(|f| f.substitute(&[0, 1, 2], point, context).unwrap().is_zero());
        let (expected, found): (Vec<_>, _) = (points.filter(vanishes).collect(), ideal.solve(0, context)?);
        prop_assert_eq!(found.len(), expected.len());
        let degree = |ideal: &Ideal| ideal.hilbert_series(context).unwrap().dimension_and_degree().1;
        for point in expected {
            let own = found.iter().find(|solution| format!("{:?}", solution.coordinates) == format!("{:?}", point.clone().map(Coordinate::Residue)));
            let maximal: Vec<_> = ring.variables(context)?.iter().zip(&point).map(|(x, value)| x.sub(value, context).unwrap()).collect();
            let multiplicity = if is_finite { degree(&ideal) - degree(&ideal.saturate(&source.ideal(&maximal), context)?) } else { 1.into() };
            prop_assert_eq!(own.map(|solution| solution.multiplicity.into()), Some(multiplicity));
        }
    }
}
