//! What a pasted worksheet declares and defines.

use super::declarations::Declarations;
use crate::formats::read::parser::Node;
use rustc_hash::FxHashSet;

pub const IDEALS: &str = "ideal Ideal PolynomialIdeal";

/// A value and its name, or a value that stands alone.
pub struct Definition<'n, 't> {
    pub name: Option<String>,
    pub value: &'n Node<'t>,
}

pub struct Worksheet<'n, 't> {
    pub declarations: Declarations<'n, 't>,
    pub definitions: Vec<Definition<'n, 't>>,
    /// The names of answers, which are not computed.
    pub answers: FxHashSet<String>,
    pub is_magma: bool,
}
