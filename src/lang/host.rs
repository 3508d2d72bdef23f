//! What a session asks of the program that embeds it.

use crate::formats;
use crate::runtime::Context;
use crate::syntax::{Diagnostic, Outcome, Source};
use std::ffi::OsString;
use std::io::{self, Read, Write};
use std::path::{Path, PathBuf};
use std::sync::{Arc, LazyLock};
use std::time::{Duration, Instant};

/// The files, the clock, the progress display and the cancellation of a [`Session`](crate::Session).
///
/// By default there are no files, the clock is the system's, and nothing is shown or cancelled. The
/// methods for files are called on the session's thread. The others are called on the thread that waits
/// in [`Session::eval`](crate::Session::eval), about a hundred times a second.
///
/// ```
/// use gbs::{Host, Session};
/// use std::{io, path::Path};
///
/// struct OneFile;
///
/// impl Host for OneFile {
///     fn open(&self, path: &Path) -> io::Result<Box<dyn io::Read + '_>> {
///         match path.to_str() {
///             Some("circle.txt") => Ok(Box::new("x^2 + y^2 = 1".as_bytes())),
///             _ => Err(io::ErrorKind::NotFound.into()),
///         }
///     }
/// }
///
/// let mut session = Session::new(OneFile)?;
/// assert_eq!(session.eval(r#"read("circle.txt")"#).to_string(), "<x^2 + y^2 - 1>\n");
/// # Ok::<(), io::Error>(())
/// ```
#[allow(unused_variables)]
pub trait Host: Send + Sync + 'static {
    /// The bytes of a file, for `load` and `read`.
    fn open(&self, path: &Path) -> io::Result<Box<dyn Read + '_>> {
        Err(no_files())
    }

    /// Replaces a file, for `write` and for pictures.
    fn write(&self, path: &Path, text: &str) -> io::Result<()> {
        Err(no_files())
    }

    /// The names of the files in a folder, in any order, for `files`.
    fn file_names(&self, folder: &Path) -> io::Result<Vec<OsString>> {
        Err(no_files())
    }

    /// A name that is the same for all paths to one file or folder; `None` if there is no such thing.
    fn canonical_path(&self, path: &Path) -> Option<PathBuf> {
        None
    }

    /// What `cwd()` gives.
    fn working_directory(&self) -> io::Result<PathBuf> {
        Err(no_files())
    }

    /// What `~` stands for.
    fn home_directory(&self) -> Option<PathBuf> {
        None
    }

    /// The time since any fixed moment. Time limits, progress and `clock` go by it. Any thread may call this.
    fn now(&self) -> Duration {
        static ORIGIN: LazyLock<Instant> = LazyLock::new(Instant::now);
        ORIGIN.elapsed()
    }

    /// Hears how long the code has run and what it is doing, as in `groebner(): F4, degree 7`.
    fn progress(&self, elapsed: Duration, status: &str) {}

    /// Whether to interrupt the code that is running.
    fn is_cancelled(&self) -> bool {
        false
    }
}

fn no_files() -> io::Error {
    io::Error::new(io::ErrorKind::PermissionDenied, "this session has no files")
}

/// A host with no files.
///
/// ```
/// let mut session = gbs::Session::new(gbs::Sandbox)?;
/// assert!(session.eval(r#"write("out.txt", 1)"#).error.is_some());
/// # Ok::<(), std::io::Error>(())
/// ```
#[derive(Clone, Copy, Debug, Default)]
pub struct Sandbox;

impl Host for Sandbox {}

/// A host with the files of the process, as the `gbs` command has.
///
/// ```
/// let mut session = gbs::Session::new(gbs::FileSystem)?;
/// assert_eq!(session.eval("cwd()").to_string().trim_end(), std::env::current_dir()?.to_string_lossy());
/// # Ok::<(), std::io::Error>(())
/// ```
#[derive(Clone, Copy, Debug, Default)]
pub struct FileSystem;

impl Host for FileSystem {
    fn open(&self, path: &Path) -> io::Result<Box<dyn Read + '_>> {
        Ok(Box::new(std::fs::File::open(path)?))
    }

    /// Writes beside the file and then renames, so that a failure or a kill leaves the old file whole.
    fn write(&self, path: &Path, text: &str) -> io::Result<()> {
        let target = self.canonical_path(path).unwrap_or_else(|| path.into());
        let old = target.metadata().ok();
        if old.as_ref().is_some_and(|old| !old.is_file()) {
            return std::fs::write(target, text);
        }
        let folder = target.parent().unwrap_or(Path::new(""));
        let mut draft = tempfile::Builder::new()
            .prefix(".gbs-")
            .make_in(folder, |path| std::fs::File::create_new(path))?;
        old.map_or(Ok(()), |old| draft.as_file().set_permissions(old.permissions()))?;
        draft.write_all(text.as_bytes())?;
        draft.as_file().sync_all()?;
        Ok(draft.into_temp_path().persist(target)?)
    }

    fn file_names(&self, folder: &Path) -> io::Result<Vec<OsString>> {
        let entries = std::fs::read_dir(Path::new(".").join(folder))?.collect::<io::Result<Vec<_>>>()?;
        Ok(entries.iter().filter(|entry| !entry.path().is_dir()).map(std::fs::DirEntry::file_name).collect())
    }

    fn canonical_path(&self, path: &Path) -> Option<PathBuf> {
        // A pipe such as /dev/stdin exists, but has no canonical name.
        path.canonicalize().ok().or_else(|| path.exists().then(|| path.into()))
    }

    fn working_directory(&self) -> io::Result<PathBuf> {
        std::env::current_dir()
    }

    fn home_directory(&self) -> Option<PathBuf> {
        std::env::home_dir()
    }
}

impl dyn Host {
    /// Reads in pieces, since a device may have no end.
    pub(crate) fn read_source(&self, path: &Path, context: &Context) -> Outcome<Arc<Source>> {
        // A few milliseconds of reading.
        const PIECE: u64 = 1 << 22;
        let failed = |error: io::Error| Diagnostic::new(format!("cannot read {}: {error}", path.display()));
        let (mut file, mut bytes) = (self.open(path).map_err(failed)?, Vec::new());
        while file.by_ref().take(PIECE).read_to_end(&mut bytes).map_err(failed)? as u64 == PIECE {
            context.check()?;
        }
        context.reserve(2 * bytes.len())?;
        Ok(Source::of_file(
            path,
            self.canonical_path(path).unwrap_or_else(|| path.into()),
            formats::decode(&bytes),
        ))
    }

    pub(crate) fn write_text(&self, path: &Path, text: &str) -> Outcome<()> {
        self.write(path, text)
            .map_err(|error| Diagnostic::new(format!("cannot write {}: {error}", path.display())))
    }

    /// A path that may start from `~`.
    pub(crate) fn expand_home(&self, path: &str) -> PathBuf {
        path.strip_prefix("~/")
            .and_then(|rest| Some(self.home_directory()?.join(rest)))
            .unwrap_or_else(|| path.into())
    }

    /// A file that a script names: beside it, unless it is only in the working directory.
    pub(crate) fn find(&self, source: &Source, path: &Path) -> PathBuf {
        let beside = source.resolve(path);
        if self.canonical_path(&beside).is_none() && self.canonical_path(path).is_some() {
            path.into()
        } else {
            beside
        }
    }

    pub(crate) fn is_in_working_directory(&self, source: &Source) -> bool {
        self.canonical_path(&Path::new(".").join(source.folder())) == self.canonical_path(Path::new("."))
    }
}
