//! The file of the line history, which any number of sessions share.
//!
//! Each holds a lock while it adds a line or replaces the file. A last line without its end was torn by
//! a kill or a full disk, and does not count.

use super::files::FILES;
use crate::runtime::Gather;
use std::fs::{File, OpenOptions};
use std::io::{self, Read, Seek, SeekFrom, Write};
use std::path::{Path, PathBuf};

/// Years of use, and still read in milliseconds at the start.
pub const ENTRIES: usize = 10_000;
const HEADER: &str = "#V2\n";

/// `None` if there is no place for it, as with `GBS_HISTORY=/dev/null`.
pub fn path() -> Option<PathBuf> {
    let variable = |name: &str| std::env::var_os(name).filter(|value| !value.is_empty()).map(PathBuf::from);
    let state = || variable("XDG_STATE_HOME").or_else(|| Some(std::env::home_dir()?.join(".local/state")));
    let path = variable("GBS_HISTORY").or_else(|| Some(state()?.join("gbs/history")))?;
    Some(path).filter(|path| !path.exists() || path.is_file() || path.is_dir())
}

/// For reading and appending, by the owner alone.
pub fn open_private(path: &Path) -> io::Result<File> {
    path.parent().map_or(Ok(()), std::fs::create_dir_all)?;
    let mut options = OpenOptions::new();
    #[cfg(unix)]
    std::os::unix::fs::OpenOptionsExt::mode(&mut options, 0o600);
    options.create(true).read(true).append(true).open(path)
}

/// The lock lasts as long as the file is open. Where the file system has no locks, there is none.
fn lock(path: &Path) -> io::Result<File> {
    open_private(&path.with_added_extension("lock")).inspect(|file| drop(file.lock()))
}

fn line_of(entry: &str) -> String {
    entry.replace('\\', "\\\\").replace('\n', "\\n") + "\n"
}

fn entry_of(line: &str) -> String {
    line.split("\\\\").map(|part| part.replace("\\n", "\n")).gather::<Vec<_>>().join("\\")
}

/// The latest entries. The file is cut down to those once it has a tenth more.
pub fn load(path: &Path) -> io::Result<Vec<String>> {
    let (_lock, mut bytes) = (lock(path)?, Vec::new());
    open_private(path)?.read_to_end(&mut bytes)?;
    let text = String::from_utf8_lossy(&bytes);
    let lines = match text.strip_prefix(HEADER) {
        Some(body) => &body[..body.rfind('\n').unwrap_or(0)],
        None if HEADER.starts_with(&*text) => "",
        None => return Err(io::Error::other("it is not a history in a format that this version knows")),
    };
    let all: Vec<&str> = lines.split('\n').filter(|line| !line.is_empty()).gather();
    let latest = &all[all.len().saturating_sub(ENTRIES)..];
    if all.len() > ENTRIES + ENTRIES / 10 {
        // If this fails, the longer file stays.
        drop(FILES.write_text(path, &format!("{HEADER}{}\n", latest.join("\n"))));
    }
    Ok(latest.iter().copied().map(entry_of).gather())
}

pub fn append(path: &Path, entry: &str) -> io::Result<()> {
    let (_lock, mut file, mut last) = (lock(path)?, open_private(path)?, [b'\n']);
    if file.seek(SeekFrom::End(-1)).is_ok() {
        file.read_exact(&mut last)?;
    }
    if last != *b"\n" {
        // Windows does not let a handle that appends truncate.
        OpenOptions::new().write(true).open(path)?.set_len(
            std::fs::read(path)?.iter().rposition(|&byte| byte == b'\n').map_or(0, |end| end as u64 + 1),
        )?;
    }
    let header = if file.metadata()?.len() == 0 { HEADER } else { "" };
    file.write_all(format!("{header}{}", line_of(entry)).as_bytes())
}

#[test]
fn writers_at_once_and_a_torn_line_lose_no_entry() {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("history");
    std::fs::write(&path, format!("{HEADER}{}torn li", "old\n".repeat(ENTRIES + ENTRIES / 10 - 100)))
        .unwrap();
    let entry = |writer: usize, number: usize| format!("{writer} \\n\n\\\\ {number}");
    std::thread::scope(|scope| {
        for writer in 0..3 {
            let path = &path;
            scope.spawn(move || {
                (0..60).for_each(|number| {
                    drop((append(path, &entry(writer, number)).unwrap(), load(path).unwrap()))
                })
            });
        }
    });
    let all = load(&path).unwrap();
    assert!(std::fs::read_to_string(&path).unwrap().lines().count() < ENTRIES + 100);
    assert_eq!(all.iter().filter(|entry| *entry != "old").count(), 180);
    assert!((0..3).all(|writer| (0..60).all(|number| all.contains(&entry(writer, number)))));
}
