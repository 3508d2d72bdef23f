//! What a completion is run for. Short of a whole basis, it can stop early.

use super::{Engine, part_of_basis, reduced_basis};
use crate::algebra::monomial::{self, Tier};
use crate::algebra::sparse::{Poly, PolyOver, PolyRing};
use crate::error::Result;
use crate::runtime::Context;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Goal {
    /// The reduced basis.
    Basis,
    /// Of forms over a field: in each degree, the reduced echelon form of the generators modulo those
    /// of lower degree. That depends only on the ideal, and in lex it is Renschuch's Gjunter basis.
    MinimalGenerators,
    /// Of tagged vectors: generators of the combinations in which only tags are left. For forms over
    /// a field they are the minimal ones.
    Relations,
    /// Of an ideal, both as vectors of length 1 and as tags, and of one tagged polynomial: the part of
    /// the reduced basis that is all tags. That is the quotient of the ideal by the polynomial.
    Quotient,
    /// Of tagged vectors, some of them marked: those, reduced by the others until only tags are left
    /// below the marker, or else as far as they go.
    Cofactors,
}

impl Goal {
    /// Part of the key of a checkpoint, so it must not change.
    pub fn name(self) -> &'static str {
        match self {
            Self::Basis => "basis",
            Self::MinimalGenerators => "minimal generators",
            Self::Relations => "relations",
            Self::Quotient => "tagged quotient",
            Self::Cofactors => "cofactors",
        }
    }
}

pub fn is_marked<E>(f: &Poly<E>) -> bool {
    Tier::Marker.holds(f.leading_monomial())
}

/// Reaches a goal by way of whole bases: the plain method, and over QQ the one with proof.
pub fn by_bases<F: Engine>(
    ring: PolyRing<'_, F>,
    goal: Goal,
    generators: &[PolyOver<F>],
    context: &Context,
) -> Result<Vec<PolyOver<F>>> {
    match goal {
        Goal::Basis => reduced_basis(ring, generators, context),
        Goal::MinimalGenerators => minimal_generators(ring, generators, context),
        Goal::Relations | Goal::Quotient => {
            let basis = part_of_basis(ring, generators, &|m| Tier::Tag.holds(m), context)?;
            let minimal = goal == Goal::Relations && generators.iter().all(Poly::is_homogeneous);
            if minimal { minimal_generators(ring, &basis, context) } else { Ok(basis) }
        }
        Goal::Cofactors => {
            let (marked, others): (Vec<_>, Vec<_>) = generators.iter().cloned().partition(is_marked);
            F::normal_forms(ring, &marked, &reduced_basis(ring, &others, context)?, context)
        }
    }
}

fn minimal_generators<F: Engine>(
    ring: PolyRing<'_, F>,
    forms: &[PolyOver<F>],
    context: &Context,
) -> Result<Vec<PolyOver<F>>> {
    let mut forms = forms.to_vec();
    let degree = |f: &PolyOver<F>| monomial::degree(f.leading_monomial());
    forms.sort_by_key(degree);
    let mut minimal = Vec::new();
    for of_one_degree in forms.chunk_by(|f, g| degree(f) == degree(g)) {
        let lower = F::direct_basis(ring, &minimal, context)?;
        // Among forms of one degree, division is Gaussian elimination.
        let mut echelon = Vec::new();
        for rest in F::normal_forms(ring, of_one_degree, &lower, context)? {
            let rest = ring.remainder(&rest, &echelon, context)?;
            echelon.extend((!rest.is_zero()).then(|| ring.monic(&rest)));
        }
        minimal.extend(super::interreduce(ring, echelon, context)?);
    }
    ring.sort_by_lead(&mut minimal);
    Ok(minimal)
}
