//! A free module, and the polynomials that stand for its vectors; see [`Positions`].

use crate::algebra::api::polynomial::Polynomial;
use crate::algebra::api::ring::Ring;
use crate::algebra::monomial::{self, Degree, Degrees, Monomial, Order, Positions, Tier};
use crate::error::{Error, Result};
use crate::runtime::{Context, Gather};
use std::sync::Arc;

/// The entries of a vector that are not zero, each with its position, by increasing position.
pub type Column = Vec<(usize, Polynomial)>;

pub fn column(entries: Vec<Polynomial>) -> Column {
    entries.into_iter().enumerate().filter(|(_, entry)| !entry.is_zero()).gather()
}

pub fn dense(ring: &Ring, rank: usize, column: &Column) -> Vec<Polynomial> {
    let mut entries = vec![ring.zero(); rank];
    column.iter().for_each(|(index, entry)| entries[*index] = entry.clone());
    entries
}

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
    /// Each variable stands as its power with this exponent. That makes forms under these weights homogeneous, and
    /// changes no relations, since the ring is free over those powers.
    pub weights: Option<Arc<[u32]>>,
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
            weights: None,
        }
    }

    /// In grevlex, where a form's degree is its heft less `least`. The grading must have one.
    pub fn shifted(ring: &Ring, shifts: &[Degree], least: i64) -> Result<Self> {
        let (mut free, degrees) = (Self::new(ring, shifts.len(), 0, &Order::Grevlex), ring.degrees());
        free.weights = Some(degrees.weights()?.into()).filter(|_| !degrees.is_standard());
        free.offsets = shifts
            .iter()
            .map(|shift| free.offset(degrees.heft_of(shift).abs_diff(least)))
            .gather::<Result<_>>()?;
        Ok(free)
    }

    /// A monomial of this degree.
    pub fn offset(&self, degree: u64) -> Result<Monomial> {
        let mut offset = monomial::one(self.ring.names().len());
        offset[0] = monomial::exponent(degree)?;
        Ok(offset)
    }

    /// In grevlex, with the least offsets that make the vectors homogeneous, if any do.
    pub fn graded(ring: &Ring, rank: usize, vectors: &[Vec<Polynomial>]) -> Result<Self> {
        let degrees = ring.degrees();
        match inferred_shifts(&degrees, rank, vectors).filter(|_| degrees.weights().is_ok()) {
            Some(shifts) => Self::shifted(ring, &shifts, least_heft(&degrees, &shifts)),
            None => Ok(Self::new(ring, rank, 0, &Order::Grevlex)),
        }
    }

    /// The same in grevlex, with room for at least so many positions in each tier.
    pub fn with_room(&self, room: usize) -> Self {
        let (offsets, weights) = (self.offsets.clone(), self.weights.clone());
        Self { offsets, weights, ..Self::new(&self.ring, self.rank(), room, &Order::Grevlex) }
    }

    fn weight(&self, variable: usize) -> u32 {
        self.weights.as_ref().map_or(1, |weights| weights[variable])
    }

    /// The monomial of an entry, from what stands for it.
    fn own_monomial(&self, placed: &[u32], index: usize) -> Monomial {
        let mut own = monomial::quotient(self.total(placed), &self.offsets[index]);
        self.weights
            .iter()
            .for_each(|weights| own.iter_mut().zip(&**weights).for_each(|(e, weight)| *e /= weight));
        own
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
    fn place(&self, index: usize, entry: &Polynomial) -> Result<Polynomial> {
        let offset = &self.offsets[index];
        let stretched = |variable: usize, e: u32| {
            u64::from(e) * u64::from(self.weight(variable)) + u64::from(offset[variable])
        };
        for term in 0..entry.term_count() {
            (0..)
                .zip(entry.exponents(term))
                .try_for_each(|(variable, &e)| monomial::exponent(stretched(variable, e)).map(drop))?;
        }
        let position = self.positions.place(self.tier, index, &[]);
        Ok(entry.map_monomials(&self.vector_ring, |m| {
            position
                .iter()
                .copied()
                .chain((0..).zip(m).map(|(variable, &e)| stretched(variable, e) as u32))
                .collect()
        }))
    }

    pub fn embed_column(&self, column: &Column, context: &Context) -> Result<Polynomial> {
        context.check()?;
        let placed =
            column.iter().map(|(index, entry)| self.place(*index, entry)).gather::<Result<Vec<_>>>()?;
        Polynomial::sum(&self.vector_ring, &placed, context)
    }

    pub fn embed(&self, entries: &[Polynomial], context: &Context) -> Result<Polynomial> {
        if entries.len() != self.rank() {
            let (found, rank) = (entries.len(), self.rank());
            return Err(Error::Invalid(format!(
                "a vector of length {found} does not go with those of length {rank}"
            )));
        }
        entries.iter().try_for_each(|entry| self.ring.require_same(entry.ring()))?;
        self.embed_column(&column(entries.to_vec()), context)
    }

    /// A vector of another embedding of the same module, in this one. That has the same weights or none, and no larger offsets.
    pub fn reembed(&self, from: &Self, vector: &Polynomial) -> Polynomial {
        vector.map_monomials(&self.vector_ring, |m| {
            let index = from.positions.index(m);
            let mut own = from.own_monomial(m, index);
            (0..)
                .zip(&mut own)
                .for_each(|(variable, e)| *e = *e * self.weight(variable) + self.offsets[index][variable]);
            self.positions.place(self.tier, index, &own)
        })
    }

    pub fn embed_all(&self, vectors: &[Vec<Polynomial>], context: &Context) -> Result<Vec<Polynomial>> {
        vectors.iter().map(|entries| self.embed(entries, context)).gather()
    }

    /// The entries in this tier, which the caller reduces if the ring has relations.
    pub fn entries(&self, vector: &Polynomial) -> Vec<Polynomial> {
        vector.scatter(&self.ring, self.rank(), &|m| {
            let index = self.positions.index(m);
            self.tier.holds(m).then(|| (index, self.own_monomial(m, index)))
        })
    }

    /// The reduced entries of a vector that lies in this tier, in time that does not grow with the rank.
    pub fn column(&self, vector: &Polynomial, context: &Context) -> Result<Column> {
        let mut indices: Vec<usize> =
            (0..vector.term_count()).map(|term| self.positions.index(vector.exponents(term))).gather();
        indices.sort_unstable();
        indices.dedup();
        let entries = vector.scatter(&self.ring, indices.len(), &|m| {
            let index = self.positions.index(m);
            Some((indices.partition_point(|&own| own < index), self.own_monomial(m, index)))
        });
        let reduced = entries.into_iter().map(|entry| entry.reduced(context)).gather::<Result<Vec<_>>>()?;
        Ok(indices.into_iter().zip(reduced).filter(|(_, entry)| !entry.is_zero()).gather())
    }

    pub fn reduced_entries(&self, vector: &Polynomial, context: &Context) -> Result<Vec<Polynomial>> {
        self.entries(vector).into_iter().map(|entry| entry.reduced(context)).gather()
    }

    /// The relations of the ring, in each position.
    pub fn relations(&self) -> Result<Vec<Polynomial>> {
        let all = self
            .ring
            .relations()
            .iter()
            .flat_map(|relation| (0..self.rank()).map(move |index| (index, relation)));
        all.map(|(index, relation)| self.place(index, relation)).gather()
    }
}

pub fn least_heft(degrees: &Degrees, shifts: &[Degree]) -> i64 {
    shifts.iter().map(|shift| degrees.heft_of(shift)).min().unwrap_or(0)
}

/// Whether each vector is a form when its positions have these degrees.
pub fn are_forms(degrees: &Degrees, shifts: &[Degree], vectors: &[Vec<Polynomial>]) -> bool {
    vectors.iter().all(|vector| {
        let mut totals = vector
            .iter()
            .zip(shifts)
            .filter_map(|(entry, shift)| Some(&entry.graded_degree(degrees)? + shift));
        vector.iter().all(|entry| entry.is_form(degrees))
            && totals.next().is_none_or(|first| totals.all(|total| total == first))
    })
}

/// Degrees for the positions under which the entries of each vector agree, as far as there are such. Among positions
/// that the vectors link, each component is least at 0. `None` unless all entries are forms.
pub fn inferred_shifts(degrees: &Degrees, rank: usize, vectors: &[Vec<Polynomial>]) -> Option<Vec<Degree>> {
    let mut neighbours: Vec<Vec<(usize, Degree)>> = vec![Vec::new(); rank];
    for vector in vectors {
        let entries = vector.iter().take(rank).enumerate().filter(|(_, entry)| !entry.is_zero());
        let own = entries
            .map(|(index, entry)| entry.is_form(degrees).then(|| (index, degrees.of(entry.exponents(0)))));
        let own: Vec<_> = own.gather::<Option<_>>()?;
        for ((a, of_a), (b, of_b)) in own.iter().zip(own.iter().skip(1)) {
            neighbours[*a].push((*b, of_a - of_b));
            neighbours[*b].push((*a, of_b - of_a));
        }
    }
    let (mut shifts, mut reached) = (vec![degrees.zero(); rank], vec![false; rank]);
    for start in 0..rank {
        let (mut linked, mut next) = (vec![(start, degrees.zero())], 0);
        if std::mem::replace(&mut reached[start], true) {
            continue;
        }
        while let Some((index, shift)) = linked.get(next).cloned() {
            let new =
                neighbours[index].iter().filter(|(other, _)| !std::mem::replace(&mut reached[*other], true));
            linked.extend(new.map(|(other, step)| (*other, &shift + step)));
            next += 1;
        }
        let least = linked.iter().fold(degrees.zero(), |least, (_, shift)| least.combined(shift, i64::min));
        linked.into_iter().for_each(|(index, shift)| shifts[index] = &shift - &least);
    }
    Some(shifts)
}
