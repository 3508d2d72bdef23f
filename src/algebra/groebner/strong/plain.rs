//! The E-basis algorithm as Gallo and Mishra give it (1992, section 2.5), with their Ψ expansion
//! taken in pairs. It has no criteria, and is the oracle of the tests.

use super::Polynomial;
use crate::algebra::monomial;
use crate::algebra::number::Integers;
use crate::algebra::sparse::{Poly, PolyRing};
use crate::error::Result;
use crate::runtime::{Context, Gather};
use num_integer::Integer;
use num_traits::Signed;

fn lead_divides(f: &Polynomial, g: &Polynomial) -> bool {
    monomial::divides(f.leading_monomial(), g.leading_monomial())
        && g.leading_coefficient().is_multiple_of(f.leading_coefficient())
}

fn psi(ring: PolyRing<'_, Integers>, f: &Polynomial, g: &Polynomial) -> Result<Polynomial> {
    let lcm = monomial::lcm(f.leading_monomial(), g.leading_monomial());
    let bezout = f.leading_coefficient().extended_gcd(g.leading_coefficient());
    let multiple =
        |h: &Polynomial, factor| ring.mul_term(h, &monomial::quotient(&lcm, h.leading_monomial()), factor);
    Ok(ring.add(&multiple(f, &bezout.x)?, &multiple(g, &bezout.y)?))
}

/// The reduced strong basis over ZZ.
pub fn reduced_basis(
    ring: PolyRing<'_, Integers>,
    generators: &[Polynomial],
    context: &Context,
) -> Result<Vec<Polynomial>> {
    let (mut basis, mut waiting): (Vec<Polynomial>, _) = (Vec::new(), generators.to_vec());
    loop {
        waiting.retain(|f| !f.is_zero());
        let least = (0..waiting.len()).min_by(|&a, &b| {
            ring.order.compare(waiting[a].leading_monomial(), waiting[b].leading_monomial())
        });
        let Some(least) = least else { break };
        context.spend(
            waiting.len() + waiting[least].coefficients().iter().map(|a| a.bits() as usize).sum::<usize>(),
        )?;
        let mut new = ring.remainder(&waiting.swap_remove(least), &basis, context)?;
        if new.is_zero() {
            continue;
        }
        if new.leading_coefficient().is_negative() {
            new = ring.neg(&new);
        }
        waiting.extend(basis.extract_if(.., |g| lead_divides(&new, g)));
        for g in basis.iter().filter(|g| ring.order.can_pair(g.leading_monomial(), new.leading_monomial())) {
            waiting.extend([ring.s_polynomial(g, &new)?, psi(ring, g, &new)?]);
        }
        basis.push(new);
    }
    let is_minimal = |g: &&Polynomial| basis.iter().filter(|other| lead_divides(other, g)).count() == 1;
    let reduced = |g: &Polynomial| {
        let lead = Poly::term(g.leading_monomial(), g.leading_coefficient().clone());
        Ok(ring.add(&lead, &ring.remainder(&ring.sub(g, &lead), &basis, context)?))
    };
    let mut reduced = basis.iter().filter(is_minimal).map(reduced).gather::<Result<Vec<_>>>()?;
    ring.sort_by_lead(&mut reduced);
    Ok(reduced)
}
