//! Traces, unlucky primes, and coefficients built to mislead.

use super::multimodular::{Lifting, ModularRun, agreements_needed, random_primes};
use super::*;
use crate::algebra::groebner::f4::{self, Extent, Instance, Tracer};
use crate::algebra::groebner::tests::in_every_order;
use crate::algebra::groebner::{Goal, Job, buchberger, from_grevlex, reduced_basis};
use crate::algebra::monomial::Order;
use crate::algebra::number::{Domain, Rationals, SmallPrime};
use crate::algebra::sparse::{Poly, PolyOver, PolyRing};
use crate::algebra::testing::{self, config};
use crate::runtime::{Context, Random};
use num_bigint::BigInt;
use num_rational::BigRational;
use proptest::prelude::*;

type Generators = Vec<PolyOver<Rationals>>;

const FORCED: [u32; 5] = [2_147_483_647, 2_147_483_629, 2_147_483_587, 1_073_741_827, 1_073_741_831];

const BASIS: ModularRun<'_> = &|ring, inputs, job| Ok(Some(vec![reduced_basis(ring, &inputs[0], job)?]));

fn ring(variables: usize) -> PolyRing<'static, Rationals> {
    PolyRing { field: &Rationals, order: &Order::Grevlex, variables }
}

fn poly<const N: usize>(terms: &[(BigInt, [u32; N])]) -> PolyOver<Rationals> {
    terms.iter().fold(ring(N).zero(), |sum, (a, m)| {
        ring(N).add(&sum, &Poly::term(m, BigRational::from_integer(a.clone())))
    })
}

/// F4 itself, however small the input, so that every run is traced.
fn f4_modulo(p: u32, generators: &Generators, tracer: Option<&Tracer>, context: &Context) -> Vec<Poly<i32>> {
    let ring =
        PolyRing { field: &SmallPrime::new(p), order: &Order::Grevlex, variables: generators[0].variables() };
    f4::complete(
        ring,
        Goal::Basis,
        &reduce_inputs(ring, &vec![generators.clone()]).unwrap()[0],
        None,
        tracer,
        context,
    )
    .unwrap()
}

/// The modular path with the forced primes put in from this place on.
fn with_forced(run: ModularRun<'_>, generators: &Generators, place: usize, forced: &[u32]) -> Generators {
    let context = Context::default().with_seed(1).with_threads(1 + place % 2);
    let mut random = random_primes(&context);
    let mut primes = random
        .by_ref()
        .take(place)
        .collect::<Vec<_>>()
        .into_iter()
        .chain(forced.iter().copied())
        .chain(random);
    Lifting::new("test", run)
        .lift(ring(generators[0].variables()), &vec![generators.clone()], &mut primes, &context)
        .unwrap()
        .remove(0)
}

fn quadrics(seed: u64, variables: usize) -> Generators {
    let mut random = Random::new(seed);
    (0..variables).map(|_| testing::polynomial(ring(variables), &mut random, 40, 2)).collect()
}

proptest! {
    #![proptest_config(config(20))]

    #[test]
    fn replays_agree_with_full_runs(seed: u64, variables in 2..9usize) {
        let (generators, context) = (quadrics(seed, variables), Context::default().with_seed(seed));
        for extent in [Extent::Useful, Extent::Whole] {
            let recording = Tracer::recording(extent);
            f4_modulo(FORCED[0], &generators, Some(&recording), &context);
            let replaying = Tracer::replaying(&recording.traces().unwrap());
            let replayed = f4_modulo(FORCED[3], &generators, Some(&replaying), &context);
            prop_assert!(!replaying.diverged());
            prop_assert_eq!(replayed, f4_modulo(FORCED[3], &generators, None, &context));
        }
    }
}

fn instance(p: u32, generators: &Generators) -> Instance {
    let field = SmallPrime::new(p);
    let ring = PolyRing { field: &field, order: &Order::Grevlex, variables: generators[0].variables() };
    let inputs = reduce_inputs(ring, &vec![generators.clone()]).unwrap().remove(0);
    Instance { field, inputs: inputs.into_iter().filter(|f| !f.is_zero()).collect() }
}

/// Records a run at the first prime, and tells which of the others kept step as companions, and which in lanes.
/// Each of those must have the answer of its own full run.
fn primes_in_step(generators: &Generators, primes: &[u32], context: &Context) -> [Vec<u32>; 2] {
    let instances = |primes: &[u32]| primes.iter().map(|&p| instance(p, generators)).collect();
    let leading = Tracer::leading(Extent::Whole, instances(primes));
    f4_modulo(primes[0], generators, Some(&leading), context);
    let in_lanes = leading.traces().unwrap().prepare(instances(&primes[1..]), context).unwrap();
    [leading.take_prepared(), in_lanes].map(|prepared| {
        let checked = |prepared: f4::Prepared| {
            let (p, tracer) = (prepared.instance.field.modulus(), Tracer::of_companion(prepared));
            assert!(
                f4_modulo(p, generators, Some(&tracer), context) == f4_modulo(p, generators, None, context)
            );
            assert!(!tracer.diverged());
            p
        };
        prepared.into_iter().map(checked).collect()
    })
}

proptest! {
    #![proptest_config(config(20))]

    #[test]
    fn companions_and_lanes_agree_with_full_runs(seed: u64, variables in 2..9usize, kernel in 0..3usize) {
        let instructions = crate::runtime::Instructions::available().take(kernel + 1).last().unwrap();
        let context = Context::default().with_seed(seed).with_instructions(instructions);
        let generators = quadrics(seed, variables);
        let [companions, in_lanes] = primes_in_step(&generators, &FORCED, &context);
        prop_assert_eq!(companions, &FORCED[1..]);
        // A run that ends in 1 leaves no trace to replay.
        prop_assert!(in_lanes == FORCED[1..] || f4_modulo(FORCED[0], &generators, None, &context)[0].is_constant());
    }
}

#[test]
fn companions_and_lanes_leave_a_course_that_is_not_theirs() {
    let (context, lucky) = (Context::default(), vec![FORCED[1], FORCED[3], FORCED[4]]);
    let generators = nearly_redundant(&FORCED[2].into());
    assert_eq!(primes_in_step(&generators, &FORCED, &context), [lucky.clone(), lucky]);
    // The useful rows of an unlucky prime replay anywhere, so only the check of all rows can tell.
    let generators = nearly_redundant(&(BigInt::from(FORCED[0]) * FORCED[3]));
    let leading = Tracer::leading(Extent::Whole, FORCED.iter().map(|&p| instance(p, &generators)).collect());
    f4_modulo(FORCED[0], &generators, Some(&leading), &context);
    assert!(leading.take_prepared().iter().map(|prepared| prepared.instance.field.modulus()).eq([FORCED[3]]));
}

/// Quadrics, and one more generator that is redundant only modulo the primes that divide `n`.
fn nearly_redundant(n: &BigInt) -> Generators {
    let (ring, mut generators) = (ring(5), quadrics(3, 5));
    let last = generators.remove(4);
    generators
        .push(ring.add(&ring.add(&generators[0], &generators[1]), &ring.scale(&last, &Rationals.integer(n))));
    generators
}

#[test]
fn only_a_whole_trace_notices_that_its_prime_was_unlucky() {
    let (generators, context) = (nearly_redundant(&FORCED[0].into()), Context::default());
    let truth = f4_modulo(FORCED[1], &generators, None, &context);
    let recording = Tracer::recording(Extent::Whole);
    assert_ne!(f4_modulo(FORCED[0], &generators, Some(&recording), &context).len(), truth.len());
    let replaying = Tracer::replaying(&recording.traces().unwrap());
    assert_eq!(f4_modulo(FORCED[1], &generators, Some(&replaying), &context), truth);
    assert!(replaying.diverged());
}

#[test]
fn an_unlucky_prime_may_come_anywhere_the_traced_one_included() {
    let expected = buchberger::reduced_basis(ring(5), &quadrics(3, 5), &Context::default()).unwrap();
    for count in [1, 2, 5] {
        let generators = nearly_redundant(&FORCED[..count].iter().map(|&p| BigInt::from(p)).product());
        for place in 0..5 {
            assert!(
                with_forced(BASIS, &generators, place, &FORCED[..count]) == expected,
                "{count} primes from place {place}"
            );
        }
    }
}

#[test]
fn coefficients_that_look_small_at_the_first_primes_do_not_mislead() {
    let one = || BigInt::from(1);
    // With as many unlucky primes in a row as must agree, nothing could tell.
    for count in 1..agreements_needed(0, 1) {
        let n: BigInt = FORCED[..count].iter().map(|&p| BigInt::from(p)).product();
        for generators in [
            // Wrong leading monomials.
            vec![poly(&[(one(), [1, 0]), (one(), [0, 1])]), poly(&[(one(), [1, 0]), (&n + 1, [0, 1])])],
            // A coefficient that looks like 1, one that looks like 0, and one that looks like 2/3.
            vec![poly(&[(one(), [1, 0]), (&n + 1, [0, 0])]), poly(&[(one(), [0, 1]), (n.clone(), [0, 0])])],
            vec![poly(&[(&n * 7 + 3, [1, 0]), (&n * &n + 2, [0, 0])]), poly(&[(one(), [0, 1])])],
            // Leading coefficients that vanish.
            vec![poly(&[(n.clone(), [1, 0]), (-one(), [0, 0])]), poly(&[(one(), [1, 0]), (-one(), [0, 1])])],
        ] {
            let expected = buchberger::reduced_basis(ring(2), &generators, &Context::default()).unwrap();
            assert_eq!(with_forced(BASIS, &generators, 0, &FORCED[..count]), expected);
        }
    }
}

#[test]
fn a_prime_with_the_right_shape_but_wrong_coefficients_is_survived() {
    let poisoned: ModularRun<'_> = &|ring, inputs, _| {
        let is_poisoned = ring.field.modulus() == FORCED[0];
        Ok(Some(vec![vec![if is_poisoned {
            ring.add(&inputs[0][0], &ring.one())
        } else {
            inputs[0][0].clone()
        }]]))
    };
    for size in [1, 40, 3000] {
        let generators = vec![
            ring(1).monic(&poly(&[(BigInt::from(7).pow(size), [1]), (BigInt::from(11).pow(size), [0])])),
        ];
        for place in 0..6 {
            assert_eq!(with_forced(poisoned, &generators, place, &FORCED[..1]), generators);
        }
    }
}

#[test]
fn a_proof_refuses_wrong_guesses() {
    let one = || BigInt::from(1);
    let forms = vec![
        poly(&[(one(), [2, 0, 0]), (-one(), [0, 1, 1])]),
        poly(&[(one(), [1, 1, 0]), (-one(), [0, 0, 2])]),
    ];
    let proves = |guess: &[PolyOver<Rationals>]| {
        certified::proves_basis(ring(3), &forms, guess, &mut FORCED.into_iter(), &Context::default()).unwrap()
    };
    let basis = buchberger::reduced_basis(ring(3), &forms, &Context::default()).unwrap();
    assert!(proves(&basis));
    // A basis of a larger ideal, which the generators do reduce to zero by; and no basis at all.
    assert!(
        !proves(&[ring(3).variable(2), ring(3).variable(1), ring(3).variable(0)]) && !proves(&basis[..2])
    );
    // Right modulo every prime that the proof looks at, in a generator and in the new element.
    let error = poly(&[(FORCED.iter().map(|&p| BigInt::from(p)).product(), [0, 0, 1])]);
    for element in 0..basis.len() {
        let mut guess = basis.clone();
        let degree = guess[element].degree().unwrap() as u32;
        guess[element] = ring(3)
            .add(&guess[element], &ring(3).mul_term(&error, &[0, 0, degree - 1], &Rationals.one()).unwrap());
        assert!(!proves(&guess));
    }
}

/// Modulo the divisors of n the one solution goes to infinity, and [1] passes the naive checks.
#[test]
fn a_proof_keeps_a_solution_that_primes_lose() {
    let (one, n) = (|| BigInt::from(1), FORCED.iter().map(|&p| BigInt::from(p)).product::<BigInt>());
    let generators = vec![
        poly(&[(one(), [1, 0]), (one(), [0, 1])]),
        poly(&[(one(), [1, 0]), (n + 1, [0, 1]), (one(), [0, 0])]),
    ];
    let context = Context::default().with_proof(true);
    assert_eq!(f4_modulo(FORCED[0], &generators, None, &context).len(), 1);
    assert_eq!(
        certified::reduced_basis(ring(2), &generators, &context),
        buchberger::reduced_basis(ring(2), &generators, &context)
    );
}

proptest! {
    #![proptest_config(config(300))]

    #[test]
    fn proved_bases_agree_with_buchberger(seed: u64) {
        let context = Context::default().with_seed(seed).with_proof(true);
        in_every_order(&Rationals, seed, 200, |ring, generators, expected| {
            if ring.order.grading(ring.variables).is_some() {
                assert_eq!(certified::reduced_basis(ring, generators, &context).unwrap(), expected);
            }
            let graded = ring.with_order(&Order::Grevlex);
            let start = certified::reduced_basis(graded, &graded.reorder_all(generators), &context).unwrap();
            assert_eq!(from_grevlex(ring, &start, &Job::untraced(&context)).unwrap(), expected);
        });
    }

    #[test]
    fn the_modular_path_agrees_with_buchberger(seed: u64) {
        let context = Context::default().with_seed(seed);
        in_every_order(&Rationals, seed, 1500, |ring, generators, expected| {
            assert_eq!(Lifting::new("test", BASIS).lift(ring, &vec![generators.to_vec()], &mut random_primes(&context), &context).unwrap(), [expected]);
        });
    }
}

/// Three dense cubics have 27 solutions. With a square among them, f is not separable.
#[test]
fn shape_position_lifts_as_any_basis_does() {
    let (lex, context) = (ring(3).with_order(&Order::Lex), &Context::default());
    for seed in 0..3 {
        let mut random = Random::new(seed);
        let mut dense = |degree: u32| {
            let monomials =
                (0..64).map(|k| [k % 4, k / 4 % 4, k / 16]).filter(|m| m.iter().sum::<u32>() <= degree);
            poly(&monomials.map(|m| (BigInt::from(random.below(7)) - 3, m)).collect::<Vec<_>>())
        };
        let (mut generators, quadric) = (vec![dense(3), dense(3), dense(3)], dense(2));
        if seed == 0 {
            generators[0] = ring(3).mul(&quadric, &quadric, context).unwrap();
        }
        let inputs = vec![lex.reorder_all(&generators)];
        let plain =
            Lifting::new("test", BASIS).lift(lex, &inputs, &mut random_primes(context), context).unwrap();
        assert!(plain[0].len() == 3 && plain[0][0].leading_monomial()[2] >= 24);
        assert_eq!(shape::lift_basis(lex, BASIS, &inputs, context).unwrap(), plain);
    }
}
