//! The one place where bytes become text.

use crate::syntax::{Fault, Outcome, Source};
use encoding_rs::{Encoding, UTF_8, UTF_16BE, UTF_16LE, WINDOWS_1252};
use std::path::Path;
use std::rc::Rc;

/// Decodes UTF-8 or UTF-16, with or without a byte-order mark, and else Windows-1252. Lines end in
/// a line feed alone.
pub fn decode(bytes: &[u8]) -> String {
    let unmarked = match bytes {
        [first, 0, ..] if *first != 0 => UTF_16LE,
        [0, second, ..] if *second != 0 => UTF_16BE,
        _ if std::str::from_utf8(bytes).is_ok() => UTF_8,
        _ => WINDOWS_1252,
    };
    let (encoding, mark) = Encoding::for_bom(bytes).unwrap_or((unmarked, 0));
    let text = encoding.decode_without_bom_handling(&bytes[mark..]).0;
    if text.contains('\r') { text.replace("\r\n", "\n").replace('\r', "\n") } else { text.into_owned() }
}

pub fn read_source(path: &Path) -> Outcome<Rc<Source>> {
    let bytes = std::fs::read(path)
        .map_err(|error| Fault::new(format!("cannot read {}: {error}", path.display())))?;
    Ok(Source::of_file(path, decode(&bytes)))
}
