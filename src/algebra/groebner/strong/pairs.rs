//! Which pairs of elements generate the relations among the leading terms (Möller, 1988).
//!
//! Those of an element with the earlier ones need only generate the quotient of their leading terms
//! by its own. Over a principal ideal ring the quotients of single terms generate that.

use super::reducers::{Reducers, divides};
use crate::algebra::monomial::index::Members;
use crate::algebra::monomial::{self, Monomial, staircase};
use crate::algebra::number::multiprecision::{Gcd, Int};
use crate::runtime::Gather;

/// Two elements, the older first.
pub type Pair = [u32; 2];

pub fn lcm(reducers: &Reducers<'_>, [a, b]: Pair) -> Monomial {
    monomial::lcm(reducers.index.get(a), reducers.index.get(b))
}

/// The least factors that make the two leading coefficients equal.
pub fn cofactors(reducers: &Reducers<'_>, pair: Pair) -> [Int; 2] {
    let [a, b] = pair.map(|element| reducers.coefficient(element));
    if a.is_one() || b.is_one() {
        return [b.clone(), a.clone()];
    }
    let common = a.gcd(b);
    [b / &common, a / &common]
}

/// The pairs of an element with the earlier members that are needed.
pub fn with_earlier(reducers: &Reducers<'_>, members: &Members, element: u32) -> Vec<Pair> {
    let (index, order) = (&reducers.index, &reducers.packing.order);
    let lead = index.get(element);
    let earlier = members.iter().take_while(|&other| other < element);
    let mut quotients: Vec<_> = earlier
        .filter(|&other| order.can_pair(index.get(other), lead))
        .map(|other| (other, monomial::quotient(index.get(other), lead)))
        .gather();
    quotients.sort_by_cached_key(|(other, quotient)| {
        (monomial::degree(quotient), reducers.coefficient(*other).clone())
    });
    let (mut kept, mut pairs): (Vec<(u64, Monomial, Int)>, _) = (Vec::new(), Vec::new());
    for (other, quotient) in quotients {
        let mask = staircase::support_mask(&quotient);
        let below = || {
            let divisors =
                kept.iter().filter(|(bits, m, _)| bits & !mask == 0 && monomial::divides(m, &quotient));
            divisors.map(|(.., factor)| factor)
        };
        if below().any(Int::is_one) {
            continue;
        }
        let [own, factor] = cofactors(reducers, [other, element]);
        if below().cloned().reduce(|a, b| a.gcd(b).into()).is_some_and(|reached| divides(&reached, &factor)) {
            continue;
        }
        // Buchberger's product criterion needs coprime coefficients too.
        if own != *reducers.coefficient(element) || !monomial::are_coprime(index.get(other), lead) {
            pairs.push([other, element]);
        }
        kept.push((mask, quotient, factor));
    }
    pairs
}

/// Whether a later member splits the pair into two with smaller monomials.
pub fn is_chained(reducers: &Reducers<'_>, members: &Members, pair: Pair) -> bool {
    let whole = lcm(reducers, pair);
    let coefficient =
        std::cell::LazyCell::new(|| &cofactors(reducers, pair)[0] * reducers.coefficient(pair[0]));
    reducers.index.divisors(members, pair[1] + 1, &whole).any(|later| {
        pair.iter().all(|&end| lcm(reducers, [end, later]) != whole)
            && divides(reducers.coefficient(later), &coefficient)
    })
}
