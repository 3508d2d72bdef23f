//! Each session's script, written as it goes, so that a kill loses no entry. `docs/prompt.md` has the format.
//!
//! Invariant: a session holds the lock on its journal for as long as it lives.

use super::history;
use crate::runtime::{Gather, SharedSort};
use std::fs::File;
use std::io::Write;
use std::path::{Path, PathBuf};
use std::time::SystemTime;

const HEADER: &str = "# gbs journal, format 1\n";
const STARTED: &str = "#| ";
/// All before either of these lines is whole. The second ends an entry.
const KEPT_SO_FAR: &str = "#| so far\n";
const DONE: &str = "#| done\n";
const ENDED: &str = "#| ended\n";
/// Journals of sessions that ended well, in case a user wants one back some days later.
const KEPT: usize = 20;

#[derive(Default)]
pub struct Journal {
    folder: Option<PathBuf>,
    /// Made with the first entry.
    file: Option<File>,
}

/// The journal of a session that is over.
pub struct Past {
    path: PathBuf,
    pub was_killed: bool,
}

impl Past {
    /// The script of what worked, and the entry that was running.
    pub fn read(&self) -> Option<(String, Option<String>)> {
        let text = String::from_utf8_lossy(&std::fs::read(&self.path).ok()?).into_owned();
        let body = text.strip_prefix(HEADER)?;
        let last = |mark: &str| body.rfind(&format!("\n{mark}")).unwrap_or(0);
        let (whole, rest) = (&body[..last(DONE).max(last(KEPT_SO_FAR))], &body[last(DONE)..]);
        let script =
            whole.lines().filter(|line| !line.starts_with(STARTED)).map(|line| format!("{line}\n")).collect();
        let running: Vec<&str> =
            rest.lines().filter_map(|line| line.strip_prefix(STARTED)?.strip_prefix("> ")).gather();
        Some((script, (!running.is_empty()).then(|| running.join("\n"))))
    }

    pub fn mark_as_seen(&self) {
        drop(history::open_private(&self.path).and_then(|mut file| write!(file, "\n{ENDED}")));
    }
}

fn has_ended(mut file: &File) -> bool {
    use std::io::{Read, Seek, SeekFrom};
    let mut last = [0; ENDED.len()];
    file.seek(SeekFrom::End(-(last.len() as i64))).and_then(|_| file.read_exact(&mut last)).is_ok()
        && last == ENDED.as_bytes()
}

impl Journal {
    /// Beside the history. Only the latest journals of sessions that ended well are kept.
    pub fn beside(history: &Path) -> Self {
        let journal = Self { folder: Some(history.with_added_extension("sessions")), file: None };
        journal
            .past()
            .iter()
            .filter(|past| !past.was_killed)
            .skip(KEPT)
            .for_each(|past| drop(std::fs::remove_file(&past.path)));
        journal
    }

    /// The latest first.
    pub fn past(&self) -> Vec<Past> {
        let entries = self.folder.iter().flat_map(std::fs::read_dir).flatten().flatten();
        let mut paths: Vec<PathBuf> = entries
            .map(|entry| entry.path())
            .filter(|path| path.extension().is_some_and(|own| own == "gbs"))
            .gather();
        paths.order_by(|a, b| b.cmp(a));
        let over = |path: PathBuf| {
            let file = File::open(&path)
                .ok()
                .filter(|file| !matches!(file.try_lock_shared(), Err(std::fs::TryLockError::WouldBlock)))?;
            Some(Past { was_killed: !has_ended(&file), path })
        };
        paths.into_iter().filter_map(over).gather()
    }

    fn append(&mut self, text: &str) {
        let Some(folder) = &self.folder else { return };
        let create = || {
            let now = SystemTime::UNIX_EPOCH.elapsed().unwrap_or_default().as_micros();
            let mut file =
                history::open_private(&folder.join(format!("{now:020}-{}.gbs", std::process::id())))?;
            drop(file.lock());
            file.write_all(HEADER.as_bytes()).map(|()| file)
        };
        match self
            .file
            .take()
            .map_or_else(create, Ok)
            .and_then(|mut file| file.write_all(text.as_bytes()).map(|()| file))
        {
            Ok(file) => self.file = Some(file),
            Err(error) => {
                eprintln!(
                    "warning: from here on :recover cannot restore this session, since {} cannot be written: {error}",
                    folder.display()
                );
                self.folder = None;
            }
        }
    }

    pub fn start(&mut self, entry: &str) {
        self.append(&entry.lines().map(|line| format!("{STARTED}> {line}\n")).collect::<String>());
    }

    pub fn keep(&mut self, script: &str) {
        self.append(&format!("{script}{KEPT_SO_FAR}"));
    }

    /// `script` is what the entry adds to the replay.
    pub fn finish(&mut self, script: &str) {
        self.append(&format!("{script}{DONE}"));
    }

    /// Any later entry starts another journal.
    pub fn end(&mut self) {
        self.file.take().into_iter().for_each(|mut file| drop(file.write_all(ENDED.as_bytes())));
    }
}
