//! gbs: a prompt and a small scripting language for polynomial ideals.
//!
//! The [`algebra`] module is the kernel, and can be used without the language.
#![warn(missing_docs)]

pub mod algebra;
mod cli;
mod error;
mod formats;
#[cfg(fuzzing)]
#[doc(hidden)]
pub mod fuzzing;
mod interp;
mod repl;
mod runtime;
mod syntax;

#[doc(hidden)]
pub use cli::main;
