//! The numerical way gives what the exact one does, or nothing.

use super::*;
use crate::algebra::Coefficients;
use crate::algebra::testing::config;
use crate::runtime::Random;
use proptest::prelude::*;

#[derive(Clone, Copy, Debug, PartialEq)]
enum Feature {
    None,
    Cluster,
    MultipleRoot,
    EqualCoordinates,
    RationalPoints,
    NearlyRational,
    PointsAtInfinity,
    WildScales,
    SpareEquations,
}

const FEATURES: [Feature; 9] = [
    Feature::None,
    Feature::Cluster,
    Feature::MultipleRoot,
    Feature::EqualCoordinates,
    Feature::RationalPoints,
    Feature::NearlyRational,
    Feature::PointsAtInfinity,
    Feature::WildScales,
    Feature::SpareEquations,
];

fn equations(feature: Feature, random: &mut Random) -> Vec<String> {
    let mut sum = |monomials: &str| {
        let term =
            |m: &str| format!("{}*{m}", (1 + random.below(40) as i64) * (2 * random.below(2) as i64 - 1));
        format!("({})", monomials.split(' ').map(term).gather::<Vec<_>>().join(" + "))
    };
    let [f, g, h] = [(); 3].map(|()| sum("x^2 x*y y^2 x*z y*z z^2 x y z 1"));
    let [a, b, c, d] = [(); 4].map(|()| sum("x y z 1"));
    let [u, v] = [(); 2].map(|()| sum("x^2 x 1"));
    let [bilinear, other] = [(); 2].map(|()| sum("x*y x*z x y z 1"));
    let [k, l, m] = [(); 3].map(|()| 1 + random.below(24));
    match feature {
        Feature::None => vec![f, g, format!("{h}*{a} + {b}")],
        Feature::Cluster => vec![f, g, format!("{a}*({a} - 1/10^{k})")],
        Feature::MultipleRoot => vec![f, g, format!("{a}^2*{b}")],
        Feature::EqualCoordinates => vec![format!("{u}*{v}"), format!("y^2 - x^2*{}", k % 3 + 1), h],
        Feature::RationalPoints => {
            vec![format!("{a}*{b}"), format!("(3^{k}*x - 2^{l})*{c}"), format!("{d}*{h}")]
        }
        Feature::NearlyRational => vec![format!("(x - 1/3)*{a} - {b}/10^{}", 3 * k), g, h],
        Feature::PointsAtInfinity => vec![bilinear, other, format!("x*y*z^2 + {a}")],
        Feature::WildScales => [f, g, h]
            .map(|f| {
                f.replace('x', &format!("(x*7^{k})")).replace('y', &format!("(y/10^{l})"))
                    + &format!("*3^{m}")
            })
            .into(),
        Feature::SpareEquations => {
            vec![f, format!("{a}*{g}"), format!("{b}*{g}"), format!("{c}*{h} + {a}*{b}"), format!("{d}*{g}")]
        }
    }
}

fn shown(points: Vec<ComplexPoint>) -> Vec<String> {
    let value = |value: &Value| match value {
        Value::Rational(q) => format!("exactly {q}"),
        Value::Irrational(decimal) => decimal.to_string(),
    };
    let point = |point: &ComplexPoint| {
        format!("{:?} {} times", point.coordinates.iter().map(value).gather::<Vec<_>>(), point.multiplicity)
    };
    points.iter().map(point).gather()
}

proptest! {
    #![proptest_config(config(72))]

    #[test]
    fn certified_points_are_the_exact_ones(seed: u64) {
        let (mut random, feature) = (Random::new(seed), FEATURES[seed as usize % FEATURES.len()]);
        let context = &Context::default().with_seed(seed).with_threads(1 + random.below(2) as usize);
        let ring = Ring::new(Coefficients::rationals(), ["x", "y", "z"], Order::Grevlex)?;
        let equations = equations(feature, &mut random);
        let ideal = ring.parse_ideal(equations.iter().map(String::as_str), context)?;
        prop_assume!(ideal.solution_count(context)?.is_some());
        let (digits, complex) = ([3, 15, 200][random.below(3) as usize], random.below(3) > 0);
        let exact = shown(ideal.exact_points(digits, complex, context)?.0);
        match ideal.numerical_points(digits, complex, context)? {
            Some(points) => prop_assert_eq!(shown(points), exact, "{:?}", equations),
            None => prop_assert!(
                matches!(feature, Feature::MultipleRoot | Feature::Cluster | Feature::NearlyRational)
                    || !ideal.radical(context)?.is_subset(&ideal, context)?,
                "{:?} {:?}", feature, equations
            ),
        }
    }
}
