//! Files in: text in the encodings that users save, and other systems' formats.

mod msolve;
mod polynomial;
mod text;

pub use polynomial::check_unambiguous;
pub use text::{decode, read_source};

use crate::algebra::{Context, Ideal};
use crate::syntax::Outcome;
use std::path::Path;

/// The ideal in a data file, in the ring that the file declares.
pub fn read_ideal(path: &Path, context: &Context) -> Outcome<Ideal> {
    let source = read_source(path)?;
    msolve::read(&source, context).map_err(|fault| fault.within(&source))
}
