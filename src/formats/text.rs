//! The one place where bytes become text, and where text becomes a file.

use crate::runtime::Context;
use crate::syntax::{Diagnostic, Outcome, Source, real_path};
use encoding_rs::{Encoding, UTF_8, UTF_16BE, UTF_16LE, WINDOWS_1252};
use std::io::{Read, Write};
use std::path::{Path, PathBuf};
use std::sync::Arc;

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
    // DOS ended a file with Ctrl-Z.
    let text = text.trim_end_matches('\u{1a}');
    if text.contains('\r') { text.replace("\r\n", "\n").replace('\r', "\n") } else { text.into() }
}

/// Reads in pieces, since a device may have no end.
pub fn read_source(path: &Path, context: &Context) -> Outcome<Arc<Source>> {
    const PIECE: u64 = 1 << 22;
    let failed = |error: std::io::Error| Diagnostic::new(format!("cannot read {}: {error}", path.display()));
    let (mut file, mut bytes) = (std::fs::File::open(path).map_err(failed)?, Vec::new());
    while Read::by_ref(&mut file).take(PIECE).read_to_end(&mut bytes).map_err(failed)? as u64 == PIECE {
        context.check()?;
    }
    context.reserve(2 * bytes.len())?;
    Ok(Source::of_file(path, decode(&bytes)))
}

/// A path that may start from `~`.
pub fn expand_home(path: &str) -> PathBuf {
    path.strip_prefix("~/")
        .and_then(|rest| Some(std::env::home_dir()?.join(rest)))
        .unwrap_or_else(|| path.into())
}

/// Writes beside the file and then renames, so that a failure or a kill leaves the old file whole.
fn write_whole(path: &Path, text: &str) -> std::io::Result<()> {
    let target = real_path(path);
    let old = target.metadata().ok();
    if old.as_ref().is_some_and(|old| !old.is_file()) {
        return std::fs::write(target, text);
    }
    let folder = target.parent().unwrap_or(Path::new(""));
    let mut draft =
        tempfile::Builder::new().prefix(".gbs-").make_in(folder, |path| std::fs::File::create_new(path))?;
    old.map_or(Ok(()), |old| draft.as_file().set_permissions(old.permissions()))?;
    draft.write_all(text.as_bytes())?;
    draft.as_file().sync_all()?;
    Ok(draft.into_temp_path().persist(target)?)
}

pub fn write_text(path: &Path, text: &str) -> Outcome<()> {
    write_whole(path, text)
        .map_err(|error| Diagnostic::new(format!("cannot write {}: {error}", path.display())))
}

/// Whether a word is in a list that has spaces between its words.
pub(super) fn is_listed(list: &str, word: &str) -> bool {
    list.split_ascii_whitespace().any(|entry| entry == word)
}
