//! What every long computation needs, whatever it computes: cancellation, limits, threads, seeds,
//! progress and the checkpoint store. It knows no algebra.

pub mod checkpoint;
mod context;
mod gather;
mod instructions;
mod pages;
mod progress;
mod race;
mod random;
mod sorting;
mod threads;
mod turn;
mod work_limit;
mod workers;

pub use context::Context;
pub use gather::Gather;
pub use instructions::{InstructionSet, Instructions};
pub use pages::Pages;
pub use race::Contender;
pub use sorting::SharedSort;

pub use random::Random;
