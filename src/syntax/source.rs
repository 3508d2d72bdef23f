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

impl Source {
    pub fn new(name: impl Into<String>, text: impl Into<String>) -> Arc<Self> {
        Arc::new(Self { name: name.into(), text: text.into(), path: None, real_path: None })
    }

    pub fn of_file(path: &Path, real_path: PathBuf, text: String) -> Arc<Self> {
        Arc::new(Self {
            name: path.display().to_string(),
            text,
            path: Some(path.to_owned()),
            real_path: Some(real_path),
        })
    }

    pub fn folder(&self) -> &Path {
        self.path.as_deref().and_then(Path::parent).unwrap_or(Path::new(""))
    }

    /// A path named in this text: relative to its file, or else to the working directory.
    pub fn resolve(&self, path: &Path) -> PathBuf {
        self.folder().join(path)
    }
}

/// Of an offset, both from 1. Columns count characters.
pub fn line_and_column(text: &str, offset: usize) -> (usize, usize) {
    let before = &text[..offset];
    (
        before.matches('\n').count() + 1,
        before.chars().rev().take_while(|&character| character != '\n').count() + 1,
    )
}
