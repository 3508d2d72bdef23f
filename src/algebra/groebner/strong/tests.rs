//! The completion over the integers against the paper's own algorithm.

use super::*;
use crate::algebra::monomial::{Positions, Tier};
use crate::algebra::testing::{self, config};
use crate::runtime::Random;
use num_bigint::BigInt;
use proptest::prelude::*;

const ZZ: Integers = Integers { modulus: None };

proptest! {
    #![proptest_config(config(400))]

    #[test]
    fn bases_of_ideals_and_modules_agree_with_the_plain_algorithm(seed: u64) {
        let (mut random, context) = (Random::new(seed), Context::default());
        let (variables, rank) = (2 + random.below(2) as usize, random.below(3) as usize);
        let modulus = [None, None, Some(4), Some(12), Some(360), Some(1i64 << 40)][random.below(6) as usize].map(BigInt::from);
        let terms = testing::orders(&mut random, variables).swap_remove(random.below(6) as usize);
        let mut generators = testing::generators(PolyRing { field: &ZZ, order: &terms, variables }, &mut random, 2);
        // Rank 0 stands for an ideal.
        let positions = Positions::new(rank);
        let order = if rank == 0 { terms } else { terms.in_positions(positions) };
        let ring = PolyRing { field: &ZZ, order: &order, variables: variables + order.position_variables() };
        let place = |index: usize, m: &[u32]| if rank == 0 { m.into() } else { positions.place(Tier::Vector, index % rank, m) };
        generators = generators.iter().zip(0..).map(|(f, shift)| ring.map_monomials(f, |m| place(m[0] as usize + shift, m))).collect();

        let residues = Integers { modulus: modulus.clone() };
        let quotient = PolyRing { field: &residues, ..ring };
        let images = |polys: &[Polynomial]| -> Vec<Polynomial> {
            let images = polys.iter().filter_map(|f| quotient.map_coefficients(f, |a| Some(crate::algebra::number::Domain::integer(&residues, a))));
            images.filter(|f| !f.is_zero()).collect()
        };
        let found = complete(quotient, Goal::Basis, &images(&generators), &context)?;
        generators.extend(modulus.iter().flat_map(|m| (0..rank.max(1)).map(|index| Poly::term(&place(index, &monomial::one(variables)), m.clone()))));
        let expected = context.with_work_limit(200_000, |context| plain::reduced_basis(ring, &generators, context))?;
        prop_assume!(expected.is_some());
        let expected = expected.unwrap();
        prop_assert_eq!(&found, &images(&expected));

        let f = ring.mul_term(&generators[0], &monomial::variable(ring.variables, ring.variables - 1), &7.into())?;
        let f = f.with_coefficients(f.coefficients().iter().map(|a| a * a + 1).collect());
        let remainders = normal_forms(quotient, &images(std::slice::from_ref(&f)), &found, &context)?;
        prop_assert_eq!(images(&remainders), images(&[ring.remainder(&f, &expected, &context)?]));
    }
}
