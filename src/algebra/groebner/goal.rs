//! What a completion is run for. Short of a whole basis, it can stop early.

use crate::algebra::monomial::Tier;
use crate::algebra::sparse::Poly;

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
    /// The same, of forms whose minimal relations are known to have at most this degree.
    RelationsUpTo(u64),
    /// The same, but modulo the generators that are all tags, which are relations known already.
    NewRelations,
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
            Self::RelationsUpTo(_) => "low relations",
            Self::NewRelations => "new relations",
            Self::Quotient => "tagged quotient",
            Self::Cofactors => "cofactors",
        }
    }

    pub fn seeks_relations(self) -> bool {
        matches!(self, Self::Relations | Self::RelationsUpTo(_) | Self::NewRelations)
    }
}

pub fn is_marked<E>(f: &Poly<E>) -> bool {
    Tier::Marker.holds(f.leading_monomial())
}
