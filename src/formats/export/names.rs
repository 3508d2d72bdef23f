//! Names for a system that reserves some and cannot spell others.

use rustc_hash::{FxHashMap, FxHashSet};

/// From α to ω, with the final sigma before the other.
pub const GREEK: [&str; 25] = [
    "alpha", "beta", "gamma", "delta", "epsilon", "zeta", "eta", "theta", "iota", "kappa", "lambda", "mu",
    "nu", "xi", "omicron", "pi", "rho", "varsigma", "sigma", "tau", "upsilon", "phi", "chi", "psi", "omega",
];

/// The name of a Greek letter, with a capital for a capital.
pub fn greek_name(letter: char) -> Option<String> {
    let capital = |name: &str| name[..1].to_uppercase() + &name[1..];
    match letter {
        'µ' => Some("mu".into()),
        'α'..='ω' => Some(GREEK[letter as usize - 'α' as usize].into()),
        'Α'..='Ω' => Some(capital(GREEK[letter as usize - 'Α' as usize])),
        _ => None,
    }
}

/// The Greek letter with this name.
pub fn greek_letter(name: &str) -> Option<char> {
    ('α'..='ω')
        .chain(('Α'..='Ω').filter(|letter| letter.is_alphabetic()))
        .find(|&letter| greek_name(letter).is_some_and(|own| own == name))
}

/// The name in ASCII letters, digits and underscores, starting with a letter.
pub fn in_ascii(name: &str) -> String {
    let spelt = |character: char| match character {
        _ if character.is_ascii_alphanumeric() || character == '_' => character.into(),
        _ => greek_name(character).unwrap_or_else(|| format!("u{:x}", character as u32)),
    };
    let spelt: String = name.chars().map(spelt).collect();
    if spelt.starts_with(|c: char| c.is_ascii_alphabetic()) { spelt } else { format!("v{spelt}") }
}

/// Hands out distinct names that a system accepts.
pub struct Names {
    is_reserved: fn(&str) -> bool,
    taken: FxHashSet<String>,
}

impl Names {
    pub fn new(is_reserved: fn(&str) -> bool) -> Self {
        Self { is_reserved, taken: FxHashSet::default() }
    }

    /// The name itself, or else the first with a number after it that is free.
    pub fn fresh(&mut self, wanted: &str) -> String {
        let mut candidate = wanted.to_owned();
        for number in 0usize.. {
            if !(self.is_reserved)(&candidate) && self.taken.insert(candidate.clone()) {
                break;
            }
            candidate = format!("{wanted}{number}");
        }
        candidate
    }

    /// New names for those that need one. The others have the first claim to theirs.
    pub fn assign(&mut self, names: &[String], spell: impl Fn(&str) -> String) -> FxHashMap<String, String> {
        let (kept, changed): (Vec<&String>, Vec<&String>) =
            names.iter().partition(|name| spell(name) == **name && !(self.is_reserved)(name));
        self.taken.extend(kept.into_iter().cloned());
        changed.into_iter().map(|name| (name.clone(), self.fresh(&spell(name)))).collect()
    }
}
