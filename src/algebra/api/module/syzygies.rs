//! Relations among vectors, and cofactors. Each vector gets a tag: a position of its own in a lower
//! tier. Whatever a completion makes of the vectors then carries in its tags how it was made.

use super::free::FreeModule;
use super::{Module, Vector};
use crate::algebra::api::polynomial::{Polynomial, matrix_product};
use crate::algebra::api::ring::Ring;
use crate::algebra::groebner::Goal;
use crate::algebra::ideal::Operation;
use crate::algebra::monomial::{self, Tier};
use crate::error::Result;
use crate::runtime::{Context, Gather};

pub struct Tagged {
    pub vectors: FreeModule,
    pub tags: FreeModule,
    pub generators: Vec<Polynomial>,
}

impl Tagged {
    /// Tags vectors that are embedded in `free`, in grevlex.
    pub fn new(free: &FreeModule, embedded: &[Polynomial], context: &Context) -> Result<Self> {
        let vectors = free.with_room(embedded.len());
        let lead = |vector: &Polynomial| match vector.is_zero() {
            true => monomial::one(free.ring.names().len()),
            false => free.total(vector.exponents(0)).into(),
        };
        let tags =
            FreeModule { tier: Tier::Tag, offsets: embedded.iter().map(lead).gather(), ..vectors.clone() };
        let tagged = |(index, vector)| vectors.reembed(free, vector).add(&tags.unit(index), context);
        let generators = embedded.iter().enumerate().map(tagged).gather::<Result<Vec<_>>>()?;
        let generators = [generators, vectors.relations()?, tags.relations()?].concat();
        Ok(Self { vectors, tags, generators })
    }

    fn of(ring: &Ring, rank: usize, vectors: &[Vector], context: &Context) -> Result<Self> {
        let free = FreeModule::graded(ring, rank, vectors)?;
        Self::new(&free, &free.embed_all(vectors, context)?, context)
    }

    /// Generators of the relations, embedded in the tags, and whether they are proved to be all.
    pub fn relations(&self, goal: Goal, context: &Context) -> Result<(Vec<Polynomial>, bool)> {
        self.tags.vector_ring.compute(&Operation::Complete(goal), &[&self.generators], context)
    }
}

/// The module of the relations among vectors of length `rank`.
#[doc = example!("let relations = syzygies(&ring, 1, &[vec![(x * y).get()?], vec![(y * y).get()?]], context)?;
    assert!(relations.contains(&[y.clone(), (-x).get()?], context)?);")]
pub fn syzygies(ring: &Ring, rank: usize, vectors: &[Vec<Polynomial>], context: &Context) -> Result<Module> {
    let tagged = Tagged::of(ring, rank, vectors, context)?;
    let (relations, proved) = tagged.relations(Goal::Relations, context)?;
    let free = FreeModule::new(ring, vectors.len(), 0, ring.order());
    let plain = |relation: &Polynomial| match ring.relations() {
        [] => Ok(free.reembed(&tagged.tags, relation)),
        _ => free.embed(&tagged.tags.reduced_entries(relation, context)?, context),
    };
    let generators = relations.iter().map(plain).gather::<Result<_>>()?;
    Ok(Module { proved, ..Module::from_embedded(free, generators, context)? })
}

/// For each target, factors that combine the vectors to it. `None` if one is not in their module, which
/// [`Module::contains`] tells much sooner. In a local ring, also if no such factors are polynomials.
#[doc = example!("let rows = cofactors(&ring, 1, &[vec![(x * y + x).get()?]], &[vec![x.clone()]], context)?;
    assert_eq!(rows, Some(vec![vec![(y + 1).get()?]]));")]
pub fn cofactors(
    ring: &Ring,
    rank: usize,
    targets: &[Vec<Polynomial>],
    vectors: &[Vec<Polynomial>],
    context: &Context,
) -> Result<Option<Vec<Vec<Polynomial>>>> {
    let Tagged { vectors: free, tags, mut generators } = Tagged::of(ring, rank, vectors, context)?;
    let marker =
        free.vector_ring.monomial(&free.positions.place(Tier::Marker, 0, &monomial::one(ring.names().len())));
    for target in free.embed_all(targets, context)? {
        generators.push(marker.sub(&target, context)?);
    }
    let attempt = |context: &Context| -> Result<Option<Vec<Vector>>> {
        let reduced =
            free.vector_ring.compute(&Operation::Complete(Goal::Cofactors), &[&generators], context)?.0;
        let only_tags =
            |marked: &Polynomial| marked.term_count() == 1 || Tier::Tag.holds(marked.exponents(1));
        reduced
            .iter()
            .all(only_tags)
            .then(|| reduced.iter().map(|marked| tags.reduced_entries(marked, context)).gather())
            .transpose()
    };
    // Multiplying out is a far cheaper proof than that of a basis.
    let guess = attempt(&context.clone().with_proof(false))?;
    if !context.wants_proof() {
        return Ok(guess);
    }
    if let Some(rows) = &guess {
        let products = matrix_product(ring, rows, vectors, rank, context)?;
        let agreements =
            products.iter().flatten().zip(targets.iter().flatten()).map(|(a, b)| a.equals(b, context));
        if !agreements.gather::<Result<Vec<_>>>()?.contains(&false) {
            return Ok(guess);
        }
    }
    attempt(context)
}
