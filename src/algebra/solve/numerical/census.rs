//! Which coordinates are rational, and how many values a variable takes.
//!
//! Discs can refute a linear relation, such as x = 2/3, but not prove one. Primes count the solutions that satisfy it.
//! If as many polydiscs are left unrefuted, it holds in just those. The relations sort the solutions into classes. A
//! prime at which x takes no value in GF(p) on a class proves x irrational there. That has a chance of about 1/e for
//! each set of conjugate solutions in the class, so more relations mean fewer primes.

use super::images::{Bases, Image, Images};
use super::points::Points;
use super::relations::Relation;
use crate::algebra::lift::agreements_needed;
use crate::algebra::number::{Rationals, SmallPrime};
use crate::algebra::solve::isolated_root::Kind;
use crate::algebra::sparse::PolyOver;
use crate::algebra::univariate::{Composition, Residues, Univariate};
use crate::error::{Error, Result};
use crate::runtime::{Context, Gather};
use rustc_hash::FxHashMap;
use std::f64::consts::LOG2_10;
use std::time::{Duration, Instant};

/// Most systems are settled by then. For the others it pays to look for equal and opposite coordinates.
const PRIMES_BEFORE_SYMMETRIES: usize = 6;
/// After so many the exact way is as likely to win, and after many more this one gives up.
const PRIMES_BEFORE_DOUBT: usize = 40;
const MOST_PRIMES: usize = 400;

/// The numbers of the relations that a solution satisfies, increasing.
type Signature = Vec<usize>;

/// The classes at one prime.
struct Partition {
    classes: Vec<(Signature, Vec<i32>)>,
    /// For each relation so far, how many solutions satisfy it.
    counts: Vec<usize>,
    /// How many relations there were when it was last searched for irrational coordinates.
    searched: Option<usize>,
}

pub struct Census<'a> {
    pub points: Points<'a>,
    images: Images,
    /// One for each image, unless its prime proved unlucky.
    partitions: Vec<Option<Partition>>,
    relations: Vec<Relation>,
    /// For each point, the relations that its discs do not refute.
    signatures: Vec<Signature>,
    /// For each point, the coordinates that are neither proved irrational nor unwanted.
    open: Vec<Vec<usize>>,
    /// For each variable, as [`Points::may_share`] gives it.
    may_share: Vec<Vec<bool>>,
    /// Those of the largest coefficient, and the factor from that to the height of all solutions together.
    bits: u64,
    growth: u64,
}

fn bits_of(q: &num_rational::BigRational) -> u64 {
    q.numer().bits() + q.denom().bits()
}

impl Partition {
    /// `false` if the prime divides a denominator.
    fn refine(&mut self, image: &Image, relations: &[Relation], context: &Context) -> Result<bool> {
        let univariate = Univariate { field: &image.field, context };
        for (number, relation) in relations.iter().enumerate().skip(self.counts.len()) {
            context.check()?;
            let Some(residue) = relation.residue(image, univariate) else { return Ok(false) };
            let mut satisfying = univariate.gcd(&image.polynomial, &residue)?;
            self.counts.push(satisfying.len() - 1);
            for class in 0..self.classes.len() {
                if satisfying.len() == 1 {
                    break;
                }
                let (signature, whole) = &mut self.classes[class];
                let part = univariate.gcd(whole, &satisfying)?;
                if part.len() > 1 {
                    let rest = (signature.clone(), univariate.div(whole, &part));
                    (satisfying, *whole) = (univariate.div(&satisfying, &part), part);
                    signature.push(number);
                    self.classes.extend((rest.1.len() > 1).then_some(rest));
                }
            }
        }
        Ok(true)
    }
}

/// Those of the variables that take no value in the field at the roots of `class`. `None` if t takes one.
fn outside_field(
    image: &Image,
    class: &[i32],
    variables: &[usize],
    context: &Context,
) -> Result<Option<Vec<usize>>> {
    let univariate: Univariate<'_, SmallPrime> = Univariate { field: &image.field, context };
    let (residues, t) = (Residues::for_length(univariate, class, image.polynomial.len()), [0, 1]);
    let frobenius = residues.pow(&t, &image.field.modulus().into())?;
    let is_moved =
        |g: &[i32], power: Vec<i32>| Ok(univariate.gcd(class, &univariate.sub(power, g))?.len() == 1);
    if !is_moved(&t, frobenius.clone())? {
        return Ok(None);
    }
    let (composition, mut outside) = (Composition::new(&residues, &frobenius, variables.len())?, Vec::new());
    for &variable in variables {
        let g = residues.rem(&image.coordinates[variable]);
        outside.extend(is_moved(&g, composition.of(&g)?)?.then_some(variable));
    }
    Ok(Some(outside))
}

impl<'a> Census<'a> {
    /// With the kinds of the coordinates of each point, which are right for the wanted ones.
    pub fn take(
        generators: &[PolyOver<Rationals>],
        degree: usize,
        bases: Bases,
        points: Points<'a>,
        wanted: &[bool],
        context: &Context,
    ) -> Result<Option<(Self, Vec<Vec<Kind>>)>> {
        let variables = generators[0].variables();
        let height = |f: &PolyOver<Rationals>| {
            f.coefficients().iter().map(bits_of).fold(0, u64::max) + u64::from(f.len().ilog2())
        };
        let mut census = Self {
            images: Images::new(generators, degree, &points.separating_variables(), context)
                .with_bases(bases),
            partitions: Vec::new(),
            relations: Vec::new(),
            signatures: vec![Vec::new(); wanted.len()],
            open: Vec::new(),
            may_share: (0..variables).map(|variable| points.may_share(variable)).gather(),
            bits: generators.iter().map(height).fold(0, u64::max),
            growth: (variables * degree) as u64,
            points,
        };
        census.reopen(wanted);
        if !census.settle(wanted, context)? {
            return Ok(None);
        }
        let kinds = |signature: &Signature| {
            let mut kinds = vec![Kind::Irrational; variables];
            for &number in signature {
                if let Relation::Value(variable, value) = &census.relations[number] {
                    kinds[*variable] = Kind::Rational(value.clone());
                }
            }
            kinds
        };
        let kinds = census.signatures.iter().map(kinds).gather();
        Ok(Some((census, kinds)))
    }

    fn reopen(&mut self, wanted: &[bool]) {
        let variables = self.points.system.origins.len();
        self.open = wanted.iter().map(|&is_wanted| (0..variables).filter(|_| is_wanted).gather()).gather();
        self.partitions.iter_mut().flatten().for_each(|partition| partition.searched = None);
    }

    /// The open coordinates of a point that have no rational value yet.
    fn unknown(&self, point: usize) -> Vec<usize> {
        let has_value = |variable: usize| {
            let gives = |&number: &usize| matches!(self.relations[number], Relation::Value(own, _) if own == variable);
            self.signatures[point].iter().any(gives)
        };
        self.open[point].iter().copied().filter(|&variable| !has_value(variable)).gather()
    }

    /// Unless it is known, or no point may satisfy it.
    fn add_relation(&mut self, relation: Relation) {
        if self.relations.contains(&relation) {
            return;
        }
        let passing: Vec<usize> =
            (0..self.open.len()).filter(|&point| relation.may_hold(&self.points, point)).gather();
        passing.iter().for_each(|&point| self.signatures[point].push(self.relations.len()));
        self.relations.extend((!passing.is_empty()).then_some(relation));
    }

    /// Any other relation would cost each prime a gcd, and settle nothing.
    fn splits_open_class(&self, relation: &Relation) -> bool {
        let mut classes: FxHashMap<&Signature, [bool; 3]> = FxHashMap::default();
        for (point, signature) in self.signatures.iter().enumerate() {
            let [is_open, holds, fails] = classes.entry(signature).or_default();
            *is_open = *is_open || !self.unknown(point).is_empty();
            *(if relation.may_hold(&self.points, point) { holds } else { fails }) = true;
        }
        classes.values().any(|&found| found == [true; 3])
    }

    fn guess_values(&mut self, point: usize, context: &Context) -> Result<()> {
        for variable in self.unknown(point) {
            context.check()?;
            Relation::guess(variable, &self.points.disc(point, variable))
                .into_iter()
                .for_each(|guess| self.add_relation(guess));
        }
        Ok(())
    }

    /// Doubles the bits of some points. Tells whether that refuted a relation.
    fn sharpen(&mut self, chosen: &dyn Fn(usize) -> bool, context: &Context) -> Result<bool> {
        self.points
            .sharpen(&|point, bits| if chosen(point) { bits + bits.max(64.0) } else { bits }, context)?;
        let mut refuted = false;
        for point in (0..self.open.len()).filter(|&point| chosen(point)) {
            let before = self.signatures[point].len();
            self.signatures[point].retain(|&number| self.relations[number].may_hold(&self.points, point));
            refuted |= self.signatures[point].len() < before;
            self.guess_values(point, context)?;
        }
        Ok(refuted)
    }

    fn add_images(&mut self, context: &Context) -> Result<bool> {
        let added = self.images.found.len() < MOST_PRIMES && self.images.add_some(context)?;
        for image in &self.images.found[self.partitions.len()..] {
            let classes = vec![(Vec::new(), image.polynomial.clone())];
            self.partitions.push(Some(Partition { classes, counts: Vec::new(), searched: None }));
        }
        Ok(added)
    }

    fn has_enough_primes(&self) -> bool {
        let of_value =
            |relation: &Relation| if let Relation::Value(_, value) = relation { bits_of(value) } else { 0 };
        let bits = self.bits + self.relations.iter().map(of_value).fold(0, u64::max);
        self.partitions.iter().flatten().count() >= agreements_needed(bits.saturating_mul(self.growth), 1)
    }

    /// Discs and primes can each only count too many. So discs are sharpened or primes dropped until all counts agree.
    fn reconcile(&mut self, wanted: &[bool], context: &Context) -> Result<()> {
        loop {
            let (relations, pairs) = (&self.relations, self.partitions.iter_mut().zip(&self.images.found));
            context.map(true, pairs, |(slot, image)| {
                if let Some(partition) = slot
                    && !partition.refine(image, relations, context)?
                {
                    *slot = None;
                }
                Ok(())
            })?;
            let mut counts = vec![0; self.relations.len()];
            for (signature, certificate) in self.signatures.iter().zip(&self.points.certificates) {
                signature.iter().for_each(|&number| counts[number] += certificate.solutions());
            }
            let is_doubtful = |&number: &usize| {
                self.partitions.iter().flatten().any(|known| known.counts[number] < counts[number])
            };
            let doubtful: Vec<bool> =
                self.signatures.iter().map(|signature| signature.iter().any(is_doubtful)).gather();
            if !doubtful.contains(&true) {
                self.partitions
                    .iter_mut()
                    .for_each(|slot| drop(slot.take_if(|partition| partition.counts != counts)));
                return Ok(());
            }
            if self.sharpen(&|point| doubtful[point], context)? {
                self.reopen(wanted);
            }
        }
    }

    fn find_irrational(&mut self, context: &Context) -> Result<()> {
        for index in 0..self.partitions.len() {
            let stage = Some(self.relations.len());
            if self.partitions[index]
                .as_mut()
                .is_none_or(|partition| std::mem::replace(&mut partition.searched, stage) == stage)
            {
                continue;
            }
            let mut wanted: FxHashMap<&Signature, (Vec<usize>, Vec<usize>)> = FxHashMap::default();
            for point in 0..self.open.len() {
                let (points, variables) = wanted.entry(&self.signatures[point]).or_default();
                let unknown = self.unknown(point);
                points.extend((!unknown.is_empty()).then_some(point));
                for x in unknown.into_iter().filter(|&x| self.may_share[x][point]) {
                    variables.extend((!variables.contains(&x)).then_some(x));
                }
            }
            let (image, classes) =
                (&self.images.found[index], self.partitions[index].iter().flat_map(|known| &known.classes));
            let work = classes.filter_map(|(signature, class)| {
                Some((class, wanted.get(signature).filter(|(points, _)| !points.is_empty())?))
            });
            let found = context.map(true, work, |(class, (points, variables))| {
                Ok((points, outside_field(image, class, variables, context)?))
            })?;
            // A rational value is shared by all conjugate solutions. So one that is not shared makes the whole point rational.
            for (points, irrational) in found {
                let Some(irrational) = irrational else { continue };
                for &point in points {
                    self.open[point].retain(|&x| self.may_share[x][point] && !irrational.contains(&x));
                }
            }
        }
        Ok(())
    }

    /// Looks for larger rational values, for about so long. A value that many solutions share needs only one of them.
    fn deepen(&mut self, time: Duration, wanted: &[bool], context: &Context) -> Result<()> {
        let (begun, count) = (Instant::now(), self.open.len());
        let (unknown, mut weights): (Vec<_>, _) =
            ((0..count).map(|point| self.unknown(point)).gather(), vec![0.0; count]);
        for variable in
            (0..self.points.system.origins.len()).filter(|x| unknown.iter().any(|some| some.contains(x)))
        {
            let (values, mut solution) = (self.points.values(variable), 0);
            let mut sharing: FxHashMap<usize, (usize, f64)> = FxHashMap::default();
            for (point, certificate) in self.points.certificates.iter().enumerate() {
                let value = values.of_solutions[solution];
                solution += certificate.solutions();
                if unknown[point].contains(&variable) && values.discs[value].may_be_real() {
                    sharing.entry(value).or_insert((point, 0.0)).1 += 1.0;
                }
            }
            sharing.into_values().for_each(|(point, weight)| weights[point] += weight);
        }
        while begun.elapsed() < time {
            let cost = |point: usize| {
                self.points.certificates[point].bits(self.points.system).max(64.0).powi(2) / weights[point]
            };
            let hopeful = (0..count).filter(|&point| weights[point] > 0.0);
            let Some(chosen) = hopeful.min_by(|&a, &b| cost(a).total_cmp(&cost(b))) else { break };
            let known = self.relations.len();
            if self.sharpen(&|point| point == chosen, context)? {
                self.reopen(wanted);
            }
            if self.relations.len() > known {
                break;
            }
        }
        Ok(())
    }

    /// More primes show more coordinates to be irrational, and more bits show more to be rational. They take turns.
    fn settle(&mut self, wanted: &[bool], context: &Context) -> Result<bool> {
        (0..wanted.len()).try_for_each(|point| self.guess_values(point, context))?;
        let (variables, mut has_symmetries, mut credit) =
            (self.points.system.origins.len(), false, Duration::ZERO);
        loop {
            let begun = Instant::now();
            if !self.add_images(context)? {
                return Ok(false);
            }
            context.phase("looking for rational coordinates").done = None;
            self.reconcile(wanted, context)?;
            self.find_irrational(context)?;
            let unknown = (0..wanted.len()).filter(|&point| !self.unknown(point).is_empty()).count();
            let primes = self.images.found.len();
            context.log(&format_args!(
                "{primes} primes, {} relations: {unknown} solutions are unsettled",
                self.relations.len()
            ));
            if unknown == 0
                && (self.has_enough_primes() || self.relations.is_empty() && self.images.is_square)
            {
                return Ok(true);
            }
            if unknown > 0
                && primes >= PRIMES_BEFORE_SYMMETRIES
                && !std::mem::replace(&mut has_symmetries, true)
            {
                for (a, b) in (0..variables).flat_map(|b| (0..b).map(move |a| (a, b))) {
                    context.check()?;
                    for relation in [Relation::Equal(a, b), Relation::Opposite(a, b)] {
                        if self.splits_open_class(&relation) {
                            self.add_relation(relation);
                        }
                    }
                }
            }
            if primes >= PRIMES_BEFORE_DOUBT {
                context.take_least_share();
            }
            credit += begun.elapsed() / 4;
            if unknown > 0 && primes > 2 {
                let begun = Instant::now();
                self.deepen(credit, wanted, context)?;
                credit = credit.saturating_sub(begun.elapsed());
            }
        }
    }

    /// Digits enough to tell apart all the real values of a variable. A prime can only count too few values, and so can
    /// the discs. So these are sharpened until they show as many as any prime does.
    pub fn separating_digits(&mut self, variable: usize, context: &Context) -> Result<u32> {
        while !self.has_enough_primes() {
            if !self.add_images(context)? {
                return Err(Error::Interrupted);
            }
        }
        let counts = context.map(true, &self.images.found[..], |image| {
            let residues = Residues::new(Univariate { field: &image.field, context }, &image.polynomial);
            Ok(residues.minimal_polynomial(&image.coordinates[variable], &mut context.random())?.len() - 1)
        })?;
        let count = counts.into_iter().max().ok_or(Error::Interrupted)?;
        let mut values = self.points.values(variable);
        while values.discs.len() < count {
            let least = self
                .points
                .certificates
                .iter()
                .map(|point| point.bits(self.points.system))
                .fold(f64::MAX, f64::min);
            self.points.sharpen(&|_, _| least + least.max(64.0), context)?;
            values = self.points.values(variable);
        }
        let (real, mut gap): (Vec<_>, f64) =
            (values.discs.iter().filter(|disc| disc.may_be_real()).gather(), 0.0);
        for (index, disc) in real.iter().enumerate() {
            context.check()?;
            gap = real[..index].iter().map(|other| disc.centre.sub(&other.centre).size()).fold(gap, f64::min);
        }
        Ok(((2.0 - gap) / LOG2_10).ceil() as u32)
    }
}
