//! Ext and Tor, as the homology of a free resolution of one module with coefficients in another.

use super::Module;
use super::free::Column;
use super::presentation::{Maps, Presentation};
use crate::algebra::monomial::Degree;
use crate::error::Result;
use crate::runtime::{Context, Gather};

/// The map with each position of a free module replaced by `rank` of them.
fn times_identity(columns: &[Column], rank: usize) -> Vec<Column> {
    let spread = |column: &Column, own: usize| {
        column.iter().map(|(index, entry)| (index * rank + own, entry.clone())).gather()
    };
    columns.iter().flat_map(|column| (0..rank).map(move |own| spread(column, own))).gather()
}

fn transposed(map: &Presentation) -> Vec<Column> {
    let mut rows = vec![Column::new(); map.shifts.len()];
    for (at, column) in map.columns.iter().enumerate() {
        column.iter().for_each(|(index, entry)| rows[*index].push((at, entry.clone())));
    }
    rows
}

impl Presentation {
    /// The direct sum of a copy for each shift.
    pub(super) fn copies(&self, shifts: &[Degree]) -> Self {
        let rank = self.shifts.len();
        let moved = |copy: usize, column: &Column| {
            column.iter().map(|(index, entry)| (copy * rank + index, entry.clone())).gather()
        };
        Self {
            shifts: shifts.iter().flat_map(|shift| self.shifts.iter().map(move |own| own + shift)).gather(),
            columns: (0..shifts.len())
                .flat_map(|copy| self.columns.iter().map(move |column| moved(copy, column)))
                .gather(),
        }
    }
}

impl Maps<'_> {
    /// The kernel of the map to `next` from `here`, whose columns hold the boundaries.
    fn homology(&self, here: Presentation, images: &[Column], next: &Presentation) -> Result<Presentation> {
        if images.iter().all(Vec::is_empty) {
            return self.minimal(here);
        }
        let cycles = Presentation { columns: self.kernel(&here, images, next)?, shifts: here.shifts.clone() };
        let mut homology = Presentation { shifts: self.degrees_of(&cycles), columns: Vec::new() };
        homology.columns = self.kernel(&homology, &cycles.columns, &here)?;
        if self.is_graded { Ok(homology) } else { self.minimal(homology) }
    }
}

impl Module {
    fn derived(&self, index: usize, other: &Self, is_ext: bool, context: &Context) -> Result<Self> {
        let (maps, [ours, theirs]) = Maps::among([self, other], context)?;
        let ring = self.ring();
        let is_regular = ring.coefficients().is_field() && !ring.has_relations();
        // Hilbert's syzygy theorem.
        if is_regular && index > ring.names().len() {
            return maps.module(&Presentation::default());
        }
        // Ext into the ring starts at the codimension, since a polynomial ring is Cohen-Macaulay.
        if is_ext
            && is_regular
            && theirs.columns.is_empty()
            && (index as i64) < ring.names().len() as i64 - self.dimension_and_degree(context)?.0
        {
            maps.proved.set(self.is_proved(context)?);
            return maps.module(&Presentation::default());
        }
        let (chain, coefficients) = (maps.resolution(ours, index.saturating_add(1))?, maps.minimal(theirs)?);
        let (nothing, rank) = (Presentation::default(), coefficients.shifts.len());
        // The maps out of the free module at the index, and into it.
        let [out, into] =
            [index.checked_sub(1), Some(index)].map(|at| at.and_then(|at| chain.get(at)).unwrap_or(&nothing));
        let dual = |shifts: &[Degree]| shifts.iter().map(|shift| -shift).gather::<Vec<_>>();
        let (shifts, boundaries, images, next) = match is_ext {
            true => (dual(&into.shifts), transposed(out), transposed(into), dual(&maps.degrees_of(into))),
            false => (into.shifts.clone(), into.columns.clone(), out.columns.clone(), out.shifts.clone()),
        };
        let mut here = coefficients.copies(&shifts);
        here.columns
            .extend(times_identity(&boundaries, rank).into_iter().filter(|column| !column.is_empty()));
        maps.module(&maps.homology(here, &times_identity(&images, rank), &coefficients.copies(&next))?)
    }

    /// A presentation of Ext of the quotients by the two modules. That of index 0 is Hom.
    pub(crate) fn ext(&self, index: usize, other: &Self, context: &Context) -> Result<Self> {
        self.derived(index, other, true, context)
    }

    /// The same for Tor. That of index 0 is the tensor product.
    pub(crate) fn tor(&self, index: usize, other: &Self, context: &Context) -> Result<Self> {
        self.derived(index, other, false, context)
    }
}
