//! Buchberger's algorithm for small input, where setting up a matrix or a prime costs more than the
//! whole answer. A monomial is one word, and over QQ the arithmetic is exact and free of fractions.
//! It gives up as soon as the problem proves not to be small.

use crate::algebra::monomial::packing::Packing;
use crate::algebra::monomial::{self, Monomial};
use crate::algebra::number::FractionFree;
use crate::algebra::sparse::{Poly, PolyOver, PolyRing};

/// The pending pairs of an element are the bits of one word.
const MOST_ELEMENTS: usize = 64;
/// Each term of the input takes part in a few steps at least, so longer input is refused at once.
const LEAST_WORK_PER_TERM: usize = 8;

/// Packed monomials with their coefficients, decreasing.
type Terms<F> = Vec<(u64, <F as FractionFree>::Integral)>;

struct Pair {
    degree: u64,
    lcm: u64,
    members: [usize; 2],
}

struct SmallBuchberger<'a, F: FractionFree> {
    field: &'a F,
    packing: Packing,
    basis: Vec<Terms<F>>,
    pairs: Vec<Pair>,
    /// For each element, in bits, the earlier ones with which its pair is pending.
    pending: [u64; MOST_ELEMENTS],
    /// Word products left before giving up.
    work_left: usize,
    /// Room for the two sides of a merge.
    rest: Terms<F>,
    spare: Terms<F>,
}

/// The reduced basis, by increasing leading monomial; `None` if it takes more than `work_left`.
pub fn reduced_basis<F: FractionFree>(
    ring: PolyRing<'_, F>,
    generators: &[PolyOver<F>],
    work_left: usize,
) -> Option<Vec<PolyOver<F>>> {
    if generators.iter().map(Poly::len).sum::<usize>() * LEAST_WORK_PER_TERM > work_left
        || ring.order.positions().is_some()
    {
        return None;
    }
    let (field, packing) = (ring.field, Packing::in_one_word(ring.order, ring.variables)?);
    let (basis, pairs, rest, spare) =
        (Vec::with_capacity(16), Vec::with_capacity(32), Vec::with_capacity(32), Vec::with_capacity(32));
    let mut small =
        SmallBuchberger { field, packing, basis, pairs, pending: [0; MOST_ELEMENTS], work_left, rest, spare };
    for generator in generators {
        for (m, a) in generator.monomials().zip(field.clear(generator.coefficients()).0) {
            small.rest.push((small.packing.word(m)?, a));
        }
        small.adjoin()?;
    }
    while let Some(pair) = small.next_pair() {
        let [first, second] = pair.members;
        let shift = pair.lcm - small.basis[first][0].0;
        small.rest.extend(small.basis[first].iter().map(|(m, a)| (m + shift, a.clone())));
        small.packing.word_fits(small.rest.iter().fold(0, |bits, (m, _)| bits | m)).then_some(())?;
        small.eliminate(0, second, &mut [])?;
        small.adjoin()?;
    }
    small.interreduce()?;
    let poly = |terms: Terms<F>| {
        let mut poly = Poly::with_capacity(ring.variables, terms.len());
        let numerators = terms.iter().map(|(_, a)| a.clone()).collect();
        let mut exponents = monomial::one(ring.variables);
        for ((m, _), a) in terms.iter().zip(field.fractions(numerators, &terms[0].1)) {
            exponents.iter_mut().zip(small.packing.exponents(&[*m])).for_each(|(slot, e)| *slot = e);
            poly.push(&exponents, a);
        }
        poly
    };
    Some(std::mem::take(&mut small.basis).into_iter().map(poly).collect())
}

impl<F: FractionFree> SmallBuchberger<'_, F> {
    /// Cancels the term of `rest` at `at` by an element, and drops the terms before it.
    fn eliminate(&mut self, at: usize, element: usize, done: &mut [(u64, F::Integral)]) -> Option<()> {
        let (field, packing, divisor) = (self.field, &self.packing, &self.basis[element]);
        let shift = self.rest[at].0 - divisor[0].0;
        let (scale, factor) = field.cofactors(std::mem::take(&mut self.rest[at].1), &divisor[0].1);
        let cost = (self.rest.len() + divisor.len()) * F::words(&factor) * F::words(&divisor[0].1);
        self.work_left = self.work_left.checked_sub(cost + 4)?;
        if let Some(scale) = scale {
            done.iter_mut().chain(&mut self.rest[at + 1..]).for_each(|(_, a)| field.scale(a, &scale));
        }
        let (mut next, mut all_bits) = (at + 1, 0);
        for (m, a) in &divisor[1..] {
            let (m, mut sum) = (m + shift, F::Integral::default());
            all_bits |= m;
            while let Some((own, value)) =
                self.rest.get_mut(next).filter(|(own, _)| packing.rank(*own) >= packing.rank(m))
            {
                if *own == m {
                    sum = std::mem::take(value);
                } else {
                    self.spare.push((*own, std::mem::take(value)));
                }
                next += 1;
            }
            field.subtract_product(&mut sum, &factor, a);
            if sum != F::Integral::default() {
                self.spare.push((m, sum));
            }
        }
        self.spare.extend(self.rest.drain(next..));
        self.rest.clear();
        std::mem::swap(&mut self.rest, &mut self.spare);
        packing.word_fits(all_bits).then_some(())
    }

    /// Takes out the normalised remainder of `rest`.
    fn remainder(&mut self) -> Option<Terms<F>> {
        let (mut done, mut at) = (Vec::new(), 0);
        while let Some((m, a)) = self.rest.get_mut(at) {
            let divisors =
                self.basis.iter().enumerate().filter(|(_, g)| self.packing.word_divides(g[0].0, *m));
            if let Some((element, _)) = divisors.min_by_key(|(_, g)| g.len()) {
                self.eliminate(std::mem::take(&mut at), element, &mut done)?;
            } else {
                done.reserve(if done.is_empty() { 8 } else { 0 });
                done.push((*m, std::mem::take(a)));
                at += 1;
            }
        }
        self.rest.clear();
        self.field.normalize(done.iter_mut().map(|(_, a)| a));
        Some(done)
    }

    /// Adds the remainder of `rest` to the basis, unless it is zero.
    fn adjoin(&mut self) -> Option<()> {
        let remainder = self.remainder()?;
        let Some(&(lead, _)) = remainder.first() else { return Some(()) };
        let new = self.basis.len();
        self.work_left = self.work_left.checked_sub(8 * new).filter(|_| new < MOST_ELEMENTS)?;
        let exponents: Monomial = self.packing.exponents(&[lead]).collect();
        for (old, g) in self.basis.iter().enumerate() {
            let mut lcm = exponents.clone();
            lcm.iter_mut().zip(self.packing.exponents(&[g[0].0])).for_each(|(e, other)| *e = other.max(*e));
            let pair =
                Pair { degree: monomial::degree(&lcm), lcm: self.packing.word(&lcm)?, members: [old, new] };
            // The product criterion.
            if pair.lcm != lead + g[0].0 {
                self.pending[new] |= 1 << old;
                self.pairs.push(pair);
            }
        }
        self.basis.push(remainder);
        Some(())
    }

    /// The pair of least degree that the chain criterion does not settle.
    fn next_pair(&mut self) -> Option<Pair> {
        loop {
            let least = (0..self.pairs.len())
                .min_by_key(|&at| (self.pairs[at].degree, self.packing.rank(self.pairs[at].lcm)))?;
            let pair = self.pairs.swap_remove(least);
            let [i, j] = pair.members;
            self.pending[j] &= !(1 << i);
            let settled = |a: usize, b: usize| a != b && self.pending[a.max(b)] >> a.min(b) & 1 == 0;
            let chains = |k: usize| {
                self.packing.word_divides(self.basis[k][0].0, pair.lcm) && settled(i, k) && settled(j, k)
            };
            if !(0..self.basis.len()).any(chains) {
                return Some(pair);
            }
        }
    }

    fn interreduce(&mut self) -> Option<()> {
        let mut elements = std::mem::replace(&mut self.basis, Vec::with_capacity(16));
        elements.sort_unstable_by_key(|g| self.packing.rank(g[0].0));
        for mut element in elements {
            let reducible = |m: u64| self.basis.iter().any(|g| self.packing.word_divides(g[0].0, m));
            if reducible(element[0].0) {
                continue;
            }
            if element.iter().any(|&(m, _)| reducible(m)) {
                self.rest.append(&mut element);
                element = self.remainder()?;
            }
            self.basis.push(element);
        }
        Some(())
    }
}
