//! The encoding of checkpoints, which `docs/long-jobs.md` describes. It must never change within a version.

use xxhash_rust::xxh3::xxh3_128;

pub type Key = u128;

#[derive(Default)]
pub struct Writer(pub Vec<u8>);

impl Writer {
    /// Seven bits a byte, the lowest first.
    pub fn number(&mut self, mut number: u64) {
        while number >= 0x80 {
            self.0.push(number as u8 | 0x80);
            number >>= 7;
        }
        self.0.push(number as u8);
    }

    pub fn count(&mut self, count: usize) {
        self.number(count as u64);
    }

    pub fn bytes(&mut self, bytes: &[u8]) {
        self.count(bytes.len());
        self.0.extend_from_slice(bytes);
    }

    pub fn key(&mut self, key: Key) {
        self.0.extend(key.to_le_bytes());
    }

    pub fn residues(&mut self, residues: &[i32]) {
        self.count(residues.len());
        if cfg!(target_endian = "little") {
            self.0.extend_from_slice(bytemuck::cast_slice(residues));
        } else {
            self.0.extend(residues.iter().flat_map(|residue| residue.to_le_bytes()));
        }
    }

    pub fn digest(&self) -> Key {
        xxh3_128(&self.0)
    }
}

/// Each method gives `None` if the bytes run out or make no sense.
pub struct Reader<'a>(pub &'a [u8]);

impl<'a> Reader<'a> {
    pub fn number(&mut self) -> Option<u64> {
        let length = self.0.iter().take(10).position(|byte| *byte < 0x80)? + 1;
        Some(self.0.split_off(..length)?.iter().rfold(0, |number, byte| number << 7 | u64::from(byte & 0x7f)))
    }

    pub fn small(&mut self) -> Option<u32> {
        self.number()?.try_into().ok()
    }

    /// A count of things that each take at least one of the bytes that follow.
    pub fn count(&mut self) -> Option<usize> {
        usize::try_from(self.number()?).ok().filter(|&count| count <= self.0.len())
    }

    pub fn list<T>(&mut self, mut entry: impl FnMut(&mut Self) -> Option<T>) -> Option<Vec<T>> {
        (0..self.count()?).map(|_| entry(self)).collect()
    }

    pub fn bytes(&mut self) -> Option<&'a [u8]> {
        let length = self.count()?;
        self.0.split_off(..length)
    }

    pub fn key(&mut self) -> Option<Key> {
        Some(Key::from_le_bytes(self.0.split_off(..16)?.try_into().ok()?))
    }

    pub fn residues(&mut self) -> Option<Vec<i32>> {
        let length = 4 * self.count()?;
        Some(
            self.0
                .split_off(..length)?
                .as_chunks()
                .0
                .iter()
                .map(|bytes| i32::from_le_bytes(*bytes))
                .collect(),
        )
    }
}
