//! Minimal generators and the chain of syzygies of a module (Renschuch, sections 3 and 4).

use super::Module;
use super::free::{FreeModule, dense, least_heft};
use super::presentation::{Maps, Presentation};
use super::syzygies::Tagged;
use crate::algebra::api::ideal::Ideal;
use crate::algebra::api::polynomial::Polynomial;
use crate::algebra::groebner::Goal;
use crate::algebra::ideal::Operation;
use crate::algebra::module::{Betti, BettiNumbers, BettiTable, RedundantTags};
use crate::algebra::monomial::{self, Degree, Tier};
use crate::error::{Error, Result};
use crate::runtime::{Context, Gather, SharedSort};

/// So many terms take a few milliseconds, which is too short for a race.
const QUICK_WORK: usize = 30_000;
/// Of the time, against 1 for the plain way.
const GUIDED_SHARE: u32 = 6;

/// A map between graded free modules, by the images of the source's basis.
#[derive(Clone)]
struct Map {
    target: FreeModule,
    images: Vec<Polynomial>,
}

impl Map {
    fn of(maps: &Maps<'_>, Presentation { shifts, columns }: &Presentation) -> Result<Self> {
        let target = FreeModule::shifted(maps.ring, shifts, least_heft(&maps.degrees, shifts))?;
        let images =
            columns.iter().map(|column| target.embed_column(column, maps.context)).gather::<Result<_>>()?;
        Ok(Self { target, images })
    }

    fn degree(&self, image: &Polynomial) -> u64 {
        monomial::degree(self.target.total(image.exponents(0)))
    }

    /// Those of an ideal whose codimension is the number of its forms. Its resolution has a generator for each subset
    /// of them, and Schreyer's can be thousands of times as large.
    fn koszul_numbers(&self, context: &Context) -> Result<Option<BettiNumbers>> {
        let (ring, count) = (&self.target.ring, self.images.len());
        if self.target.rank() != 1 || count > ring.names().len().min(usize::BITS as usize - 1) {
            return Ok(None);
        }
        let forms: Vec<_> = self.images.iter().flat_map(|image| self.target.entries(image)).gather();
        if Ideal::new(ring, &forms, context)?.hilbert_series(context)?.dimension_and_degree().0
            != (ring.names().len() - count) as i64
        {
            return Ok(None);
        }
        let mut subsets = BettiNumbers::from([((0, 0), 1)]);
        for degree in self.images.iter().map(|image| self.degree(image)) {
            for ((size, sum), count) in subsets.clone() {
                *subsets.entry((size + 1, sum + degree)).or_default() += count;
            }
        }
        Ok(Some(subsets))
    }

    /// Those of the cokernel over a polynomial ring, at least up to a length. `None` if there is no faster way to them
    /// than the resolution. Tells whether they are proved.
    fn betti_numbers(
        &self,
        length: Option<usize>,
        context: &Context,
    ) -> Result<(Option<BettiNumbers>, bool)> {
        if let (Some(numbers), proved) = context.noting_proof(|| self.koszul_numbers(context))? {
            return Ok((Some(numbers), proved));
        }
        let units: Vec<_> = (0..self.target.rank()).map(|index| self.target.unit(index)).gather();
        self.target.vector_ring.compute(&Betti { length }, &[&self.images, &units], context)
    }

    /// This map and those that follow it, up to a length, and whether they are proved. The tags of each are the target
    /// of the next, which keeps Schreyer's order. Betti numbers tell in which degree each search can end.
    fn resolved(
        &self,
        length: usize,
        numbers: Option<&BettiNumbers>,
        context: &Context,
    ) -> Result<(Vec<Self>, bool)> {
        let (mut chain, mut proved) = (vec![self.clone()], true);
        while let Some(last) = chain.last().filter(|last| !last.images.is_empty() && chain.len() < length) {
            let (tagged, step) = (Tagged::new(&last.target, &last.images, context)?, chain.len() + 1);
            let goal = match numbers.map(|numbers| numbers.range((step, 0)..=(step, u64::MAX)).next_back()) {
                Some(highest) => highest.map(|(&(_, degree), _)| Goal::RelationsUpTo(degree)),
                None => {
                    Some(if self.target.ring.has_relations() { Goal::NewRelations } else { Goal::Relations })
                }
            };
            let (images, is_proved) =
                goal.map_or(Ok((Vec::new(), true)), |goal| tagged.relations(goal, context))?;
            proved &= is_proved;
            chain.push(Self { target: tagged.tags, images });
        }
        Ok((chain, proved))
    }

    /// Most of the plain way goes into showing that there are no more relations. Betti numbers spare that, and are mostly
    /// far cheaper, but not always.
    fn resolved_by_best_way(&self, length: usize, context: &Context) -> Result<(Vec<Self>, bool)> {
        let plainly = |context: &Context| self.resolved(length, None, context);
        if self.target.ring.has_relations() || context.wants_proof() || length <= 1 {
            return plainly(context);
        }
        if let Some(found) = context.clone().without_checkpoints().with_work_limit(QUICK_WORK, plainly)? {
            return Ok(found);
        }
        let guided = |context: &Context| {
            let (numbers, are_proved) =
                self.betti_numbers(Some(length).filter(|&length| length < usize::MAX), context)?;
            let (chain, proved) = self.resolved(length, numbers.as_ref(), context)?;
            Ok((chain, proved && are_proved))
        };
        context
            .race(&[(GUIDED_SHARE, &guided), (1, &|context| plainly(&context.clone().without_checkpoints()))])
    }
}

impl Maps<'_> {
    /// The first so many maps of a free resolution of the quotient, which is minimal if that is graded or the ring is
    /// local. If there are fewer, one without columns follows them.
    pub(super) fn resolution(&self, given: Presentation, length: usize) -> Result<Vec<Presentation>> {
        let (mut chain, mut first) = (Vec::new(), self.pruned(given)?.0);
        if !self.is_graded {
            while chain.len() < length
                && chain.last().is_none_or(|last: &Presentation| !last.columns.is_empty())
            {
                let is_last = chain.len() + 1 == length && !self.ring.is_local();
                let next =
                    if is_last { Presentation::default() } else { self.without_spare_columns(&mut first)? };
                chain.push(std::mem::replace(&mut first, next));
            }
            return Ok(chain);
        }
        let (context, has_relations) = (self.context, self.ring.has_relations());
        if has_relations {
            first = self.minimal(first)?;
        }
        let (mut map, mut shifts) = (Map::of(self, &first)?, first.shifts);
        if !has_relations {
            let operation = Operation::Complete(Goal::MinimalGenerators);
            map.images = map.target.vector_ring.compute(&operation, &[&map.images], context)?.0;
        }
        let (maps, proved) = map.resolved_by_best_way(length, context)?;
        self.proved.set(self.proved.get() && proved);
        for Map { target, images } in maps {
            let columns = images.iter().map(|image| target.column(image, context)).gather::<Result<_>>()?;
            let step = Presentation { shifts, columns };
            shifts = self.degrees_of(&step);
            chain.push(step);
        }
        Ok(chain)
    }
}

impl Module {
    /// The generators as forms, or in a local ring as they are.
    fn for_resolving<'a>(&'a self, context: &'a Context) -> Result<(Maps<'a>, Presentation)> {
        let ring = self.ring();
        ring.require_field()?;
        if ring.is_local() {
            return Ok((Maps::new(ring, false, context), self.plain_presentation()));
        }
        ring.degrees().weights()?;
        Ok((Maps::new(ring, true, context), self.graded_presentation(context)?.ok_or(Error::NotHomogeneous)?))
    }

    /// Generators of which none can be spared, by increasing degree. If the given ones are forms,
    /// these are the earliest among them. In a local ring they are always among the given ones.
    #[doc = example!(r#"let module = Module::of_ideal(&ring.parse_ideal(["x*y", "x"], context)?, context)?;
        assert_eq!(format!("{:?}", module.minimal_generators(context)?), "[[x]]");"#)]
    pub fn minimal_generators(&self, context: &Context) -> Result<Vec<Vec<Polynomial>>> {
        let (maps, mut given) = self.for_resolving(context)?;
        if !maps.is_graded {
            // A relation drops the first generator that it can.
            given.columns.reverse();
            maps.without_spare_columns(&mut given)?;
            return Ok(given
                .columns
                .iter()
                .rev()
                .map(|column| dense(self.ring(), self.rank(), column))
                .gather());
        }
        let mut map = Map::of(&maps, &given)?;
        let mut forms = std::mem::take(&mut map.images);
        forms.order_by_key(|form| map.degree(form));
        let (mut kept, known) = (Vec::new(), map.target.relations()?);
        for of_one_degree in forms.chunk_by(|f, g| map.degree(f) == map.degree(g)) {
            // With equal tags, a linear relation leads in the last position that it involves.
            let free = map.target.with_room(of_one_degree.len());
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

    /// The maps of the minimal resolution up to a length, and the degrees of the first free module.
    fn chain<'a>(
        &'a self,
        length: Option<usize>,
        context: &'a Context,
    ) -> Result<(Maps<'a>, Vec<Degree>, Vec<Presentation>)> {
        if length.is_none() && self.ring().has_relations() {
            return Err(Error::Invalid(format!(
                "this needs a polynomial ring, or else a length: {} is a quotient, over which a resolution seldom ends",
                self.ring().abridged()
            )));
        }
        let ((maps, given), length) = (self.for_resolving(context)?, length.unwrap_or(usize::MAX));
        let mut chain = maps.resolution(given, length.max(1))?;
        let shifts = chain[0].shifts.clone();
        chain.truncate(length);
        chain.pop_if(|last| last.columns.is_empty());
        Ok((maps, shifts, chain))
    }

    /// The maps of the minimal free resolution of the quotient by this module, each by its columns.
    #[doc = example!(r#"let module = Module::of_ideal(&ring.parse_ideal(["x", "y"], context)?, context)?;
        assert_eq!(format!("{:?}", module.resolution(context)?), "[[[y], [x]], [[-x, y]]]");"#)]
    pub fn resolution(&self, context: &Context) -> Result<Vec<Vec<Vec<Polynomial>>>> {
        self.resolution_up_to(None, context)
    }

    pub(crate) fn resolution_up_to(
        &self,
        length: Option<usize>,
        context: &Context,
    ) -> Result<Vec<Vec<Vec<Polynomial>>>> {
        let columns = |map: &Presentation| {
            map.columns.iter().map(|column| dense(self.ring(), map.shifts.len(), column)).gather()
        };
        Ok(self.chain(length, context)?.2.iter().map(columns).gather())
    }

    /// The ranks in [`Self::resolution`], counted from the maps themselves.
    pub(super) fn betti_by_resolution(&self, length: Option<usize>, context: &Context) -> Result<BettiTable> {
        let (maps, first, chain) = self.chain(length, context)?;
        BettiTable::of_degrees(
            [first].into_iter().chain(chain.iter().map(|map| maps.degrees_of(map))).gather(),
            &maps.degrees,
        )
    }

    /// The ranks in [`Self::resolution`], which are found much faster than its maps.
    #[doc = example!(r#"let module = Module::of_ideal(&ring.parse_ideal(["x^2", "x*y", "y^2"], context)?, context)?;
        assert_eq!(module.betti(context)?.totals(), [1, 3, 2]);"#)]
    pub fn betti(&self, context: &Context) -> Result<BettiTable> {
        self.betti_up_to(None, context)
    }

    pub(crate) fn betti_up_to(&self, length: Option<usize>, context: &Context) -> Result<BettiTable> {
        let ring = self.ring();
        if ring.is_local() {
            return Err(Error::Invalid(format!(
                "a Betti table goes by degrees, and {} is local; the sizes of the maps in resolution(I) are its Betti numbers",
                ring.abridged()
            )));
        }
        if ring.has_relations() || ring.degrees().components() > 1 {
            return self.betti_by_resolution(length, context);
        }
        let (maps, given) = self.for_resolving(context)?;
        let Some(numbers) = Map::of(&maps, &given)?.betti_numbers(length, context)?.0 else {
            return self.betti_by_resolution(length, context);
        };
        let least = least_heft(&maps.degrees, &given.shifts);
        let wanted = numbers.into_iter().filter(|&((step, _), _)| length.is_none_or(|length| step <= length));
        BettiTable::new(wanted.map(|((step, degree), count)| (step, degree as i64 + least, count)))
    }
}

#[test]
fn betti_numbers_cut_nothing_from_a_resolution() {
    for seed in 0..40 {
        let mut source = crate::algebra::api::testing::Source::in_variables(seed, 4);
        let forms: Vec<_> = (0..3 + seed % 4).map(|index| source.form(2, 2 + index % 2)).gather();
        let (context, length) = (&source.context, 2 + seed as usize % 4);
        let module = Module::of_ideal(&source.ideal(&forms), context).unwrap();
        let module =
            Module::new(module.ring(), 1, &module.minimal_generators(context).unwrap(), context).unwrap();
        let (maps, given) = module.for_resolving(context).unwrap();
        let map = Map::of(&maps, &given).unwrap();
        let numbers = map.betti_numbers(Some(length), context).unwrap().0;
        let images = |numbers| {
            map.resolved(length, numbers, context)
                .unwrap()
                .0
                .into_iter()
                .map(|map| map.images)
                .gather::<Vec<_>>()
        };
        assert!(numbers.is_some() && images(numbers.as_ref()) == images(None));
    }
}
