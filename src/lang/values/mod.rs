//! The values of the language, the scopes that hold them, and the operators on them.

pub mod approximate;
pub mod arithmetic;
pub mod compare;
pub mod convert;
pub mod cycles;
pub mod dict;
mod export_value;
mod formulas;
mod grid;
pub mod layout;
pub mod matrix;
pub mod rational_function;
pub mod scope;
pub mod sized_list;
pub mod table;
pub mod value;

pub use value::{BuiltinId, Value};
