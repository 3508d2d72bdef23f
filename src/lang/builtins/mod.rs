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

pub use call::{Call, Slots};

use super::values::sized_list::LIGHT;
use super::values::{BuiltinId, Value};
use crate::runtime::Gather;
use crate::syntax::Outcome;
use rustc_hash::FxHashMap;
use smallvec::SmallVec;
use std::sync::LazyLock;

/// How the time of a call depends on the size of its arguments. At the prompt, a call that may be long runs
/// where Ctrl-C can abandon it.
#[derive(Clone, Copy)]
pub enum Cost {
    Constant,
    /// Or nearly so.
    Linear,
    /// Small arguments can take long.
    Unbounded,
}

pub struct Builtin {
    /// Such as `degree(f, x?)`: `?` marks an optional parameter, and a last `...` any number more.
    pub signature: &'static str,
    #[cfg_attr(not(feature = "cli"), allow(dead_code))]
    pub help: &'static str,
    /// A line to run in [`EXAMPLE_RING`], and what it prints.
    #[cfg_attr(not(feature = "cli"), allow(dead_code))]
    pub example: (&'static str, &'static str),
    pub cost: Cost,
    pub run: fn(&mut Call<'_>) -> Outcome<Value>,
}

#[cfg(any(feature = "cli", test))]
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

pub fn named(name: &str) -> Option<BuiltinId> {
    static BY_NAME: LazyLock<FxHashMap<&str, BuiltinId>> = LazyLock::new(|| {
        all()
            .enumerate()
            .map(|(index, builtin)| (builtin.name(), BuiltinId { index, signature: builtin.signature }))
            .collect()
    });
    BY_NAME.get(name).copied()
}

pub fn get(id: BuiltinId) -> &'static Builtin {
    static BY_INDEX: LazyLock<Vec<&Builtin>> = LazyLock::new(|| all().gather());
    BY_INDEX[id.index]
}

pub fn find(name: &str) -> Option<&'static Builtin> {
    named(name).map(get)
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
        match self.cost {
            Cost::Constant => false,
            Cost::Linear => weight > LIGHT,
            Cost::Unbounded => true,
        }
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
