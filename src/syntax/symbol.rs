//! Names as keys. Most are a few letters, and so can be compared as one word.

use std::hash::BuildHasher;
use std::sync::Arc;

/// Marks a hash. No byte of an ASCII name has its top bit set.
const HASHED: u64 = 1 << 63;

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
}

impl Symbol for str {
    fn text(&self) -> &str {
        self
    }
}

/// A name that is stored. Only a hashed one needs its text.
#[derive(Clone)]
pub struct StoredName {
    pub code: u64,
    hashed: Option<Arc<str>>,
}

impl StoredName {
    #[inline]
    pub fn new(name: &(impl Symbol + ?Sized)) -> Self {
        let code = name.code();
        Self { code, hashed: (code & HASHED != 0).then(|| name.shared()) }
    }

    /// `code` is that of the other name.
    #[inline]
    pub fn is(&self, code: u64, name: &(impl Symbol + ?Sized)) -> bool {
        self.code == code && self.hashed.as_deref().is_none_or(|text| text == name.text())
    }

    pub fn text(&self) -> Arc<str> {
        let spelt = || String::from_utf8_lossy(&self.code.to_le_bytes()).trim_end_matches('\0').into();
        self.hashed.clone().unwrap_or_else(spelt)
    }
}
