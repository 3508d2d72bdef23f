//! Traces of F4 (Traverso, 1988): what a run at one prime learns, so that runs at other primes do no
//! symbolic work and reduce no row to zero.
//!
//! A replay checks every leading column and every support against the trace, and gives way to a
//! full run if one differs. If none does, its result is the image of what the same steps give over
//! QQ. That is the right answer unless the prime of the trace was unlucky, which only full runs at
//! other primes can tell. A *whole* trace keeps the rows that vanish too. It saves only the symbolic
//! work, and its replay is as good as a full run.
//!
//! A trace holds no coefficients, so one type serves every field.

mod companions;
mod lanewise;
mod matrix;
mod prepared;
mod program;
mod steps;
mod tracer;

pub use companions::{Companion, Followed, follow};
pub use matrix::{Extent, MatrixTrace};
pub use prepared::{Instance, Prepared};
pub use steps::{Round, Steps};
pub use tracer::{Tracer, Traces, traced};
