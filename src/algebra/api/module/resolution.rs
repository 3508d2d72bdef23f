//! Minimal generators and the chain of syzygies of a graded module (Renschuch, sections 3 and 4).

use super::free::FreeModule;
use super::syzygies::Tagged;
use super::{Module, Vector};
use crate::algebra::api::ideal::Ideal;
use crate::algebra::api::polynomial::Polynomial;
use crate::algebra::groebner::Goal;
use crate::algebra::ideal::Operation;
use crate::algebra::module::{Betti, BettiTable, RedundantTags};
use crate::algebra::monomial::{self, Order, Tier};
use crate::error::{Error, Result};
use crate::runtime::{Context, Gather, SharedSort};
use std::collections::BTreeMap;

/// A map between graded free modules, by the images of the source's basis.
struct Map {
    target: FreeModule,
    images: Vec<Polynomial>,
}

impl Map {
    fn degree(&self, image: &Polynomial) -> u64 {
        monomial::degree(self.target.total(image.exponents(0)))
    }

    /// A map with the same cokernel: each constant entry clears its position, and goes with it.
    fn without_constants(self, context: &Context) -> Result<Self> {
        let Self { mut target, images } = self;
        let mut vectors: Vec<Vector> = images.iter().map(|image| target.entries(image)).gather();
        let constant = |vector: &Vector| vector.iter().position(|entry| entry.degree() == Some(0));
        while let Some((at, index)) =
            vectors.iter().enumerate().find_map(|(at, vector)| Some((at, constant(vector)?)))
        {
            let mut pivot = vectors.swap_remove(at);
            let unit = pivot.remove(index);
            for vector in &mut vectors {
                let factor = vector.remove(index).div(&unit, context)?;
                for (entry, other) in vector.iter_mut().zip(&pivot).filter(|_| !factor.is_zero()) {
                    *entry = entry.sub(&factor.mul(other, context)?, context)?;
                }
            }
            target.offsets.remove(index);
        }
        Ok(Self { images: target.embed_all(&vectors, context)?, target })
    }
}

impl Module {
    /// The generators, under shifts of the positions that make them forms.
    fn as_forms(&self, context: &Context) -> Result<Map> {
        self.ring().require_field()?;
        let attempt = |vectors: &[Vector]| -> Result<Option<Map>> {
            let target = FreeModule::graded(self.ring(), self.rank(), vectors)?;
            let images = target.embed_all(vectors, context)?;
            Ok(images
                .iter()
                .chain(self.ring().relations())
                .all(Polynomial::is_homogeneous)
                .then_some(Map { target, images }))
        };
        match attempt(&self.generators())? {
            Some(map) => Ok(map),
            None => attempt(&self.groebner_basis(&Order::Grevlex, context)?)?.ok_or(Error::NotHomogeneous),
        }
    }

    /// Generators of which none can be spared, by increasing degree. If the given ones are forms,
    /// these are the earliest among them.
    #[doc = example!(r#"let module = Module::of_ideal(&ring.parse_ideal(["x*y", "x"], context)?, context)?;
        assert_eq!(format!("{:?}", module.minimal_generators(context)?), "[[x]]");"#)]
    pub fn minimal_generators(&self, context: &Context) -> Result<Vec<Vec<Polynomial>>> {
        let mut map = self.as_forms(context)?;
        let mut forms = std::mem::take(&mut map.images);
        forms.order_by_key(|form| map.degree(form));
        let (mut kept, known) = (Vec::new(), map.target.relations(context)?);
        for of_one_degree in forms.chunk_by(|f, g| map.degree(f) == map.degree(g)) {
            // With equal tags, a linear relation leads in the last position that it involves.
            let free = FreeModule {
                offsets: map.target.offsets.clone(),
                ..FreeModule::new(self.ring(), self.rank(), of_one_degree.len(), &Order::Grevlex)
            };
            let offset = map.target.total(of_one_degree[0].exponents(0)).into();
            let tags =
                FreeModule { tier: Tier::Tag, offsets: vec![offset; of_one_degree.len()], ..free.clone() };
            let lower =
                kept.iter().chain(&known).filter(|form| map.degree(form) <= map.degree(&of_one_degree[0]));
            let mut generators: Vec<_> = lower.map(|form| free.reembed(&map.target, form)).gather();
            for (index, form) in of_one_degree.iter().enumerate() {
                generators.push(free.reembed(&map.target, form).add(&tags.unit(index), context)?);
            }
            let mut needed = vec![true; of_one_degree.len()];
            for lead in free.vector_ring.compute(&RedundantTags, &[&generators], context)?.0 {
                needed[free.positions.index(&lead)] = false;
            }
            kept.extend(
                of_one_degree.iter().zip(needed).filter(|&(_, needed)| needed).map(|(form, _)| form.clone()),
            );
        }
        Ok(kept.iter().map(|form| map.target.entries(form)).gather())
    }

    fn presentation(&self, context: &Context) -> Result<Map> {
        self.ring().require_no_relations()?;
        self.as_forms(context)
    }

    /// The degrees of the basis of the first free module, and then the maps.
    fn minimal_maps(&self, context: &Context) -> Result<(Vec<u64>, Vec<Map>)> {
        let Map { target, images } = self.presentation(context)?.without_constants(context)?;
        let images =
            target.vector_ring.compute(&Operation::Complete(Goal::MinimalGenerators), &[&images], context)?.0;
        let shifts = target.offsets.iter().map(|offset| monomial::degree(offset)).gather();
        let (mut maps, mut map) = (Vec::new(), Map { target, images });
        while !map.images.is_empty() {
            let tagged = Tagged::new(&map.target, &map.images, context)?;
            let images = tagged.relations(context)?.0;
            maps.push(std::mem::replace(&mut map, Map { target: tagged.tags, images }));
        }
        Ok((shifts, maps))
    }

    /// The maps of the minimal free resolution of the quotient by this module, each by its columns.
    #[doc = example!(r#"let module = Module::of_ideal(&ring.parse_ideal(["x", "y"], context)?, context)?;
        assert_eq!(format!("{:?}", module.resolution(context)?), "[[[y], [x]], [[-x, y]]]");"#)]
    pub fn resolution(&self, context: &Context) -> Result<Vec<Vec<Vec<Polynomial>>>> {
        let columns = |map: &Map| map.images.iter().map(|image| map.target.entries(image)).gather();
        Ok(self.minimal_maps(context)?.1.iter().map(columns).gather())
    }

    /// The ranks in [`Self::resolution`], counted from the maps themselves.
    pub(super) fn betti_by_resolution(&self, context: &Context) -> Result<BettiTable> {
        let (shifts, maps) = self.minimal_maps(context)?;
        let later = (1..)
            .zip(&maps)
            .flat_map(|(step, map)| map.images.iter().map(move |image| (step, map.degree(image), 1)));
        BettiTable::new(shifts.into_iter().map(|shift| (0, shift, 1)).chain(later))
    }

    /// The table of an ideal whose codimension is the number of its forms. Its resolution has a
    /// generator for each subset of them, and Schreyer's can be thousands of times as large.
    fn koszul_table(&self, forms: &[Polynomial], context: &Context) -> Result<Option<BettiTable>> {
        let variables = self.ring().names().len();
        if forms.len() > variables.min(usize::BITS as usize - 1) {
            return Ok(None);
        }
        let ideal = Ideal::new(self.ring(), forms, context)?;
        if ideal.hilbert_series(context)?.dimension_and_degree().0 != (variables - forms.len()) as i64 {
            return Ok(None);
        }
        let mut subsets = BTreeMap::from([((0, 0), 1)]);
        for degree in ideal.generators().iter().filter_map(Polynomial::degree) {
            for ((size, sum), count) in subsets.clone() {
                *subsets.entry((size + 1, sum + degree)).or_default() += count;
            }
        }
        BettiTable::new(subsets.into_iter().map(|((size, sum), count)| (size, sum, count))).map(Some)
    }

    /// The ranks in [`Self::resolution`], which are found much faster than its maps.
    #[doc = example!(r#"let module = Module::of_ideal(&ring.parse_ideal(["x^2", "x*y", "y^2"], context)?, context)?;
        assert_eq!(module.betti(context)?.totals(), [1, 3, 2]);"#)]
    pub fn betti(&self, context: &Context) -> Result<BettiTable> {
        let Map { target, images } = self.presentation(context)?;
        if target.rank() == 1
            && let Some(table) = self.koszul_table(
                &images.iter().flat_map(|image| target.entries(image)).gather::<Vec<_>>(),
                context,
            )?
        {
            return Ok(table);
        }
        let units: Vec<_> = (0..target.rank()).map(|index| target.unit(index)).gather();
        match target.vector_ring.compute(&Betti, &[&images, &units], context)?.0 {
            Some(numbers) => {
                BettiTable::new(numbers.into_iter().map(|((step, degree), count)| (step, degree, count)))
            }
            None => self.betti_by_resolution(context),
        }
    }
}
