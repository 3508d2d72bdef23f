//! The language. Code goes in; values, output and diagnostics come out. It touches no terminal, and
//! reaches files only through a [`Host`].

pub mod builtins;
pub mod environment;
pub mod eval;
mod evaluation;
mod host;
mod object;
mod parse;
mod relay;
mod session;
pub mod stdlib;
#[cfg(test)]
pub mod testing;
#[cfg(test)]
mod tests;
pub mod values;

pub use evaluation::{Evaluation, Output, Value};
pub use host::{FileSystem, Host, Sandbox};
pub use object::Object;
pub use relay::{Event, MemoryWatch};
pub use session::Session;
