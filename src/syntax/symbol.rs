//! Names as keys. Most are a few letters, and so can be compared as one word.

use std::hash::BuildHasher;
use std::sync::Arc;

/// Marks a hash. No byte of an ASCII name has its top bit set.
const HASHED: u64 = 1 << 63;

#[inline]
fn hash_of_code(code: u64) -> u64 {
    let product = u128::from(code) * 0x9e37_79b9_7f4a_7c15;
    product as u64 ^ (product >> 64) as u64
}

pub trait Symbol {
    fn text(&self) -> &str;

    /// The bytes of a short ASCII name, and a hash of any other.
    fn code(&self) -> u64 {
        let (text, mut bytes) = (self.text(), [0; 8]);
        if text.len() > bytes.len() || !text.bytes().all(|byte| (1..128).contains(&byte)) {
            return rustc_hash::FxBuildHasher.hash_one(text) | HASHED;
        }
        bytes[..text.len()].copy_from_slice(text.as_bytes());
        u64::from_le_bytes(bytes)
    }

    fn shared(&self) -> Arc<str> {
        self.text().into()
    }

    fn hash(&self) -> u64 {
        hash_of_code(self.code())
    }

    /// Its bit in a filter of one word.
    fn bit(&self) -> u32 {
        (self.hash() >> 58) as u32
    }

    /// Where it was last found in a table. A name in a loop is nearly always found there again.
    fn last_place(&self) -> usize {
        0
    }

    fn found_at(&self, _place: usize) {}
}

impl Symbol for str {
    fn text(&self) -> &str {
        self
    }
}

/// A name that is stored. Only a hashed one needs its text.
#[derive(Clone)]
pub struct StoredName {
    code: u64,
    hashed: Option<Arc<str>>,
}

impl StoredName {
    #[inline]
    pub fn new(name: &(impl Symbol + ?Sized)) -> Self {
        let code = name.code();
        Self { code, hashed: (code & HASHED != 0).then(|| name.shared()) }
    }

    #[inline(always)]
    pub fn is(&self, name: &(impl Symbol + ?Sized)) -> bool {
        self.code == name.code() && (self.is_short() || self.is_spelt(name.text()))
    }

    #[inline(always)]
    fn is_short(&self) -> bool {
        self.code & HASHED == 0
    }

    #[cold]
    fn is_spelt(&self, text: &str) -> bool {
        self.hashed.as_deref() == Some(text)
    }

    pub fn hash(&self) -> u64 {
        hash_of_code(self.code)
    }

    pub fn text(&self) -> Arc<str> {
        let spelt = || String::from_utf8_lossy(&self.code.to_le_bytes()).trim_end_matches('\0').into();
        self.hashed.clone().unwrap_or_else(spelt)
    }
}
