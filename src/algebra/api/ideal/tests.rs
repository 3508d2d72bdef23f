//! The laws that the ideal operations must obey, on seeded random ideals.

use super::*;
use crate::algebra::api::testing::Source;
use crate::algebra::testing::config;
use crate::algebra::{determinant, monomial};
use proptest::prelude::*;

impl Source {
    /// Products, so that the ideal has several components.
    fn reducible(&mut self, factors: &[Polynomial], count: usize) -> Ideal {
        let generator = |_| {
            let factor = &factors[self.random.below(factors.len() as u64) as usize];
            self.polynomial(3, 1).mul(factor, &self.context).unwrap()
        };
        let generators: Vec<_> = (0..count).map(generator).collect();
        self.ideal(&generators)
    }
}

proptest! {
    #![proptest_config(config(120))]

    #[test]
    fn quotients_saturations_and_intersections_obey_their_laws(seed: u64) {
        let mut source = if seed.is_multiple_of(3) { Source::over_rings(seed) } else { Source::new(seed) };
        let factors = [source.polynomial(2, 2), source.polynomial(2, 1)];
        let (i, j) = (source.reducible(&factors, 3), source.ideal(&factors[..1 + seed as usize % 2]));
        let context = &source.context;
        let inside = |a: &Ideal, b: &Ideal| a.is_subset(b, context).unwrap();
        let meet = i.intersect(&j, context)?;
        prop_assert!(inside(&meet, &i) && inside(&meet, &j) && inside(&i.mul(&j, context)?, &meet));
        let quotient = i.quotient(&j, context)?;
        prop_assert!(inside(&i, &quotient) && inside(&quotient.mul(&j, context)?, &i));
        prop_assert!(inside(&i, &i.mul(&j, context)?.quotient(&j, context)?));
        let (saturation, index) = (i.saturate(&j, context)?, i.saturation_index(&j, context)? as u32);
        prop_assert!(saturation.equals(&i.quotient(&j.pow(index, context)?, context)?, context)?);
        prop_assert!(index == 0 || !saturation.equals(&i.quotient(&j.pow(index - 1, context)?, context)?, context)?);
        // The remembered basis is the one that the generators give.
        prop_assert!(saturation.equals(&source.ideal(saturation.generators()), context)?);
    }

    /// Under proof the operations take other routes, and over QQ use no primes but for guesses.
    #[test]
    fn proofs_agree_with_the_default(seed: u64) {
        let mut source = Source::new(seed);
        let factors = [source.polynomial(2, 2), source.polynomial(3, 1)];
        let (i, j) = (source.reducible(&factors, 2 + seed as usize % 2), source.ideal(&factors[..1]));
        let answers = |context: &Context| -> Result<String> {
            let ideals = [i.quotient(&j, context)?, i.saturate(&j, context)?, i.intersect(&j, context)?, i.eliminate(&[1], context)?];
            assert!(!context.wants_proof() || ideals.iter().all(|ideal| ideal.is_proved(context) == Ok(true)));
            Ok(format!("{ideals:?} {:?} {:?}", i.groebner_basis(&Order::Lex, context)?, i.triangulate(context)?))
        };
        prop_assert_eq!(answers(&source.context)?, answers(&source.context.clone().with_proof(true))?);
    }

    #[test]
    fn saturating_forms_by_a_monomial_agrees_with_repeated_quotients(seed: u64) {
        let mut source = Source::new(seed);
        let mut form = |_| {
            let f = source.polynomial(5, 3);
            source.ring.polynomial(f.terms().filter(|(m, _)| Some(monomial::degree(m)) == f.degree()).map(|(m, a)| (m, a.unwrap())), &source.context).unwrap()
        };
        let (forms, divisor) = ([0, 1].map(&mut form), source.polynomial(1, 3));
        let (i, j, context) = (source.ideal(&forms), source.ideal(&[divisor]), &source.context);
        let repeated = (0..i.saturation_index(&j, context)?).try_fold(i.clone(), |ideal, _| ideal.quotient(&j, context))?;
        prop_assert!(i.saturate(&j, context)?.equals(&repeated, context)?);
    }

    #[test]
    fn elimination_agrees_with_the_lex_basis(seed: u64) {
        let mut source = Source::new(seed);
        let generators = [(); 3].map(|()| source.polynomial(3, 2));
        let (ideal, context) = (source.ideal(&generators[..2 + seed as usize % 2]), &source.context);
        let mut free = ideal.groebner_basis(&Order::Lex, context)?;
        free.retain(|g| g.degree_in(0) == Some(0));
        prop_assert!(ideal.eliminate(&[0], context)?.equals(&source.ideal(&free), context)?);
    }

    #[test]
    fn triangular_sets_make_up_the_variety(seed: u64) {
        let mut source = Source::new(seed);
        let factors = [(); 4].map(|()| source.polynomial(3, 1));
        let ideal = source.reducible(&factors, 2 + seed as usize % 3);
        let context = &source.context;
        let sets = ideal.triangulate(context)?;
        let parts: Vec<Ideal> = sets.iter().map(|set| source.ideal(set)).collect();
        let mut union = source.ideal(&[source.ring.one()]);
        for (set, part) in sets.iter().zip(&parts) {
            prop_assert!(ideal.is_subset(part, context)?);
            prop_assert_eq!(format!("{set:?}"), format!("{:?}", part.groebner_basis(&Order::Lex, context)?));
            union = union.intersect(part, context)?;
        }
        for f in union.generators() {
            prop_assert!(ideal.radical_contains(f, context)?);
        }
        if ideal.hilbert_series(context)?.dimension_and_degree().0 == 0 {
            for (index, set) in sets.iter().enumerate() {
                let mains: Vec<_> = set.iter().map(|g| monomial::sole_variable(g.exponents(0))).collect();
                prop_assert_eq!(mains, [Some(2), Some(1), Some(0)]);
                for other in &parts[..index] {
                    prop_assert!(other.add(&parts[index], context)?.contains(&source.ring.one(), context)?);
                }
            }
        }
    }

    #[test]
    fn division_and_powers_multiply_back(seed: u64) {
        let mut source = if seed.is_multiple_of(2) { Source::over_rings(seed) } else { Source::new(seed) };
        let (f, divisors) = (source.polynomial(8, 5), [(); 3].map(|()| source.polynomial(3, 2)));
        let context = &source.context;
        let (quotients, mut total) = f.divide(&divisors, context)?;
        for (quotient, divisor) in quotients.iter().zip(&divisors) {
            total = total.add(&quotient.mul(divisor, context)?, context)?;
        }
        prop_assert!(total.equals(&f, context)?);
        let multiple = f.mul(&divisors[1], context)?;
        prop_assert!(divisors[1].is_zero() || multiple.div(&divisors[1], context)?.mul(&divisors[1], context)?.equals(&multiple, context)?);
        let exponent = seed as u32 % 12;
        let product = (0..exponent).try_fold(source.ring.one(), |product, _| product.mul(&divisors[0], context))?;
        prop_assert!(divisors[0].pow(exponent, context)?.equals(&product, context)?);
    }
}

#[test]
fn both_ways_to_a_determinant_agree() {
    for seed in 0..40 {
        let mut source = if seed < 20 { Source::new(seed) } else { Source::over_rings(seed) };
        let rows: Vec<Vec<_>> = (0..4).map(|_| (0..4).map(|_| source.polynomial(1, 1)).collect()).collect();
        // Padding with a unit matrix keeps the determinant, and passes the size that expansion takes.
        let entry = |i: usize, j: usize| match rows.get(i).and_then(|row| row.get(j)) {
            Some(entry) => entry.clone(),
            None if i == j => source.ring.one(),
            None => source.ring.zero(),
        };
        let padded: Vec<Vec<_>> = (0..13).map(|i| (0..13).map(|j| entry(i, j)).collect()).collect();
        let [small, large] =
            [&rows, &padded].map(|rows| determinant(&source.ring, rows, &source.context).unwrap());
        assert!(small.equals(&large, &source.context).unwrap());
    }
}

proptest! {
    #![proptest_config(config(40))]

    /// The coefficients are too large for the basis to lift from the first primes.
    #[test]
    fn images_answer_questions_as_the_basis_does(seed: u64) {
        let mut source = Source::in_variables(seed, 4);
        source.ring = source.ring.over(crate::algebra::Coefficients::rationals()).with_order(&Order::Grevlex, &source.context)?;
        let large = num_bigint::BigInt::from(3).pow(70).into();
        let generators = (0..3 + seed % 2)
            .map(|_| source.form(9, 2).scale(&large, &source.context)?.add(&source.polynomial(9, 2), &source.context))
            .collect::<Result<Vec<_>>>()?;
        let (f, context) = (source.form(3, 3), &source.context.clone());
        let member = generators[0].mul(&f, context)?.sub(&generators[1], context)?;
        let [larger, same] = [&f, &member].map(|extra| source.ideal(&[&generators[..], std::slice::from_ref(extra)].concat()));
        let [asked, lifted] = [(); 2].map(|()| source.ideal(&generators));
        lifted.full_basis(&Order::Grevlex, context)?;
        prop_assume!(matches!(asked.known(&Order::Grevlex, context)?, Known::Images(_)));
        let answers = |ideal: &Ideal| -> Result<_> {
            let verdicts = [
                ideal.contains(&member, context)?,
                ideal.contains(&f, context)?,
                ideal.equals(&same, context)?,
                ideal.equals(&larger, context)?,
                ideal.is_subset(&larger, context)?,
                larger.is_subset(ideal, context)?,
                ideal.generators_are_groebner(context)?,
                ideal.is_homogeneous(context)?,
            ];
            let remainders = [ideal.reduce(&member, context)?, ideal.reduce(&f, context)?];
            let index = ideal.saturation_index(&source.ideal(std::slice::from_ref(if seed % 4 < 2 { &member } else { &f })), context)?;
            let leads = ideal.leading_monomials(&Order::Grevlex, context)?;
            Ok((verdicts, format!("{index} {remainders:?} {leads:?} {:?}", ideal.hilbert_series(context)?)))
        };
        let found = answers(&asked)?;
        prop_assert!(found.0[0] && found.0[2] && found.0[4]);
        prop_assert_eq!(found, answers(&lifted)?);
        prop_assert!(!asked.is_proved(context)?);
        asked.hilbert_series(&context.clone().with_proof(true))?;
        prop_assert!(asked.is_proved(context)?);
    }
}

/// Ideals at the origin, of which most have a finite length.
fn local_ideal(source: &mut Source) -> Ideal {
    let (context, count) = (source.context.clone(), 2 + source.random.below(3));
    source.ring = source.ring.localize(None, &context).unwrap();
    let mut generator = |index: u64| {
        let order = 1 + source.random.below(3);
        let power = source.ring.variable(index as usize % 3, &context).unwrap().pow(4, &context).unwrap();
        source
            .form(2, order)
            .add(&source.form(2, order + 1), &context)
            .unwrap()
            .add(&power, &context)
            .unwrap()
    };
    let generators: Vec<_> = (0..count).map(&mut generator).collect();
    source.ideal(&generators)
}

#[test]
fn local_answers_agree_with_those_of_the_polynomial_ring() {
    let mut finite = 0;
    for seed in 0..60 {
        let mut source = Source::new(seed);
        let (ideal, context) = (local_ideal(&mut source), &source.context.clone());
        let (global, series) = (source.ring.global(), ideal.hilbert_series(context).unwrap());
        let (model, maximal) = (ideal.move_to(&global, context).unwrap(), global.variables(context).unwrap());
        let maximal = Ideal::new(&global, &maximal, context).unwrap();
        for degree in [2, 6] {
            let truncated = model.add(&maximal.pow(degree + 1, context).unwrap(), context).unwrap();
            assert_eq!(
                series.affine_function(&degree.into()),
                truncated.hilbert_series(context).unwrap().dimension_and_degree().1,
                "{ideal}"
            );
        }
        if series.dimension_and_degree().0 > 0 {
            continue;
        }
        finite += 1;
        let (f, contraction) = (source.polynomial(4, 5), ideal.contraction(context).unwrap());
        let rest = ideal.reduce(&f, context).unwrap();
        let standard = ideal.standard_monomials(context).unwrap();
        assert!(
            contraction
                .contains(&f.sub(&rest, context).unwrap().move_to(&global, context).unwrap(), context)
                .unwrap()
        );
        assert!(rest.terms().all(|(m, _)| standard.iter().any(|own| own.exponents(0) == m)));
        assert!(model.is_subset(&contraction, context).unwrap());
        assert_eq!(
            contraction.hilbert_series(context).unwrap().dimension_and_degree(),
            series.dimension_and_degree()
        );
        // Over QQ a proof reduces one term at a time, in exact arithmetic.
        let basis = |context: &Context| {
            source.ideal(ideal.generators()).groebner_basis(source.ring.order(), context).unwrap()
        };
        assert_eq!(basis(context), basis(&context.clone().with_proof(true)));
    }
    assert!(finite > 20);
}
