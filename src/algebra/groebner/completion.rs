//! What the operations on ideals and modules need, over fields and over the integers alike.

use super::engine::{Engine, Wanted};
use super::goal::{Goal, is_marked};
use super::interreduction::interreduce;
use super::normal_forms::NormalForms;
use super::route::{part_of_basis, reduced_basis};
use super::{Job, strong};
use crate::algebra::monomial::{self, Tier};
use crate::algebra::number::Integers;
use crate::algebra::sparse::{Poly, PolyOver, PolyRing, Polys};
use crate::error::Result;
use crate::runtime::SharedSort;

pub trait Completion: NormalForms {
    /// The wanted elements of the reduced basis.
    fn part_of_basis(
        ring: PolyRing<'_, Self>,
        generators: &[PolyOver<Self>],
        wanted: Wanted<'_>,
        job: &Job<'_>,
    ) -> Result<Polys<Self>>;

    /// What the goal asks for. Unless it is marked, it comes by increasing leading monomial.
    fn complete(
        ring: PolyRing<'_, Self>,
        goal: Goal,
        generators: &[PolyOver<Self>],
        job: &Job<'_>,
    ) -> Result<Polys<Self>>;
}

impl<F: Engine> Completion for F {
    fn part_of_basis(
        ring: PolyRing<'_, F>,
        generators: &[PolyOver<F>],
        wanted: Wanted<'_>,
        job: &Job<'_>,
    ) -> Result<Polys<F>> {
        part_of_basis(ring, generators, wanted, job)
    }

    fn complete(
        ring: PolyRing<'_, F>,
        goal: Goal,
        generators: &[PolyOver<F>],
        job: &Job<'_>,
    ) -> Result<Polys<F>> {
        F::complete_partly(ring, goal, generators, job)?
            .map_or_else(|| by_bases(ring, goal, generators, job), Ok)
    }
}

impl Completion for Integers {
    fn part_of_basis(
        ring: PolyRing<'_, Self>,
        generators: &[PolyOver<Self>],
        wanted: Wanted<'_>,
        job: &Job<'_>,
    ) -> Result<Polys<Self>> {
        let mut basis = strong::complete(ring, Goal::Basis, generators, job)?;
        basis.retain(|g| wanted(g.leading_monomial()));
        Ok(basis)
    }

    fn complete(
        ring: PolyRing<'_, Self>,
        goal: Goal,
        generators: &[PolyOver<Self>],
        job: &Job<'_>,
    ) -> Result<Polys<Self>> {
        match goal {
            Goal::Quotient => Self::part_of_basis(ring, generators, &|m| Tier::Tag.holds(m), job),
            _ if goal.seeks_relations() => strong::complete(ring, Goal::Relations, generators, job),
            _ => strong::complete(ring, goal, generators, job),
        }
    }
}

/// Reaches a goal by way of whole bases: the plain method, and over QQ the one with proof.
fn by_bases<F: Engine>(
    ring: PolyRing<'_, F>,
    goal: Goal,
    generators: &[PolyOver<F>],
    job: &Job<'_>,
) -> Result<Vec<PolyOver<F>>> {
    match goal {
        Goal::Basis => reduced_basis(ring, generators, job),
        Goal::MinimalGenerators => minimal_generators(ring, generators, &[], job),
        Goal::Relations | Goal::RelationsUpTo(_) | Goal::NewRelations | Goal::Quotient => {
            let basis = part_of_basis(ring, generators, &|m| Tier::Tag.holds(m), job)?;
            let minimal = goal.seeks_relations() && generators.iter().all(Poly::is_homogeneous);
            let is_known =
                |f: &&PolyOver<F>| goal == Goal::NewRelations && Tier::Tag.holds(f.leading_monomial());
            let known: Vec<_> = generators.iter().filter(is_known).cloned().collect();
            if minimal { minimal_generators(ring, &basis, &known, job) } else { Ok(basis) }
        }
        Goal::Cofactors => {
            let (marked, others): (Vec<_>, Vec<_>) = generators.iter().cloned().partition(is_marked);
            F::normal_forms(ring, &marked, &Vec::from_iter(&reduced_basis(ring, &others, job)?), job)
        }
    }
}

fn minimal_generators<F: Engine>(
    ring: PolyRing<'_, F>,
    forms: &[PolyOver<F>],
    modulo: &[PolyOver<F>],
    job: &Job<'_>,
) -> Result<Vec<PolyOver<F>>> {
    let mut forms = forms.to_vec();
    let degree = |f: &PolyOver<F>| monomial::degree(f.leading_monomial());
    forms.order_by_key(degree);
    let mut minimal = Vec::new();
    for of_one_degree in forms.chunk_by(|f, g| degree(f) == degree(g)) {
        let lower = F::direct_basis(ring, &[modulo, &minimal].concat(), job)?;
        // Among forms of one degree, division is Gaussian elimination.
        let mut echelon = Vec::new();
        for rest in F::normal_forms(ring, of_one_degree, &Vec::from_iter(&lower), job)? {
            let rest = ring.remainder(&rest, &echelon, job)?;
            echelon.extend((!rest.is_zero()).then(|| ring.monic(&rest)));
        }
        minimal.extend(interreduce(ring, echelon, job)?);
    }
    ring.sort_by_lead(&mut minimal);
    Ok(minimal)
}
