//! The values of the language, the scopes that hold them, and the operators on them.

pub mod arithmetic;
pub mod compare;
pub mod convert;
pub mod cycles;
mod export_value;
pub mod layout;
pub mod scope;
pub mod sized_list;
pub mod value;

pub use value::{BuiltinId, Value};
