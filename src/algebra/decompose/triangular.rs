//! Möller's decomposition into triangular sets (1992, sections 4 and 5), without factoring.
//!
//! Let f be the largest element of a lex basis of A, and q1, q2, ... generate the quotient of the
//! other elements by f. Then V(A) is V(f, q1, q2, ...) together with, for each i, the part where
//! q1 to q(i-1) vanish and qi does not. Möller's largest variable is the last; here it is the first.

use crate::algebra::groebner::{self, Engine, Job, QuotientAlgebra};
use crate::algebra::ideal::quotients;
use crate::algebra::lift::{Computation, Lists};
use crate::algebra::monomial::{self, Monomial, Order};
use crate::algebra::number::Domain;
use crate::algebra::sparse::{Poly, PolyOver, PolyRing};
use crate::error::Result;
use crate::runtime::Gather;

/// Reduced lex bases whose zero sets make up that of the generators; in dimension 0, disjoint
/// triangular sets. The ring's order must be lex.
fn triangulate<F: Engine>(
    ring: PolyRing<'_, F>,
    generators: &[PolyOver<F>],
    job: &Job<'_>,
) -> Result<Lists<F>> {
    Decomposer { ring, job }.decompose(groebner::reduced_basis(ring, generators, job)?)
}

/// Of one list of generators; see [`triangulate`].
pub struct Triangulation;

impl Computation for Triangulation {
    type Answer<P: Send> = Vec<Vec<P>>;

    fn name(&self) -> String {
        "triangulate".into()
    }

    fn run<F: Engine>(&self, ring: PolyRing<'_, F>, inputs: &Lists<F>, job: &Job<'_>) -> Result<Lists<F>> {
        triangulate(ring, &inputs[0], job)
    }

    fn map_polynomials<P: Send, Q: Send>(sets: Vec<Vec<P>>, image: &mut dyn FnMut(P) -> Q) -> Vec<Vec<Q>> {
        sets.into_iter().map(|set| set.into_iter().map(&mut *image).gather()).gather()
    }

    fn encode<F: Domain>(sets: Lists<F>, _: PolyRing<'_, F>) -> Result<Lists<F>> {
        Ok(sets)
    }

    fn decode<F: Domain>(sets: Lists<F>, _: PolyRing<'_, F>) -> Lists<F> {
        sets
    }
}

struct Decomposer<'a, F> {
    ring: PolyRing<'a, F>,
    job: &'a Job<'a>,
}

fn main_variable<E>(f: &Poly<E>) -> Option<usize> {
    monomial::support(f.leading_monomial()).next()
}

impl<F: Engine> Decomposer<'_, F> {
    /// Decomposes a reduced lex basis. Every recursive call has a larger ideal or fewer variables.
    fn decompose(&self, basis: Vec<PolyOver<F>>) -> Result<Lists<F>> {
        self.job.check()?;
        let Some(mains) = basis.iter().map(main_variable).gather::<Option<Vec<usize>>>() else {
            return Ok(Vec::new());
        };
        if mains.windows(2).all(|pair| pair[0] != pair[1]) {
            return Ok(vec![basis]);
        }
        let (largest, others) = (&basis[basis.len() - 1], &basis[..basis.len() - 1]);
        let variable = mains[basis.len() - 1];
        let involved = mains.iter().filter(|&&main| main == variable).count() - 1;
        if monomial::sole_variable(largest.leading_monomial()).is_none() {
            return self.decompose_without_lemma(&basis, involved);
        }
        // Lemma 7: the leading coefficients of the others are a basis of their quotient by f.
        let initials: Vec<_> = others.iter().map(|g| self.initial(g, variable)).gather();
        let mut sets = Vec::new();
        for mut set in self.decompose(groebner::interreduce(self.ring, initials.clone(), self.job)?)? {
            set.extend(F::normal_forms(
                self.ring,
                std::slice::from_ref(largest),
                &Vec::from_iter(&set),
                self.job,
            )?);
            sets.push(set);
        }
        // The initials of elements without the variable lie in the ideal, and cut nothing off.
        let cutting: Vec<_> = initials.into_iter().rev().take(involved).gather();
        let parts = self.saturations(&basis, variable, &cutting)?;
        if parts.contains(&basis) {
            return Ok(vec![basis]);
        }
        self.decompose_each(parts, sets)
    }

    /// Section 5: in positive dimension f need not be monic, and the quotient must be computed.
    fn decompose_without_lemma(&self, basis: &[PolyOver<F>], involved: usize) -> Result<Lists<F>> {
        let (others, largest) = basis.split_at(basis.len() - 1);
        let with_largest =
            |set: &[PolyOver<F>]| groebner::reduced_basis(self.ring, &[set, largest].concat(), self.job);
        let parts = if involved == 0 {
            self.decompose(others.to_vec())?
                .iter()
                .map(|set| with_largest(set))
                .gather::<Result<Lists<F>>>()?
        } else {
            let graded = self.ring.with_order(&Order::Grevlex);
            let quotient = quotients::quotient(
                graded,
                &graded.reorder_all(others),
                &graded.reorder_all(largest),
                self.job,
            )?;
            let quotient = self.ring.reorder_all(&quotient);
            [vec![with_largest(&quotient)?], self.saturations(basis, 0, &quotient)?].concat()
        };
        // The decomposition is improper. Möller would reorder the variables, but the order is given.
        if parts.iter().any(|part| part == basis) {
            return Ok(vec![basis.to_vec()]);
        }
        self.decompose_each(parts, Vec::new())
    }

    fn decompose_each(&self, parts: Lists<F>, mut sets: Lists<F>) -> Result<Lists<F>> {
        for part in parts {
            for set in self.decompose(part)? {
                if !sets.contains(&set) {
                    sets.push(set);
                }
            }
        }
        Ok(sets)
    }

    /// The leading coefficient of `f` as a polynomial in a variable that no larger one precedes.
    fn initial(&self, f: &PolyOver<F>, variable: usize) -> PolyOver<F> {
        let mut initial = self.ring.zero();
        for (m, a) in f.terms().take_while(|(m, _)| m[variable] == f.leading_monomial()[variable]) {
            let mut rest = Monomial::from_slice(m);
            rest[variable] = 0;
            initial.push(&rest, a.clone());
        }
        initial
    }

    /// Lemma 3: for each cut, the lex basis of the part where the earlier cuts vanish and it does
    /// not. The variables before `first` do not occur.
    fn saturations(&self, basis: &[PolyOver<F>], first: usize, cuts: &[PolyOver<F>]) -> Result<Lists<F>> {
        let (ring, job) = (self.ring, self.job);
        if cuts.is_empty() {
            return Ok(Vec::new());
        }
        // Setting the absent variables to zero leaves a finite ring if the others have one.
        let padded: Vec<_> =
            basis.iter().cloned().chain((0..first).rev().map(|absent| ring.variable(absent))).gather();
        let mut parts = Vec::new();
        if let Some(algebra) = QuotientAlgebra::new(ring, &padded, job)? {
            let mut vanishing = Vec::new();
            for cut in cuts {
                let multiples = algebra.multiples(algebra.vector(cut)?)?;
                let mut part = algebra.annihilator(
                    ring.order,
                    &|_| true,
                    algebra.stable_power(&multiples)?,
                    &vanishing,
                )?;
                part.retain(|g| main_variable(g).is_none_or(|main| main >= first));
                parts.push(part);
                vanishing.extend(multiples);
            }
            return Ok(parts);
        }
        let graded = ring.with_order(&Order::Grevlex);
        let mut generators = graded.reorder_all(basis);
        for cut in graded.reorder_all(cuts) {
            let part = quotients::saturate(graded, &generators, std::slice::from_ref(&cut), job)?;
            parts.push(groebner::reduced_basis(ring, &ring.reorder_all(&part), job)?);
            generators.push(cut);
        }
        Ok(parts)
    }
}
