//! The terminal of the `gbs` command: results, diagnostics, progress, and budgets of time and memory.

pub mod budget;
pub mod memory;
pub mod monitor;
mod output;
mod report;

pub use output::Terminal;
