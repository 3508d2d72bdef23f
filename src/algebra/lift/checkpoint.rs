//! Checkpoints over QQ: the image of the answer at each prime, from this process and from any other.
//!
//! The monomials of an image, its *shape*, are mostly those of the last, and have a file of their own. Shards also
//! leave each other the polynomials that they have lifted.

use super::Lists;
use super::coefficients::{Lifted, Segment};
use crate::algebra::number::multiprecision::{Int, Nat};
use crate::algebra::number::primes::is_small_prime;
use crate::algebra::number::{Rationals, SmallPrime};
use crate::algebra::sparse::{Poly, PolyRing};
use crate::error::Result;
use crate::runtime::checkpoint::{Folder, Key, Notice, Reader, Shard, Writer};
use crate::runtime::{Context, Gather};
use rustc_hash::{FxHashMap, FxHashSet};
use std::sync::Arc;
use std::time::Instant;

type Shape = Vec<Vec<Poly<()>>>;

pub struct Checkpoint<'a> {
    folder: Folder<'a>,
    variables: usize,
    /// The primes that have been used, here or in a file that was read.
    primes: FxHashSet<u32>,
    files: FxHashSet<String>,
    /// Those that have a good file.
    shapes: FxHashMap<Key, Shape>,
    unwritten_shapes: FxHashMap<Key, Writer>,
    latest_shape: Option<(Key, Shape)>,
    pending: Writer,
    pending_lifted: Writer,
    next_look: Instant,
    next_look_for_lifted: Instant,
}

fn shape_name(key: Key) -> String {
    format!("shape-{key:032x}")
}

fn shape_of(image: &Lists<SmallPrime>) -> Shape {
    image.iter().map(|list| list.iter().map(|f| f.with_coefficients(vec![(); f.len()])).gather()).gather()
}

/// The distinct monomials, and then the number of each term's.
fn encode_shape(shape: &Shape) -> Writer {
    let (mut numbers, mut table, mut lists) = (FxHashMap::default(), Writer::default(), Writer::default());
    lists.count(shape.len());
    for list in shape {
        lists.count(list.len());
        for f in list {
            lists.count(f.len());
            for m in f.monomials() {
                let next = numbers.len();
                lists.count(*numbers.entry(m).or_insert_with(|| (table.monomial(m.iter().copied()), next).1));
            }
        }
    }
    let mut writer = Writer::default();
    writer.count(numbers.len());
    writer.0.extend([table.0, lists.0].concat());
    writer
}

fn decode_shape(bytes: &[u8], variables: usize) -> Option<Shape> {
    let mut reader = Reader(bytes);
    let monomials = reader.list(|reader| reader.monomial(variables))?;
    let table = Arc::new(monomials.iter().flatten().copied().gather::<Vec<u32>>());
    let poly = |reader: &mut Reader<'_>| {
        let rows = reader.list(|reader| reader.small().filter(|&row| (row as usize) < monomials.len()))?;
        let units = vec![(); rows.len()];
        (!rows.is_empty()).then(|| Poly::from_table(variables, Arc::clone(&table), rows, units))
    };
    reader.list(|reader| reader.list(poly))
}

/// The number of a polynomial in the answer, and its coefficients.
fn decode_lifted(reader: &mut Reader<'_>) -> Option<(usize, Lifted)> {
    let segment = |reader: &mut Reader<'_>| {
        let denominator = Nat::from_le_bytes(reader.bytes()?);
        Some(Segment {
            denominator,
            numerators: reader.list(|reader| reader.bytes().map(Int::from_le_bytes))?,
        })
    };
    Some((reader.small()? as usize, reader.list(segment)?))
}

impl<'a> Checkpoint<'a> {
    pub fn open(
        ring: PolyRing<'_, Rationals>,
        task: &str,
        inputs: &Lists<Rationals>,
        context: &'a Context,
    ) -> Option<Self> {
        let store = context.checkpoints()?;
        let mut problem = Writer::problem(&format!("QQ: {task}"), ring);
        for list in inputs {
            problem.count(list.len());
            for f in list {
                problem.monomials(f);
                let parts = f.coefficients().iter().flat_map(|q| [q.numer(), q.denom()]);
                parts.for_each(|part| problem.bytes(&part.to_signed_bytes_le()));
            }
        }
        let (folder, variables, next_look) = (store.folder(problem.digest()), ring.variables, Instant::now());
        let (primes, files, shapes, unwritten_shapes, latest_shape, pending, pending_lifted) =
            Default::default();
        Some(Self {
            folder,
            variables,
            primes,
            files,
            shapes,
            unwritten_shapes,
            latest_shape,
            pending,
            pending_lifted,
            next_look,
            next_look_for_lifted: next_look,
        })
    }

    /// Takes a prime for this process, unless it is used. A prime that is to confirm may be any shard's.
    pub fn claim(&mut self, prime: u32, confirming: bool) -> bool {
        let is_ours = |shard: Shard| confirming || shard.owns(prime);
        self.folder.store.shard.is_none_or(is_ours) && self.primes.insert(prime)
    }

    fn next_image(&mut self, reader: &mut Reader<'_>) -> Option<(u32, Option<Lists<SmallPrime>>)> {
        let (prime, key) = (
            reader.small().filter(|&p| (1 << 30..1 << 31).contains(&p) && is_small_prime(p))?,
            reader.key()?,
        );
        let residues = reader.list(Reader::residues)?;
        if !self.shapes.contains_key(&key) && self.files.insert(shape_name(key)) {
            let shape =
                self.folder.read(&shape_name(key)).and_then(|bytes| decode_shape(&bytes, self.variables));
            self.shapes.extend(shape.map(|shape| (key, shape)));
        }
        let Some(shape) = self.shapes.get(&key) else { return Some((prime, None)) };
        let mut residues = residues.into_iter();
        let mut poly = |f: &Poly<()>| {
            residues.next().filter(|own| own.len() == f.len()).map(|own| f.with_coefficients(own))
        };
        Some((
            prime,
            Some(shape.iter().map(|list| list.iter().map(&mut poly).gather()).gather::<Option<_>>()?),
        ))
    }

    /// Hands over the images that have come since the last look. Looking takes a small share of the time.
    pub fn take_new(
        &mut self,
        mut take: impl FnMut(SmallPrime, &Lists<SmallPrime>) -> Result<()>,
    ) -> Result<()> {
        let (start, mut taken) = (Instant::now(), 0);
        if start < self.next_look {
            return Ok(());
        }
        let mut names = self.folder.names();
        names.retain(|name| name.starts_with("primes-") && self.files.insert(name.clone()));
        self.next_look = Instant::now() + 200 * start.elapsed();
        for name in names {
            let bytes = self.folder.read(&name).unwrap_or_default();
            let mut reader = Reader(&bytes);
            while !reader.0.is_empty() {
                let Some((prime, image)) = self.next_image(&mut reader) else {
                    self.folder.reject(&name, "makes no sense");
                    break;
                };
                if let Some(image) = image.filter(|_| self.primes.insert(prime)) {
                    take(SmallPrime::new(prime), &image)?;
                    taken += 1;
                }
            }
        }
        if taken > 0 {
            self.folder.store.tell(Notice::Resumed(format!("{taken} primes")));
        }
        Ok(())
    }

    fn shape_key(&mut self, image: &Lists<SmallPrime>) -> Key {
        let fits = |shape: &Shape| {
            shape.iter().map(Vec::len).eq(image.iter().map(Vec::len))
                && shape.iter().flatten().zip(image.iter().flatten()).all(|(a, b)| a.same_monomials(b))
        };
        if let Some((key, shape)) = self.latest_shape.as_mut().filter(|(_, shape)| fits(shape)) {
            // Replays share one table of monomials, and with that the next comparison is quick.
            if self.primes.len().is_multiple_of(8) {
                *shape = shape_of(image);
            }
            return *key;
        }
        let shape = shape_of(image);
        let bytes = encode_shape(&shape);
        let key = bytes.digest();
        self.unwritten_shapes.extend((!self.shapes.contains_key(&key)).then_some((key, bytes)));
        self.latest_shape = Some((key, shape));
        key
    }

    pub fn keep(&mut self, field: SmallPrime, image: &Lists<SmallPrime>) {
        let key = self.shape_key(image);
        self.pending.number(field.modulus().into());
        self.pending.key(key);
        self.pending.count(image.iter().map(Vec::len).sum());
        image.iter().flatten().for_each(|f| self.pending.residues(f.coefficients()));
    }

    /// The first of so many polynomials that this process should lift.
    pub fn start_of_share(&self, count: usize) -> usize {
        self.folder.store.shard.map_or(0, |shard| count * shard.index as usize / shard.count as usize)
    }

    pub fn keep_lifted(&mut self, index: usize, lifted: &Lifted) {
        if self.folder.store.shard.is_none() {
            return;
        }
        let writer = &mut self.pending_lifted;
        writer.count(index);
        writer.count(lifted.len());
        for Segment { numerators, denominator } in lifted {
            writer.bytes(&denominator.to_le_bytes());
            writer.count(numerators.len());
            numerators.iter().for_each(|numerator| writer.bytes(&numerator.to_le_bytes()));
        }
    }

    /// The polynomials that shards have lifted since the last look. They may be of any group of images.
    pub fn take_lifted(&mut self) -> Vec<(usize, Lifted)> {
        let (start, mut found) = (Instant::now(), Vec::new());
        if start < self.next_look_for_lifted {
            return found;
        }
        let mut names = self.folder.names();
        names.retain(|name| name.starts_with("lifted-") && self.files.insert(name.clone()));
        self.next_look_for_lifted = Instant::now() + 50 * start.elapsed();
        for bytes in names.iter().filter_map(|name| self.folder.read(name)) {
            let mut reader = Reader(&bytes);
            found.extend(std::iter::from_fn(|| decode_lifted(&mut reader)));
        }
        if !found.is_empty() {
            self.folder.store.tell(Notice::Resumed(format!("{} lifted polynomials", found.len())));
        }
        found
    }

    pub fn flush_if_due(&mut self) {
        if self.folder.is_due() {
            self.flush();
        }
    }

    /// Images that cannot be written are let go, since each stands alone.
    fn flush(&mut self) {
        if !self.pending_lifted.0.is_empty() {
            let lifted = std::mem::take(&mut self.pending_lifted);
            let name = format!("lifted-{:032x}", lifted.digest());
            self.folder.write(&name, &lifted.0);
            self.files.insert(name);
        }
        let Some(first) = Reader(&self.pending.0).number() else { return };
        self.unwritten_shapes.retain(|key, bytes| !self.folder.write(&shape_name(*key), &bytes.0));
        let name = format!("primes-{first}");
        self.folder.write(&name, &self.pending.0);
        self.files.insert(name);
        self.pending.0.clear();
    }

    /// For when the images so far have misled, so that they do not mislead the next run too.
    pub fn discard(&mut self) {
        self.pending.0.clear();
        self.pending_lifted.0.clear();
        self.files
            .iter()
            .filter(|name| name.starts_with("primes-") || name.starts_with("lifted-"))
            .for_each(|name| self.folder.remove(name));
    }
}

impl Drop for Checkpoint<'_> {
    fn drop(&mut self) {
        if self.folder.was_long() {
            self.flush();
        }
    }
}
