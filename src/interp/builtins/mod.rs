//! The built-in functions. One table a topic describes each; dispatch, argument errors, `:help`
//! and the reference page all come from it. They take arguments apart and hold no algorithms.

mod call;
mod files;
mod general;
mod generators;
mod ideals;
mod lists;
mod matrices;
mod modules;
mod polynomials;
mod rings;
mod solving;
mod teaching;
#[cfg(test)]
mod tests;

pub use call::Call;

use super::Value;
use crate::syntax::Outcome;
use rustc_hash::FxHashMap;
use smallvec::SmallVec;
use std::sync::LazyLock;

pub struct Builtin {
    /// Such as `degree(f, x?)`: `?` marks an optional parameter, and a last `...` any number more.
    pub signature: &'static str,
    pub help: &'static str,
    /// A line to run in [`EXAMPLE_RING`], and what it prints.
    pub example: (&'static str, &'static str),
    pub run: fn(&mut Call<'_>) -> Outcome<Value>,
}

pub const EXAMPLE_RING: &str = "ring R = QQ[x, y, z]";

pub static TOPICS: [(&str, &[Builtin]); 11] = [
    ("Ideals", ideals::TABLE),
    ("Solving and decomposing", solving::TABLE),
    ("Generators and ring maps", generators::TABLE),
    ("Modules and syzygies", modules::TABLE),
    ("Steps and pictures", teaching::TABLE),
    ("Files", files::TABLE),
    ("Polynomials", polynomials::TABLE),
    ("Matrices", matrices::TABLE),
    ("Rings", rings::TABLE),
    ("Lists", lists::TABLE),
    ("General", general::TABLE),
];

pub fn all() -> impl Iterator<Item = &'static Builtin> {
    TOPICS.iter().flat_map(|(_, table)| *table)
}

pub fn find(name: &str) -> Option<&'static Builtin> {
    static BY_NAME: LazyLock<FxHashMap<&str, &Builtin>> =
        LazyLock::new(|| all().map(|builtin| (builtin.name(), builtin)).collect());
    BY_NAME.get(name).copied()
}

#[derive(Default)]
pub struct Parameters {
    pub names: SmallVec<[&'static str; 4]>,
    pub required: usize,
    pub open_ended: bool,
}

impl Builtin {
    pub fn name(&self) -> &'static str {
        self.signature.split('(').next().unwrap_or(self.signature)
    }

    /// Whether a call with arguments of this weight may take a while.
    pub fn is_heavy(&self, weight: usize) -> bool {
        /// These can be slow on small arguments, as can every function of an ideal.
        const GROWING: [&str; 7] = ["subs", "divide", "product", "binomial", "GF", "Zmod", "extend"];
        let is_among = |table: &[Self]| table.as_ptr_range().contains(&std::ptr::from_ref(self));
        let is_plain = TOPICS.iter().any(|(topic, table)| {
            matches!(*topic, "Polynomials" | "Rings" | "Lists" | "General") && is_among(table)
        });
        self.name() != "len" && (weight > super::nest::LIGHT || !is_plain || GROWING.contains(&self.name()))
    }

    pub fn written_parameters(&self) -> impl Iterator<Item = &'static str> {
        self.signature[self.name().len() + 1..self.signature.len() - 1].split(',').map(str::trim_start)
    }

    pub fn parameters(&self) -> Parameters {
        let mut parameters = Parameters::default();
        for written in self.written_parameters() {
            if written == "..." {
                parameters.open_ended = true;
            } else {
                parameters.required += usize::from(!written.ends_with('?'));
                parameters.names.push(written.trim_end_matches('?'));
            }
        }
        parameters
    }
}
