//! The prompt always has the files of its process.

use crate::lang::{FileSystem, Host};

pub const FILES: &dyn Host = &FileSystem;
