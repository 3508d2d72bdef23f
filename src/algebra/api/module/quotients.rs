//! Products of modules with ideals, and their quotients, saturations and annihilators.

use super::free::{are_forms, column};
use super::presentation::{Maps, Presentation};
use super::{Module, Vector};
use crate::algebra::api::{Ideal, Polynomial};
use crate::error::Result;
use crate::runtime::{Context, Gather};

fn multiple(f: &Polynomial, vector: &[Polynomial], context: &Context) -> Result<Vector> {
    vector.iter().map(|entry| entry.mul(f, context)).gather()
}

impl Module {
    pub(crate) fn times(&self, ideal: &Ideal, context: &Context) -> Result<Self> {
        self.ring().require_same(ideal.ring())?;
        let vectors = self.generators();
        let products = ideal
            .generators()
            .iter()
            .flat_map(|f| vectors.iter().map(move |vector| multiple(f, vector, context)));
        Ok(Self::new(self.ring(), self.rank(), &products.gather::<Result<Vec<_>>>()?, context)?
            .shifted_as(self))
    }

    /// The vectors whose products with the ideal are members, by their Gröbner basis.
    pub(crate) fn quotient(&self, ideal: &Ideal, context: &Context) -> Result<Self> {
        let (divisor, rank) = (Self::of_ideal(ideal, context)?, self.rank());
        let (maps, [ours, theirs]) = Maps::among([self, &divisor], context)?;
        let target = ours.copies(&maps.degrees_of(&theirs).iter().map(|degree| -degree).gather::<Vec<_>>());
        let image = |index: usize| {
            (0..).zip(&theirs.columns).map(|(copy, f)| (copy * rank + index, f[0].1.clone())).gather()
        };
        let new = maps.kernel(&ours, &(0..rank).map(image).gather::<Vec<_>>(), &target)?;
        let whole = maps
            .module(&Presentation { columns: [ours.columns, new].concat(), shifts: ours.shifts.clone() })?;
        let basis =
            Self::new(self.ring(), rank, &whole.groebner_basis(self.ring().order(), context)?, context)?;
        let quotient = Self { preimage: whole.preimage, proved: whole.proved, ..basis };
        Ok(maps.is_graded.then(|| quotient.with_shifts(&ours.shifts)).flatten().unwrap_or(quotient))
    }

    pub(crate) fn saturate(&self, ideal: &Ideal, context: &Context) -> Result<Self> {
        let mut current = self.clone();
        loop {
            let next = current.quotient(ideal, context)?;
            if next.is_subset(&current, context)? {
                return Ok(next);
            }
            current = next;
        }
    }

    /// The polynomials whose products with the other module lie in this one.
    pub(crate) fn conductor(&self, other: &Self, context: &Context) -> Result<Ideal> {
        self.require_alike(other)?;
        let (ring, (mut maps, [mut target])) = (self.ring(), Maps::among([self], context)?);
        let vectors = other.move_to(ring, context)?.generators();
        if !are_forms(&maps.degrees, &target.shifts, &vectors) {
            (maps.is_graded, target) = (false, self.plain_presentation());
        }
        let mut meet = Ideal::new(ring, &[ring.one()], context)?;
        for vector in vectors {
            let kills = |f: &Polynomial| self.contains(&multiple(f, &vector, context)?, context);
            if !meet.generators().iter().map(kills).gather::<Result<Vec<_>>>()?.contains(&false) {
                continue;
            }
            let image = column(vector);
            let source =
                Presentation { shifts: vec![maps.degree_of(&image, &target.shifts)], columns: Vec::new() };
            let factors: Vec<_> =
                maps.kernel(&source, &[image], &target)?.concat().into_iter().map(|(_, f)| f).gather();
            meet = meet.intersect(&Ideal::new(ring, &factors, context)?, context)?;
        }
        Ok(meet)
    }

    /// That of the quotient of the free module by this one.
    pub(crate) fn annihilator(&self, context: &Context) -> Result<Ideal> {
        let (ring, rank) = (self.ring(), self.rank());
        let units: Vec<_> = (0..rank).map(|index| vec![(index, ring.one())]).gather();
        let maps = Maps::new(ring, false, context);
        self.conductor(&maps.module(&Presentation { columns: units, ..self.plain_presentation() })?, context)
    }
}
