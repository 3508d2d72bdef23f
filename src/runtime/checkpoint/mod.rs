//! A folder of work that outlives the process. `docs/long-jobs.md` has the format.
//!
//! Invariant: a file is written once, under another name and then renamed, and it holds for any run of
//! its problem. So processes share a folder without locks, and any file may be lost at any time.

mod bytes;

pub use bytes::{Key, Reader, Writer};

use std::io::{self, Write};
use std::path::PathBuf;
use std::sync::atomic::AtomicBool;
use std::sync::atomic::Ordering::Relaxed;
use std::time::{Duration, Instant};
use xxhash_rust::xxh3::Xxh3;

const HEADER: &[u8] = b"gbs checkpoint, format 1\n";
/// Less work than this is not worth a file.
const LEAST_WORK: Duration = Duration::from_millis(20);
/// Work goes on for this many times as long as the last write took.
const WORK_PER_WRITE: u32 = 20;
/// At most this fraction of the work so far waits for a file, and so a long job makes few.
const FILES_PER_RUN: u32 = 1000;

/// Which of how many processes this is, counted from 0.
#[derive(Clone, Copy)]
pub struct Shard {
    pub index: u32,
    pub count: u32,
}

pub enum Notice {
    Resumed(String),
    Trouble(String),
}

pub struct Store {
    folder: PathBuf,
    pub shard: Option<Shard>,
    listener: Box<dyn Fn(Notice) + Send + Sync>,
    is_failing: AtomicBool,
}

/// The files of one problem.
pub struct Folder<'a> {
    pub store: &'a Store,
    problem: Key,
    path: PathBuf,
    opened: Instant,
    last_write: Instant,
    write_time: Duration,
}

impl Shard {
    /// Runs of primes are dealt out, since a residue class may have none.
    pub fn owns(self, prime: u32) -> bool {
        (prime >> 8) % self.count == self.index
    }
}

impl Store {
    pub fn open(
        folder: PathBuf,
        shard: Option<Shard>,
        listener: impl Fn(Notice) + Send + Sync + 'static,
    ) -> io::Result<Self> {
        std::fs::create_dir_all(&folder)?;
        Ok(Self { folder, shard, listener: Box::new(listener), is_failing: AtomicBool::new(false) })
    }

    pub fn folder(&self, problem: Key) -> Folder<'_> {
        let (path, now) = (self.folder.join(format!("{problem:032x}")), Instant::now());
        Folder { store: self, problem, path, opened: now, last_write: now, write_time: Duration::ZERO }
    }

    pub fn tell(&self, notice: Notice) {
        (self.listener)(notice);
    }
}

impl Folder<'_> {
    /// Covers the problem and the name too, so that a file from elsewhere fails it.
    fn checksum(&self, name: &str, payload: &[u8]) -> [u8; 16] {
        let mut hash = Xxh3::new();
        [HEADER, &self.problem.to_le_bytes(), name.as_bytes(), payload]
            .iter()
            .for_each(|part| hash.update(part));
        hash.digest128().to_le_bytes()
    }

    pub fn exists(&self) -> bool {
        self.path.exists()
    }

    pub fn names(&self) -> Vec<String> {
        let entries = std::fs::read_dir(&self.path).into_iter().flatten().flatten();
        entries.filter_map(|entry| entry.file_name().into_string().ok()).collect()
    }

    pub fn reject(&self, name: &str, reason: &str) {
        let path = self.path.join(name);
        self.store.tell(Notice::Trouble(format!(
            "the checkpoint {} {reason}, so its work is done again",
            path.display()
        )));
    }

    pub fn read(&self, name: &str) -> Option<Vec<u8>> {
        let reason = match std::fs::read(self.path.join(name)) {
            Err(error) if matches!(error.kind(), io::ErrorKind::NotFound | io::ErrorKind::NotADirectory) => {
                return None;
            }
            Err(error) => format!("cannot be read ({error})"),
            Ok(mut bytes) => match bytes.strip_prefix(HEADER).map(<[u8]>::split_last_chunk) {
                Some(Some((payload, checksum))) if *checksum == self.checksum(name, payload) => {
                    bytes.truncate(bytes.len() - checksum.len());
                    bytes.drain(..HEADER.len());
                    return Some(bytes);
                }
                Some(_) => {
                    self.remove(name);
                    "is damaged, or belongs to another problem".into()
                }
                None => "is damaged, or of another format".into(),
            },
        };
        self.reject(name, &reason);
        None
    }

    /// Whether enough work waits for a file. The longer the job, or the slower the disk, the fewer files it takes.
    pub fn is_due(&self) -> bool {
        self.last_write.elapsed()
            >= LEAST_WORK.max(self.opened.elapsed() / FILES_PER_RUN).max(self.write_time * WORK_PER_WRITE)
    }

    /// Whether the last of the work is worth a file.
    pub fn was_long(&self) -> bool {
        self.opened.elapsed() >= LEAST_WORK
    }

    /// Tells whether it worked. The file is flushed and closed before it gets its name: only then does NFS
    /// show its data to other machines, and report a full disk.
    pub fn write(&mut self, name: &str, payload: &[u8]) -> bool {
        let attempt = || -> io::Result<()> {
            std::fs::create_dir_all(&self.path)?;
            let mut draft = tempfile::Builder::new()
                .prefix("draft-")
                .make_in(&self.path, |path| std::fs::File::create_new(path))?;
            [HEADER, payload, &self.checksum(name, payload)]
                .iter()
                .try_for_each(|part| draft.as_file_mut().write_all(part))?;
            draft.as_file().sync_data()?;
            Ok(draft.into_temp_path().persist(self.path.join(name))?)
        };
        let started = Instant::now();
        let outcome = attempt();
        (self.last_write, self.write_time) = (Instant::now(), started.elapsed());
        if let Err(error) = &outcome
            && !self.store.is_failing.swap(true, Relaxed)
        {
            let folder = self.store.folder.display();
            self.store.tell(Notice::Trouble(format!(
                "cannot write a checkpoint in {folder}: {error}; the work goes on"
            )));
        }
        outcome.is_ok()
    }

    pub fn remove(&self, name: &str) {
        let _ = std::fs::remove_file(self.path.join(name));
    }
}
