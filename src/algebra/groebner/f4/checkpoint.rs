//! Checkpoints of F4: the elements that each round found.
//!
//! A resumed run selects its pairs as ever, and takes a round's result from a file instead of a
//! matrix. Invariant: the key of a round is a hash of the problem, of all earlier results, and of the
//! round's own pairs. So a result is only ever used in the very state that it was computed in.

use super::basis::{Found, Support};
use super::field::F4Field;
use super::pairs::Pair;
use crate::algebra::groebner::Goal;
use crate::algebra::monomial::packing::Packing;
use crate::algebra::monomial::{HilbertSeries, Monomial};
use crate::algebra::sparse::{Poly, PolyRing};
use crate::error::Result;
use crate::runtime::Context;
use crate::runtime::checkpoint::{Folder, Key, Notice, Reader, Writer};

/// What a round found, and what it leaves to the next.
pub struct Outcome<E> {
    pub found: Vec<Found<E>>,
    pub columns_per_pair: usize,
    /// What the round took from the work limit.
    pub spent: usize,
}

pub struct Checkpoint<'a> {
    folder: Folder<'a>,
    has_files: bool,
    /// Of the current round, or between rounds the hash that the next key starts from.
    key: Key,
    /// The records of the file that is being replayed, and how many of its bytes are used.
    loaded: (Vec<u8>, usize),
    /// Records that are not yet written, and the key of the first.
    pending: (Writer, Key),
    rounds_recalled: usize,
}

fn name(key: Key) -> String {
    format!("rounds-{key:032x}")
}

fn encode<F: F4Field>(
    Outcome { found, columns_per_pair, spent }: &Outcome<F::Element>,
    packing: &Packing,
) -> Writer {
    let mut writer = Writer::default();
    let monomials = |writer: &mut Writer, packed: &[u64]| {
        writer.count(packed.len() / packing.words);
        packed.chunks_exact(packing.words).for_each(|m| writer.monomial(packing.exponents(m)));
    };
    [*columns_per_pair, *spent, found.len()].into_iter().for_each(|number| writer.count(number));
    for Found { leads, elements, supports } in found {
        monomials(&mut writer, leads);
        writer.count(supports.len());
        for support in supports {
            writer.number(support.shared.into());
            monomials(&mut writer, &support.monomials);
        }
        for (support, tail) in elements {
            writer.number((*support).into());
            F::write_row(tail, &mut writer);
        }
    }
    writer
}

/// The inner result fails if the exponents need a wider packing.
fn decode<F: F4Field>(bytes: &[u8], packing: &Packing) -> Option<Result<Outcome<F::Element>>> {
    let (mut reader, mut fit) = (Reader(bytes), Ok(()));
    let mut monomials = |reader: &mut Reader<'_>| {
        let (count, mut packed) = (reader.count()?, Vec::new());
        for _ in 0..count {
            let exponents: Monomial = reader.monomial(packing.variables)?;
            fit = fit.clone().and_then(|()| packing.pack_onto(&exponents, &mut packed));
        }
        Some((packed, count))
    };
    let (columns_per_pair, spent) = (reader.number()? as usize, reader.number()? as usize);
    let found = reader.list(|reader| {
        let (leads, count) = monomials(reader)?;
        let supports = reader.list(|reader| Some((reader.number()? == 1, monomials(reader)?)))?;
        let element = |_| {
            let (support, tail) = (reader.small()?, F::read_row(reader)?);
            (tail.len() <= supports.get(support as usize)?.1.1).then_some((support, tail))
        };
        let elements = (0..count).map(element).collect::<Option<_>>()?;
        let supports =
            supports.into_iter().map(|(shared, (monomials, _))| Support { monomials, shared }).collect();
        Some(Found { leads, elements, supports })
    })?;
    Some(fit.map(|()| Outcome { found, columns_per_pair, spent }))
}

impl<'a> Checkpoint<'a> {
    pub fn open<F: F4Field>(
        ring: PolyRing<'_, F>,
        goal: Goal,
        generators: &[&Poly<F::Element>],
        series: Option<&HilbertSeries>,
        context: &'a Context,
    ) -> Option<Self> {
        let store = context.checkpoints()?;
        let mut problem = Writer::problem(goal.name(), ring);
        // What is only probable must not pass for proved.
        let settings = [context.wants_proof(), context.work_left().is_some(), series.is_some()];
        problem.bytes(&settings.map(u8::from));
        ring.field.write_field(&mut problem);
        problem.count(generators.len());
        for generator in generators {
            problem.monomials(generator);
            F::write_row(generator.coefficients(), &mut problem);
        }
        for (degree, coefficient) in series.into_iter().flat_map(HilbertSeries::numerator) {
            problem.number(degree);
            problem.bytes(&coefficient.to_signed_bytes_le());
        }
        let (key, folder) = (problem.digest(), store.folder(problem.digest()));
        let (loaded, pending) = Default::default();
        Some(Self { has_files: folder.exists(), folder, key, loaded, pending, rounds_recalled: 0 })
    }

    /// The hash that follows the current round, which had this record.
    fn after(&self, record: &[u8]) -> Key {
        xxhash_rust::xxh3::xxh3_128(record) ^ self.key.rotate_left(1)
    }

    /// Starts a round, and gives its outcome if that is stored. Otherwise it is for [`Self::record`].
    pub fn recall<F: F4Field>(
        &mut self,
        pairs: &[Pair],
        packing: &Packing,
        context: &Context,
    ) -> Result<Option<Outcome<F::Element>>> {
        let mut state = Writer::default();
        state.key(self.key);
        pairs.iter().flat_map(|pair| [pair.0, pair.1]).for_each(|element| state.number(element.into()));
        self.key = state.digest();
        if self.has_files && self.loaded.1 == self.loaded.0.len() {
            self.loaded = (self.folder.read(&name(self.key)).unwrap_or_default(), 0);
        }
        let mut reader = Reader(&self.loaded.0[self.loaded.1..]);
        let record = reader.key().filter(|&key| key == self.key).and_then(|_| reader.bytes());
        let Some((record, outcome)) = record.and_then(|record| Some((record, decode::<F>(record, packing)?)))
        else {
            self.loaded = Default::default();
            self.report_recalled();
            return Ok(None);
        };
        (self.key, self.loaded.1) = (self.after(record), self.loaded.0.len() - reader.0.len());
        self.rounds_recalled += 1;
        self.flush();
        // The run that found this may have made random choices.
        context.random();
        outcome.map(Some)
    }

    pub fn record<F: F4Field>(&mut self, outcome: &Outcome<F::Element>, packing: &Packing) {
        let record = encode::<F>(outcome, packing);
        if self.pending.0.0.is_empty() {
            self.pending.1 = self.key;
        }
        self.pending.0.key(self.key);
        self.pending.0.bytes(&record.0);
        self.key = self.after(&record.0);
        if self.folder.is_due() {
            self.flush();
        }
    }

    /// After a failure the records wait for the next try, since later ones are of no use without them.
    fn flush(&mut self) {
        let (records, first) = &mut self.pending;
        if !records.0.is_empty() && self.folder.write(&name(*first), &records.0) {
            *records = Writer::default();
        }
    }

    fn report_recalled(&mut self) {
        if let count @ 1.. = std::mem::take(&mut self.rounds_recalled) {
            self.folder.store.tell(Notice::Resumed(format!("{count} rounds of F4")));
        }
    }
}

impl Drop for Checkpoint<'_> {
    fn drop(&mut self) {
        self.report_recalled();
        if self.folder.was_long() {
            self.flush();
        }
    }
}
