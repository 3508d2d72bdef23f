//! A free module, and the polynomials that stand for its vectors; see [`Positions`].

use crate::algebra::api::polynomial::Polynomial;
use crate::algebra::api::ring::Ring;
use crate::algebra::monomial::{self, Monomial, Order, Positions, Tier};
use crate::error::{Error, Result};
use crate::runtime::{Context, Gather};

#[derive(Clone)]
pub struct FreeModule {
    /// The ring of the entries.
    pub ring: Ring,
    /// The polynomial ring of what stands for the vectors.
    pub vector_ring: Ring,
    pub positions: Positions,
    pub tier: Tier,
    /// For each position, the monomial that its entries are multiplied by. That shifts their degrees,
    /// and with the leading monomials of some vectors it gives Schreyer's order on their relations.
    pub offsets: Vec<Monomial>,
}

impl FreeModule {
    /// With no offsets, and with `room` for at least so many positions in each tier.
    pub fn new(ring: &Ring, rank: usize, room: usize, order: &Order) -> Self {
        let positions = Positions::new(rank.max(room));
        let offsets = vec![monomial::one(ring.names().len()); rank];
        Self {
            ring: ring.clone(),
            vector_ring: ring.vector_ring(positions, order),
            positions,
            tier: Tier::Vector,
            offsets,
        }
    }

    /// In grevlex, with the least offsets that make the vectors homogeneous, if any do.
    pub fn graded(ring: &Ring, rank: usize, vectors: &[Vec<Polynomial>]) -> Result<Self> {
        let mut free = Self::new(ring, rank, 0, &Order::Grevlex);
        for (offset, shift) in free.offsets.iter_mut().zip(shifts(rank, vectors)) {
            offset[0] = monomial::exponent(shift)?;
        }
        Ok(free)
    }

    pub fn rank(&self) -> usize {
        self.offsets.len()
    }

    /// The monomial of the ring in one that stands in a position.
    pub fn total<'m>(&self, placed: &'m [u32]) -> &'m [u32] {
        &placed[self.positions.variables()..]
    }

    /// The vector that is 1 in one position.
    pub fn unit(&self, index: usize) -> Polynomial {
        self.vector_ring.monomial(&self.positions.place(self.tier, index, &self.offsets[index]))
    }

    /// The vector with one entry.
    fn place(&self, index: usize, entry: &Polynomial, context: &Context) -> Result<Polynomial> {
        let nowhere = monomial::one(self.positions.variables());
        entry
            .map_monomials(&self.vector_ring, |m| nowhere.iter().chain(m).copied().collect())
            .mul(&self.unit(index), context)
    }

    pub fn embed(&self, entries: &[Polynomial], context: &Context) -> Result<Polynomial> {
        if entries.len() != self.rank() {
            let (found, rank) = (entries.len(), self.rank());
            return Err(Error::Invalid(format!(
                "a vector of length {found} does not go with those of length {rank}"
            )));
        }
        entries.iter().try_for_each(|entry| self.ring.require_same(entry.ring()))?;
        let placed = entries.iter().enumerate().filter(|(_, entry)| !entry.is_zero());
        let placed =
            placed.map(|(index, entry)| self.place(index, entry, context)).gather::<Result<Vec<_>>>()?;
        Polynomial::sum(&self.vector_ring, &placed, context)
    }

    /// A vector of another embedding of the same module, in this one, whose offsets are no larger.
    pub fn reembed(&self, from: &Self, vector: &Polynomial) -> Polynomial {
        vector.map_monomials(&self.vector_ring, |m| {
            let index = from.positions.index(m);
            let exponents = from.total(m).iter().zip(&from.offsets[index]).zip(&self.offsets[index]);
            self.positions.place(
                self.tier,
                index,
                &exponents.map(|((e, old), new)| e - old + new).collect::<Monomial>(),
            )
        })
    }

    pub fn embed_all(&self, vectors: &[Vec<Polynomial>], context: &Context) -> Result<Vec<Polynomial>> {
        vectors.iter().map(|entries| self.embed(entries, context)).gather()
    }

    /// The entries in this tier, which the caller reduces if the ring has relations.
    pub fn entries(&self, vector: &Polynomial) -> Vec<Polynomial> {
        vector.scatter(&self.ring, self.rank(), &|m| {
            let index = self.positions.index(m);
            self.tier.holds(m).then(|| (index, monomial::quotient(self.total(m), &self.offsets[index])))
        })
    }

    pub fn reduced_entries(&self, vector: &Polynomial, context: &Context) -> Result<Vec<Polynomial>> {
        self.entries(vector).into_iter().map(|entry| entry.reduced(context)).gather()
    }

    /// The relations of the ring, in each position.
    pub fn relations(&self, context: &Context) -> Result<Vec<Polynomial>> {
        let all = self
            .ring
            .relations()
            .iter()
            .flat_map(|relation| (0..self.rank()).map(move |index| (index, relation)));
        all.map(|(index, relation)| self.place(index, relation, context)).gather()
    }
}

/// Degrees for the positions under which the entries of each vector agree, as far as there are such.
fn shifts(rank: usize, vectors: &[Vec<Polynomial>]) -> Vec<u64> {
    let mut neighbours: Vec<Vec<(usize, i64)>> = vec![Vec::new(); rank];
    for vector in vectors {
        if !vector.iter().all(Polynomial::is_homogeneous) {
            return vec![0; rank];
        }
        let degrees = vector
            .iter()
            .take(rank)
            .enumerate()
            .filter_map(|(index, entry)| Some((index, entry.degree()? as i64)));
        for ((a, of_a), (b, of_b)) in degrees.clone().zip(degrees.skip(1)) {
            neighbours[a].push((b, of_a - of_b));
            neighbours[b].push((a, of_b - of_a));
        }
    }
    let (mut shifts, mut reached) = (vec![0; rank], vec![false; rank]);
    for start in 0..rank {
        let (mut linked, mut next) = (vec![(start, 0)], 0);
        if std::mem::replace(&mut reached[start], true) {
            continue;
        }
        while let Some(&(index, shift)) = linked.get(next) {
            let new =
                neighbours[index].iter().filter(|&&(other, _)| !std::mem::replace(&mut reached[other], true));
            linked.extend(new.map(|&(other, step)| (other, shift + step)));
            next += 1;
        }
        let least = linked.iter().map(|&(_, shift)| shift).fold(0, i64::min);
        linked.into_iter().for_each(|(index, shift)| shifts[index] = shift.abs_diff(least));
    }
    shifts
}
