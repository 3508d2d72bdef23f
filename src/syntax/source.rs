//! Texts, and places in them.

use std::ops::Range;
use std::path::{Path, PathBuf};
use std::sync::Arc;

/// A range of bytes in a [`Source`].
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Span {
    pub start: usize,
    pub end: usize,
}

impl Span {
    pub fn new(start: usize, end: usize) -> Self {
        Self { start, end }
    }

    pub fn to(self, last: Self) -> Self {
        Self::new(self.start, last.end)
    }

    /// The part of this that is a slice of the text.
    pub fn within(self, text: &str) -> Self {
        Self::new(text.floor_char_boundary(self.start), text.floor_char_boundary(self.end))
    }

    pub fn range(self) -> Range<usize> {
        self.start..self.end
    }
}

/// A script, an entry at the prompt, or a data file.
#[derive(Debug)]
pub struct Source {
    /// What messages call it.
    pub name: String,
    pub text: String,
    pub path: Option<PathBuf>,
    /// The same for every path to one file.
    pub real_path: Option<PathBuf>,
}

/// The path with its links resolved, or as it is if there is no such file.
pub fn real_path(path: &Path) -> PathBuf {
    path.canonicalize().unwrap_or_else(|_| path.to_owned())
}

impl Source {
    pub fn new(name: impl Into<String>, text: impl Into<String>) -> Arc<Self> {
        Arc::new(Self { name: name.into(), text: text.into(), path: None, real_path: None })
    }

    pub fn of_file(path: &Path, text: String) -> Arc<Self> {
        Arc::new(Self {
            name: path.display().to_string(),
            text,
            path: Some(path.to_owned()),
            real_path: Some(real_path(path)),
        })
    }

    fn folder(&self) -> &Path {
        self.path.as_deref().and_then(Path::parent).unwrap_or(Path::new(""))
    }

    pub fn is_in_working_directory(&self) -> bool {
        real_path(&Path::new(".").join(self.folder())) == real_path(Path::new("."))
    }

    /// A path named in this text: relative to its file, or else to the working directory.
    pub fn resolve(&self, path: &Path) -> PathBuf {
        self.folder().join(path)
    }

    /// As [`Self::resolve`], but a file that is only in the working directory is found there.
    pub fn find(&self, path: &Path) -> PathBuf {
        let beside = self.resolve(path);
        if !beside.exists() && path.exists() { path.to_owned() } else { beside }
    }
}
