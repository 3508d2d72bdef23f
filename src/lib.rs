//! Polynomial ideals: a fast kernel, and the small language of the `gbs` command.
//!
//! [`algebra`] has rings, polynomials, ideals and modules as Rust types. A [`Session`] runs gbs code.
//! The default feature `cli` builds the command; a library needs none of it.
//!
//! ```
//! use gbs::algebra::{Coefficients, Context, Order, Ring};
//!
//! let context = &Context::default();
//! let ring = Ring::new(Coefficients::rationals(), ["x", "y"], Order::Grevlex)?;
//! let ideal = ring.parse_ideal(["x^2 + y^2 = 5", "x*y = 2"], context)?;
//! assert_eq!(ideal.real_solutions(10, context)?.len(), 4);
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```
#![warn(missing_docs)]
#![cfg_attr(
    not(feature = "cli"),
    allow(dead_code, unused_imports, reason = "some items serve only the command")
)]

/// An example for the documentation, which runs with `ring` for `QQ[x, y]`, its variables and a `context`.
macro_rules! example {
    ($code:literal) => {
        concat!(
            "\n```\n# use gbs::algebra::*;\n# let context = &Context::default();\n",
            "# let ring = Ring::new(Coefficients::rationals(), [\"x\", \"y\"], Order::Grevlex)?;\n",
            "# let [x, y] = &ring.variables(context)?[..] else { unreachable!() };\n",
            $code,
            "\n# Ok::<(), Box<dyn std::error::Error>>(())\n```"
        )
    };
}

pub mod algebra;
#[cfg(feature = "cli")]
mod cli;
mod error;
mod formats;
#[cfg(fuzzing)]
#[doc(hidden)]
pub mod fuzzing;
mod lang;
#[cfg(feature = "cli")]
mod repl;
mod runtime;
mod syntax;

#[cfg(feature = "cli")]
pub use cli::command;
#[cfg(feature = "cli")]
#[doc(hidden)]
#[allow(deprecated)]
pub use cli::main;
pub use lang::{Evaluation, Event, FileSystem, Host, Object, Output, Sandbox, Session, Value};
pub use syntax::{Diagnostic, DiagnosticKind, Place};
pub use {num_bigint, num_rational};

#[cfg(doctest)]
#[doc = include_str!("../docs/library.md")]
struct LibraryPage;
