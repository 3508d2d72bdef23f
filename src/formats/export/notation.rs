//! The text of a polynomial, in the notations that other systems read.

use crate::algebra::{Polynomial, push_magnitude};
use crate::runtime::Gather;
use num_bigint::BigInt;
use num_rational::BigRational;
use num_traits::{One, Signed};
use rustc_hash::FxHashMap;

/// Of running text.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Markup {
    Plain,
    Latex,
    Markdown,
}

/// Python reads no decimal integer of more than 4300 digits.
const PYTHON_DECIMAL_BITS: u64 = 14_000;
/// Some parsers recurse on each `+`, so a longer sum is written as a call.
const LONG_SUM: usize = 200;

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Style {
    Plain,
    Python,
    Latex,
    /// No spaces, and residues from 0 up.
    Msolve,
}

pub struct Notation {
    pub style: Style,
    /// The names that are written otherwise.
    pub names: FxHashMap<String, String>,
    /// What stands before and after the terms of a long sum.
    pub long_sum: Option<[&'static str; 2]>,
}

impl Notation {
    pub fn plain() -> Self {
        Self { style: Style::Plain, names: FxHashMap::default(), long_sum: None }
    }

    pub fn name<'a>(&'a self, name: &'a str) -> &'a str {
        self.names.get(name).map_or(name, String::as_str)
    }

    pub fn joined(&self, names: &[String], separator: &str) -> String {
        names.iter().map(|name| self.name(name)).gather::<Vec<_>>().join(separator)
    }

    fn digits(&self, n: &BigInt) -> String {
        if self.style == Style::Python && n.bits() > PYTHON_DECIMAL_BITS {
            return format!("{:#x}", n.magnitude());
        }
        let mut text = String::new();
        push_magnitude(&mut text, &n.clone().into());
        text
    }

    pub fn number(&self, q: &BigRational) -> String {
        let (sign, above) = (if q.is_negative() { "-" } else { "" }, self.digits(q.numer()));
        match self.style {
            _ if q.is_integer() => format!("{sign}{above}"),
            Style::Python => format!("{sign}Rational({above}, {})", self.digits(q.denom())),
            Style::Latex => format!("{sign}\\frac{{{above}}}{{{}}}", self.digits(q.denom())),
            Style::Plain | Style::Msolve => format!("{sign}{above}/{}", self.digits(q.denom())),
        }
    }

    /// A coefficient with parameters, as a factor. No division follows an exponent, which Singular
    /// would take for a fractional one.
    fn fraction(&self, [above, below]: [Polynomial; 2]) -> String {
        let (top, bottom) = (self.polynomial(&above), self.polynomial(&below));
        match (self.style, below.is_one()) {
            (_, true) if above.term_count() == 1 => top,
            (Style::Latex, true) => format!("\\left({top}\\right)"),
            (Style::Latex, false) => format!("\\frac{{{top}}}{{{bottom}}}"),
            (_, true) => format!("({top})"),
            (_, false) => format!("({top})/({bottom})"),
        }
    }

    /// A term, with a minus sign in front if it has one.
    fn term(&self, f: &Polynomial, index: usize) -> String {
        let modulus = || f.ring().coefficients().characteristic();
        let coefficient = match f.coefficient(index) {
            Some(q) if self.style == Style::Msolve && q.is_negative() && modulus().is_positive() => {
                self.number(&(q + modulus()))
            }
            Some(q) if q.abs().is_one() && f.exponents(index).iter().any(|&e| e > 0) => {
                self.number(&q).replace('1', "")
            }
            Some(q) => self.number(&q),
            None => f.coefficient_as_fraction(index).map_or_else(String::new, |parts| self.fraction(parts)),
        };
        let powers = f.ring().names().iter().zip(f.exponents(index)).filter(|(_, exponent)| **exponent > 0);
        powers.fold(coefficient, |text, (name, exponent)| {
            let (name, first) = (self.name(name), matches!(text.as_str(), "" | "-"));
            let times = if first {
                ""
            } else if self.style == Style::Latex {
                " "
            } else {
                "*"
            };
            match self.style {
                _ if *exponent == 1 => format!("{text}{times}{name}"),
                Style::Python => format!("{text}{times}{name}**{exponent}"),
                Style::Latex => format!("{text}{times}{name}^{{{exponent}}}"),
                Style::Plain | Style::Msolve => format!("{text}{times}{name}^{exponent}"),
            }
        })
    }

    pub fn polynomial(&self, f: &Polynomial) -> String {
        let f = &f.as_shown();
        let terms = (0..f.term_count()).map(|index| self.term(f, index));
        if let Some([open, close]) = self.long_sum.filter(|_| f.term_count() > LONG_SUM) {
            return format!("{open}{}{close}", terms.gather::<Vec<_>>().join(", "));
        }
        let [plus, minus] = if self.style == Style::Msolve { ["+", "-"] } else { [" + ", " - "] };
        let join = |sum: String, term: String| match term.strip_prefix('-') {
            Some(magnitude) => sum + minus + magnitude,
            None => sum + plus + &term,
        };
        terms.reduce(join).unwrap_or_else(|| "0".into())
    }
}
