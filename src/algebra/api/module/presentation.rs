//! Modules as quotients of free ones, and the kernels of maps into them.

use super::Module;
use super::free::{Column, FreeModule, column, dense, least_heft};
use crate::algebra::api::Ring;
use crate::algebra::groebner::Goal;
use crate::algebra::ideal::Operation;
use crate::algebra::monomial::{self, Degree, Degrees, Order, Tier};
use crate::error::Result;
use crate::runtime::{Context, Gather};
use std::cell::Cell;
use std::sync::Arc;

/// A free module, by the degrees of its positions, modulo some vectors.
#[derive(Clone, Default)]
pub struct Presentation {
    pub shifts: Vec<Degree>,
    pub columns: Vec<Column>,
}

impl Module {
    /// With forms for its columns, if the module and its ring are graded.
    pub(super) fn graded_presentation(&self, context: &Context) -> Result<Option<Presentation>> {
        let degrees = self.ring().degrees();
        if self.ring().is_local() || !self.ring().relations().iter().all(|g| g.is_form(&degrees)) {
            return Ok(None);
        }
        let attempt =
            |module: &Self| Some(Presentation { shifts: module.shifts()?, ..module.plain_presentation() });
        match attempt(self) {
            None => Ok(attempt(&Self::new(
                self.ring(),
                self.rank(),
                &self.groebner_basis(&Order::Grevlex, context)?,
                context,
            )?)),
            found => Ok(found),
        }
    }

    /// With the generators for its columns, and all degrees 0.
    pub(super) fn plain_presentation(&self) -> Presentation {
        Presentation {
            shifts: vec![self.ring().degrees().zero(); self.rank()],
            columns: self.generators().into_iter().map(column).gather(),
        }
    }
}

/// Linear algebra over a ring.
pub struct Maps<'a> {
    pub ring: &'a Ring,
    pub degrees: Arc<Degrees>,
    /// Otherwise all degrees count as 0.
    pub is_graded: bool,
    /// Whether all answers so far rest on no random choice.
    pub proved: Cell<bool>,
    pub context: &'a Context,
}

impl<'a> Maps<'a> {
    pub fn new(ring: &'a Ring, is_graded: bool, context: &'a Context) -> Self {
        Self { ring, degrees: ring.degrees(), is_graded, proved: Cell::new(true), context }
    }

    /// For modules of one ring, with their presentations. It is graded if they all are, over a field and with a heft.
    pub fn among<const N: usize>(
        modules: [&'a Module; N],
        context: &'a Context,
    ) -> Result<(Self, [Presentation; N])> {
        let (ring, mut graded) = (modules[0].ring(), Vec::new());
        modules.iter().try_for_each(|module| ring.require_same(module.ring()))?;
        let modules =
            modules.iter().map(|module| module.move_to(ring, context)).gather::<Result<Vec<_>>>()?;
        if ring.coefficients().is_field() && ring.degrees().weights().is_ok() {
            for module in &modules {
                graded.extend(module.graded_presentation(context)?);
            }
        }
        Ok(match graded.try_into() {
            Ok(all) => (Self::new(ring, true, context), all),
            Err(_) => (
                Self::new(ring, false, context),
                std::array::from_fn(|index| modules[index].plain_presentation()),
            ),
        })
    }

    /// Of a column that is not zero.
    pub fn degree_of(&self, column: &Column, shifts: &[Degree]) -> Degree {
        let (index, entry) = &column[0];
        if self.is_graded {
            &self.degrees.of(entry.exponents(0)) + &shifts[*index]
        } else {
            self.degrees.zero()
        }
    }

    pub fn degrees_of(&self, map: &Presentation) -> Vec<Degree> {
        map.columns.iter().map(|column| self.degree_of(column, &map.shifts)).gather()
    }

    pub fn module(&self, Presentation { shifts, columns }: &Presentation) -> Result<Module> {
        let free = FreeModule::new(self.ring, shifts.len(), 0, self.ring.order());
        let generators =
            columns.iter().map(|column| free.embed_column(column, self.context)).gather::<Result<_>>()?;
        let module =
            Module { proved: self.proved.get(), ..Module::from_embedded(free, generators, self.context)? };
        Ok(self.is_graded.then(|| module.with_shifts(shifts)).flatten().unwrap_or(module))
    }

    /// Generators of the kernel of the map from `source` to `target` that has these images of the positions. They are
    /// needed besides the columns of `source`, which it sends to 0. If all is graded, none can be spared.
    pub fn kernel(
        &self,
        source: &Presentation,
        images: &[Column],
        target: &Presentation,
    ) -> Result<Vec<Column>> {
        let (context, least) =
            (self.context, least_heft(&self.degrees, &[&source.shifts[..], &target.shifts].concat()));
        if images.is_empty() {
            return Ok(Vec::new());
        }
        let vectors = match self.is_graded {
            true => FreeModule::shifted(self.ring, &target.shifts, least)?,
            false => FreeModule::new(self.ring, target.shifts.len(), 0, &Order::Grevlex),
        }
        .with_room(images.len());
        // A tag alone would pass for a known relation. So a zero image becomes a multiple of a vector that is set to 0.
        let nothing =
            |offset: &[u32]| vectors.vector_ring.monomial(&vectors.positions.place(Tier::Marker, 0, offset));
        let (mut generators, mut tags) =
            (Vec::new(), FreeModule { tier: Tier::Tag, offsets: Vec::new(), ..vectors.clone() });
        for (index, (image, shift)) in images.iter().zip(&source.shifts).enumerate() {
            let image = match image.is_empty() {
                true => nothing(&vectors.offset(self.degrees.heft_of(shift).abs_diff(least))?),
                false => vectors.embed_column(image, context)?,
            };
            tags.offsets.push(vectors.total(image.exponents(0)).into());
            generators.push(image.add(&tags.unit(index), context)?);
        }
        generators.extend(
            images.iter().any(Vec::is_empty).then(|| nothing(&monomial::one(self.ring.names().len()))),
        );
        for (free, modulo) in [(&vectors, target), (&tags, source)] {
            generators.extend(
                modulo
                    .columns
                    .iter()
                    .map(|column| free.embed_column(column, context))
                    .gather::<Result<Vec<_>>>()?,
            );
            generators.extend(free.relations()?);
        }
        let (found, proved) =
            tags.vector_ring.compute(&Operation::Complete(Goal::NewRelations), &[&generators], context)?;
        self.proved.set(self.proved.get() && proved);
        let columns = found.iter().map(|vector| tags.column(vector, context)).gather::<Result<Vec<_>>>()?;
        Ok(columns.into_iter().filter(|column| !column.is_empty()).gather())
    }

    /// The relations among the columns.
    pub fn syzygies(&self, map: &Presentation) -> Result<Presentation> {
        let source = Presentation { shifts: self.degrees_of(map), columns: Vec::new() };
        let columns = self.kernel(
            &source,
            &map.columns,
            &Presentation { shifts: map.shifts.clone(), columns: Vec::new() },
        )?;
        Ok(Presentation { columns, ..source })
    }

    /// The first column with an entry that is a unit, and its place there. Constants go first.
    fn pivot(&self, columns: &[Column]) -> Result<Option<(usize, usize)>> {
        let entries = || {
            (0..).zip(columns).flat_map(|(at, column)| {
                (0..).zip(column).map(move |(place, (_, entry))| ((at, place), entry))
            })
        };
        let is_field = self.ring.coefficients().is_field();
        if let Some((found, _)) =
            entries().find(|(_, entry)| entry.is_constant() && (is_field || entry.is_one()))
        {
            return Ok(Some(found));
        }
        for (found, entry) in entries().filter(|_| self.ring.is_local()) {
            if !entry.vanishes_at_point(self.context)? {
                return Ok(Some(found));
            }
        }
        Ok(None)
    }

    /// The same quotient: each entry that is a unit clears its position, and goes with it. Tells which positions stay.
    pub fn pruned(
        &self,
        Presentation { shifts, mut columns }: Presentation,
    ) -> Result<(Presentation, Vec<usize>)> {
        let (context, rank) = (self.context, shifts.len());
        let mut stays = vec![true; rank];
        while let Some((at, place)) = self.pivot(&columns)? {
            let mut pivot = columns.swap_remove(at);
            let (index, unit) = pivot.remove(place);
            stays[index] = false;
            for other in &mut columns {
                context.check()?;
                let Ok(place) = other.binary_search_by_key(&index, |(own, _)| *own) else { continue };
                let mut factor = other.remove(place).1;
                if unit.is_constant() {
                    factor = factor.div(&unit, context)?;
                } else {
                    other.iter_mut().try_for_each(|(_, entry)| {
                        entry.mul(&unit, context).map(|product| *entry = product)
                    })?;
                }
                let mut entries = dense(self.ring, rank, other);
                for (index, entry) in &pivot {
                    entries[*index] = entries[*index].sub(&factor.mul(entry, context)?, context)?;
                }
                *other = column(entries);
            }
        }
        let kept: Vec<usize> = (0..rank).filter(|&index| stays[index]).gather();
        columns.retain(|column| !column.is_empty());
        columns.iter_mut().flatten().for_each(|(index, _)| *index = kept.partition_point(|own| own < index));
        Ok((Presentation { shifts: kept.iter().map(|&index| shifts[index].clone()).gather(), columns }, kept))
    }

    /// Drops the columns that a relation shows to be spare, and gives the relations among the others.
    pub fn without_spare_columns(&self, map: &mut Presentation) -> Result<Presentation> {
        let (relations, kept) = self.pruned(self.syzygies(map)?)?;
        map.columns = kept.into_iter().map(|at| std::mem::take(&mut map.columns[at])).gather();
        Ok(relations)
    }

    /// The same quotient with few positions and columns: the fewest, if it is graded or the ring is local.
    pub fn minimal(&self, mut given: Presentation) -> Result<Presentation> {
        if !self.is_graded && !self.ring.is_local() {
            let basis = self.module(&self.pruned(given.clone())?.0)?;
            given = Presentation {
                columns: basis
                    .groebner_basis(&Order::Grevlex, self.context)?
                    .into_iter()
                    .map(column)
                    .gather(),
                ..basis.plain_presentation()
            };
        }
        let mut pruned = self.pruned(given)?.0;
        if self.is_graded {
            let units: Vec<Column> =
                (0..pruned.shifts.len()).map(|index| vec![(index, self.ring.one())]).gather();
            pruned.columns = self.kernel(
                &Presentation { shifts: pruned.shifts.clone(), columns: Vec::new() },
                &units,
                &pruned,
            )?;
        } else if self.ring.is_local() {
            self.without_spare_columns(&mut pruned)?;
        }
        Ok(pruned)
    }
}
