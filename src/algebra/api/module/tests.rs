//! The laws of strong bases, cofactors, syzygies and resolutions, on seeded random input.

use super::*;
use crate::algebra::api::testing::Source;
use crate::algebra::testing::config;
use num_bigint::BigInt;
use proptest::prelude::*;
use std::collections::BTreeMap;

fn text(value: impl fmt::Debug) -> String {
    format!("{value:?}")
}

fn is_zero(rows: &[Vector]) -> bool {
    rows.iter().flatten().all(Polynomial::is_zero)
}

impl Source {
    fn vectors(
        &mut self,
        count: usize,
        rank: usize,
        mut entry: impl FnMut(&mut Self, usize) -> Polynomial,
    ) -> Vec<Vector> {
        (0..count).map(|_| (0..rank).map(|index| entry(self, index)).collect()).collect()
    }

    /// Generators of the same module: shuffled, added to each other, and with one more.
    fn recombined(&mut self, vectors: &[Vector]) -> Vec<Vector> {
        let mut vectors = vectors.to_vec();
        vectors.push(vec![self.ring.zero(); vectors[0].len()]);
        for _ in 0..4 {
            let [a, b] = [(); 2].map(|()| self.random.below(vectors.len() as u64) as usize);
            if a != b {
                let factors = [vec![self.ring.one(), self.polynomial(2, 1)]];
                let pair = [vectors[a].clone(), vectors[b].clone()];
                vectors[a] = self.product(&factors, &pair).remove(0);
                vectors.swap(a, b);
            }
        }
        vectors
    }

    fn product(&self, left: &[Vector], right: &[Vector]) -> Vec<Vector> {
        matrix_product(&self.ring, left, right, right[0].len(), &self.context).unwrap()
    }
}

proptest! {
    #![proptest_config(config(3000))]

    #[test]
    fn strong_bases_are_canonical_and_lift_back(seed: u64) {
        let mut source = Source::over_rings(seed);
        let count = 2 + source.random.below(2) as usize;
        let generators = source.vectors(count, 1, |source, _| source.polynomial(3, 2));
        let recombined = source.recombined(&generators).concat();
        let (ideal, ring, context) = (source.ideal(&generators.concat()), &source.ring, &source.context);
        let basis = ideal.groebner_basis(ring.order(), context)?;
        for f in ideal.generators() {
            prop_assert!(f.divide(&basis, context)?.1.is_zero() && ideal.reduce(f, context)?.is_zero());
        }
        let targets: Vec<Vector> = basis.iter().map(|g| vec![g.clone()]).collect();
        let factors = cofactors(ring, 1, &targets, &generators, context)?.unwrap();
        prop_assert_eq!(text(source.product(&factors, &generators)), text(&targets));
        prop_assert!(source.ideal(&basis).generators_are_groebner(context)?);
        for others in [&basis, &recombined] {
            prop_assert_eq!(text(source.ideal(others).groebner_basis(ring.order(), context)?), text(&basis));
        }
    }
}

proptest! {
    #![proptest_config(config(400))]

    #[test]
    fn module_bases_are_canonical_and_lift_back(seed: u64) {
        let mut source = if seed.is_multiple_of(2) { Source::new(seed) } else { Source::over_rings(seed) };
        let vectors = source.vectors(3, 2, |source, index| source.polynomial(2, 1 + index as u64));
        let recombined = source.recombined(&vectors);
        let (ring, context) = (&source.ring, &source.context);
        let basis_of = |vectors: &[Vector], context: &Context| Module::new(ring, 2, vectors, context)?.groebner_basis(ring.order(), context);
        let basis = basis_of(&vectors, context)?;
        prop_assert_eq!(text(basis_of(&basis, context)?), text(&basis));
        prop_assert_eq!(text(basis_of(&recombined, &context.clone().with_proof(true))?), text(&basis));
        let factors = cofactors(ring, 2, &basis, &vectors, context)?.unwrap();
        prop_assert_eq!(text(source.product(&factors, &vectors)), text(&basis));
        let outside = [vec![ring.one(), ring.zero()]];
        let is_member = Module::new(ring, 2, &vectors, context)?.contains(&outside[0], context)?;
        prop_assert_eq!(cofactors(ring, 2, &outside, &vectors, context)?.is_some(), is_member);
    }

    /// The first entries of the syzygies generate a quotient, which an intersection finds without them.
    #[test]
    fn syzygies_vanish_and_are_all_there(seed: u64) {
        let mut source = if seed.is_multiple_of(2) { Source::new(seed) } else { Source::over_rings(seed) };
        let polys = source.vectors(3, 1, |source, _| source.polynomial(2, 2));
        let (ring, context) = (&source.ring, &source.context);
        let relations = syzygies(ring, 1, &polys, context)?;
        prop_assert!(is_zero(&source.product(&relations.generators(), &polys)));
        for index in 0..3 {
            let mut others = polys.concat();
            let own = source.ideal(&[others.remove(index)]);
            let entries: Vec<_> = relations.generators().iter().map(|relation| relation[index].clone()).collect();
            prop_assert!(source.ideal(&entries).mul(&own, context)?.equals(&own.intersect(&source.ideal(&others), context)?, context)?);
            prop_assert!(source.ideal(&entries).equals(&source.ideal(&others).quotient(&own, context)?, context)?);
        }
        prop_assert!(relations.equals(&syzygies(ring, 1, &polys, &context.clone().with_proof(true))?, context)?);
    }
}

proptest! {
    #![proptest_config(config(200))]

    #[test]
    fn resolutions_are_minimal_complexes_with_the_hilbert_numerator(seed: u64) {
        let mut source = Source::in_variables(seed, 4);
        let (count, rank) = (2 + source.random.below(4) as usize, 1 + source.random.below(4) as usize / 3);
        let form = |source: &mut Source| {
            let (terms, degree) = (1 + source.random.below(3), 1 + source.random.below(3) - rank as u64 / 2);
            (0..rank).map(|index| source.form(terms, degree + index as u64)).collect()
        };
        let vectors: Vec<Vector> = (0..count).map(|_| form(&mut source)).collect();
        let (ring, context) = (&source.ring, &source.context);
        let module = Module::new(ring, rank, &vectors, context)?;
        let (maps, table) = (module.resolution(context)?, module.betti(context)?);
        prop_assert_eq!(&table, &module.betti_by_resolution(None, context)?);
        prop_assert_eq!(&table, &module.betti(&context.clone().with_proof(true))?);
        prop_assert_eq!(&table.totals()[table.totals().len().min(1)..], maps.iter().map(Vec::len).collect::<Vec<_>>());
        prop_assert!(maps.iter().flatten().flatten().all(|entry| entry.is_zero() || !entry.is_constant()));
        prop_assert!(maps.windows(2).all(|pair| is_zero(&source.product(&pair[1], &pair[0]))));
        if rank == 1 {
            let mut numerator = BTreeMap::<u64, BigInt>::new();
            for (row, counts) in table.rows().iter().enumerate() {
                for (step, &count) in counts.iter().enumerate() {
                    *numerator.entry((row + step) as u64).or_default() += BigInt::from(-1).pow(step as u32) * count;
                }
            }
            numerator.retain(|_, a| *a != BigInt::ZERO);
            let series = source.ideal(&vectors.concat()).hilbert_series(context)?;
            prop_assert_eq!(text(Vec::from_iter(numerator)), text(series.numerator().collect::<Vec<_>>()));
        }
    }

    #[test]
    fn gjunter_bases_are_minimal_and_depend_only_on_the_ideal(seed: u64) {
        let mut source = Source::in_variables(seed, 4);
        let forms = [1 + seed % 2, 2, 2, 3, 3].map(|degree| source.form(3, degree));
        let mixed = source.recombined(&forms.clone().map(|f| vec![f])).concat();
        let (ideal, context) = (source.ideal(&forms), &source.context);
        let (basis, minimal) = (ideal.gjunter_basis(context)?, ideal.minimal_generators(context)?);
        prop_assert_eq!(text(source.ideal(&mixed).gjunter_basis(context)?), text(&basis));
        prop_assert_eq!(text(ideal.gjunter_basis(&context.clone().with_proof(true))?), text(&basis));
        prop_assert!(source.ideal(&basis).equals(&ideal, context)? && source.ideal(&minimal).equals(&ideal, context)?);
        prop_assert!(minimal.iter().all(|f| forms.iter().any(|given| given.equals(f, context) == Ok(true))));
        let totals = Module::of_ideal(&ideal, context)?.betti(context)?.totals();
        prop_assert_eq!([basis.len(), minimal.len()], [totals.get(1).copied().unwrap_or(0); 2]);
    }

    #[test]
    fn short_generators_generate_and_none_can_be_spared(seed: u64) {
        let mut source = if seed.is_multiple_of(4) { Source::over_rings(seed) } else { Source::new(seed) };
        let polys = source.vectors(2 + seed as usize % 2, 1, |source, _| source.polynomial(2, 2));
        let mixed = source.recombined(&polys).concat();
        let (ideal, context) = (source.ideal(&mixed), &source.context);
        let short = ideal.short_generators(context)?;
        prop_assert!(source.ideal(&short).equals(&ideal, context)?);
        for index in 0..short.len() {
            prop_assert!(!source.ideal(&[&short[..index], &short[index + 1..]].concat()).contains(&short[index], context)?);
        }
    }
}

#[test]
fn ext_and_tor_have_the_ranks_of_the_resolution() {
    for seed in 0..30 {
        let mut source = Source::new(seed);
        let context = &source.context.clone();
        if seed % 3 == 0 {
            let relation = source.form(3, 3);
            source.ring = source.ring.modulo(&source.ideal(&[relation]), context).unwrap();
        }
        let vectors: Vec<_> =
            (0..4).map(|index| vec![source.form(2, 1 + index % 2), source.form(2, 1 + index % 2)]).collect();
        let module = Module::new(&source.ring, 2, &vectors, context).unwrap();
        let field =
            Module::of_ideal(&source.ideal(&source.ring.variables(context).unwrap()), context).unwrap();
        let totals = module.betti_up_to(Some(3), context).unwrap().totals();
        for index in 0..4 {
            let rank = totals.get(index).copied().unwrap_or(0);
            let found = [
                module.ext(index, &field, context),
                module.tor(index, &field, context),
                field.tor(index, &module, context),
            ];
            assert_eq!(found.map(|own| own.unwrap().rank()), [rank; 3], "{module}");
        }
        // Over QQ a proof goes by whole bases.
        let ext = |context: &Context| module.ext(1, &module, context).unwrap().to_string();
        assert_eq!(ext(context), ext(&context.clone().with_proof(true)));
    }
}
