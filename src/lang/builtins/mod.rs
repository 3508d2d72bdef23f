//! The built-in functions. One table a topic describes each; dispatch, argument errors, `:help`
//! and the reference page all come from it. They take arguments apart and hold no algorithms.

mod call;
mod dictionaries;
mod factors;
mod files;
mod general;
mod generators;
mod ideals;
mod invariants;
mod lists;
mod local;
mod matrices;
mod modules;
mod numbers;
mod polynomials;
mod rings;
mod solutions;
mod strings;
mod substitution;
mod teaching;

pub use call::{Call, Slots};

use super::values::sized_list::LIGHT;
use super::values::table::Table;
use super::values::{BuiltinId, Value};
use crate::runtime::Gather;
use crate::syntax::{Outcome, Symbol};
use rustc_hash::FxHashSet;
use smallvec::SmallVec;
use std::ops::Range;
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
    /// Such as `degree(f, x?)`: `?` marks an optional parameter, and `...` any number more. After that, only
    /// `key?` may follow.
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

pub static TOPICS: [(&str, &[Builtin]); 17] = [
    ("Ideals", ideals::TABLE),
    ("Dimension and Hilbert series", invariants::TABLE),
    ("Solutions", solutions::TABLE),
    ("Factors and components", factors::TABLE),
    ("Generators and ring maps", generators::TABLE),
    ("Modules and syzygies", modules::TABLE),
    ("Local rings", local::TABLE),
    ("Steps and pictures", teaching::TABLE),
    ("Files", files::TABLE),
    ("Polynomials", polynomials::TABLE),
    ("Matrices", matrices::TABLE),
    ("Rings", rings::TABLE),
    ("Lists", lists::TABLE),
    ("Dictionaries", dictionaries::TABLE),
    ("Strings", strings::TABLE),
    ("Numbers", numbers::TABLE),
    ("General", general::TABLE),
];

pub fn all() -> impl Iterator<Item = &'static Builtin> {
    TOPICS.iter().flat_map(|(_, table)| *table)
}

#[inline]
pub fn named(name: &(impl Symbol + ?Sized)) -> Option<BuiltinId> {
    static BY_NAME: LazyLock<Table<BuiltinId>> = LazyLock::new(|| {
        let mut table = Table::default();
        for (index, builtin) in all().enumerate() {
            table.insert(builtin.name(), BuiltinId { index, signature: &builtin.signature });
        }
        table
    });
    BY_NAME.get(name).copied()
}

/// These names are calls even where they hold a number or a variable. No later one may take that from a script.
pub fn is_from_first_release(name: &str) -> bool {
    const NAMES: &str = "ideal gens groebner is_groebner is_proved reduce member congruent radical_member quotient saturate \
        saturation_index intersect eliminate dim degree hilbert affine_hilbert basis multiplication_table triangulate gcd lcm \
        resultant factor radical minimal_primes primary_decomposition is_prime solve real_solutions parametrization \
        minimal_generators gjunter short_generators homogenize relations contract module syzygies lift resolution betti steps \
        staircase plot read write export terms coefficients lead_term lead_monomial lead_coefficient is_homogeneous diff subs \
        spoly divide jacobian det minors transpose matrix_product GF Zmod weights block matrix_order vars ring_of extend len \
        sum product min max sort reverse all any contains print str number assert error exit abs binomial random seed";
    static TABLE: LazyLock<FxHashSet<&str>> = LazyLock::new(|| NAMES.split(' ').collect());
    TABLE.contains(name)
}

#[inline]
pub fn parameters(index: usize) -> &'static Parameters {
    static BY_INDEX: LazyLock<Vec<Parameters>> = LazyLock::new(|| all().map(Builtin::parameters).gather());
    &BY_INDEX[index]
}

#[inline]
pub fn get(index: usize) -> &'static Builtin {
    static BY_INDEX: LazyLock<Vec<&Builtin>> = LazyLock::new(|| all().gather());
    BY_INDEX[index]
}

pub fn find(name: &str) -> Option<&'static Builtin> {
    named(name).map(|id| get(id.index))
}

#[derive(Default)]
pub struct Parameters {
    pub function: &'static str,
    pub names: SmallVec<[&'static str; 4]>,
    pub required: usize,
    pub open_ended: bool,
    pub has_key: bool,
    /// With so many unnamed arguments, a call only has to evaluate them.
    pub direct_counts: Range<usize>,
}

impl Parameters {
    pub fn starts_with_ideal(&self) -> bool {
        self.function == "ideal" || self.names.first() == Some(&"I")
    }
}

impl Builtin {
    pub fn name(&self) -> &'static str {
        self.signature.split('(').next().unwrap_or(self.signature)
    }

    /// Whether a call with arguments of this weight may take a while.
    pub fn is_heavy(&self, weight: impl FnOnce() -> usize) -> bool {
        match self.cost {
            Cost::Constant => false,
            Cost::Linear => weight() > LIGHT,
            Cost::Unbounded => true,
        }
    }

    pub fn written_parameters(&self) -> impl Iterator<Item = &'static str> {
        self.signature[self.name().len() + 1..self.signature.len() - 1].split(',').map(str::trim_start)
    }

    fn parameters(&self) -> Parameters {
        let mut parameters = Parameters { function: self.name(), ..Parameters::default() };
        for written in self.written_parameters().filter(|written| !written.is_empty()) {
            parameters.has_key |= written == "key?";
            if written == "..." {
                parameters.open_ended = true;
            } else if !parameters.open_ended {
                parameters.required += usize::from(!written.ends_with('?'));
                parameters.names.push(written.trim_end_matches('?'));
            }
        }
        if !parameters.starts_with_ideal() && !matches!(parameters.function, "assert" | "try" | "subs") {
            let before_key = parameters.names.iter().take_while(|name| **name != "key").count();
            parameters.direct_counts =
                parameters.required..if parameters.open_ended { usize::MAX } else { before_key + 1 };
        }
        parameters
    }
}
