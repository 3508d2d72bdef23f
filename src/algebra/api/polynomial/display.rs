//! The text of a polynomial, which is valid input: `x^2*y - 3/2*x + 1`.

use super::Polynomial;
use crate::algebra::api::dispatch::{AnyPoly, with_domain, with_poly};
use crate::algebra::linalg::radix::Magnitudes;
use crate::algebra::monomial;
use crate::algebra::number::decimal::{push_magnitude, push_small};
use crate::algebra::sparse::Poly;
use crate::runtime::{Gather, Instructions};
use num_traits::Signed;
use std::fmt;

/// Text is handed on in pieces of about this size, since each call of a formatter is slow.
const PIECE: usize = 1 << 14;

/// `magnitude` appends a coefficient without its sign, which `negative` tells.
fn write_terms<E>(
    out: &mut fmt::Formatter<'_>,
    f: &Poly<E>,
    names: &[String],
    negative: impl Fn(usize) -> bool,
    mut magnitude: impl FnMut(&mut String, usize),
) -> fmt::Result {
    let mut text = String::new();
    for (term, exponents) in f.monomials().enumerate() {
        text.push_str(match (term, negative(term)) {
            (0, false) => "",
            (0, true) => "-",
            (_, false) => " + ",
            (_, true) => " - ",
        });
        let start = text.len();
        magnitude(&mut text, term);
        if &text[start..] == "1" && !monomial::is_one(exponents) {
            text.pop();
        }
        for variable in monomial::support(exponents) {
            if text.len() > start {
                text.push('*');
            }
            text.push_str(&names[variable]);
            if exponents[variable] > 1 {
                text.push('^');
                push_small(&mut text, exponents[variable]);
            }
        }
        if text.len() > PIECE {
            out.write_str(&text)?;
            text.clear();
        }
    }
    out.write_str(if f.is_zero() { "0" } else { &text })
}

/// Appends a numerator and denominator without the sign, as a factor of a product.
fn push_fraction(text: &mut String, [numerator, denominator]: &[Polynomial; 2]) {
    let numerator = match numerator.has_negative_lead() {
        true => with_domain!(&numerator.ring, |ring| numerator
            .ring
            .wrap(ring.field, ring.neg(numerator.view(ring.field)))),
        false => numerator.clone(),
    };
    *text += &if numerator.term_count() > 1 { format!("({numerator})") } else { numerator.to_string() };
    match denominator.to_string() {
        _ if denominator.is_one() => {}
        shown if shown.contains([' ', '*']) => *text += &format!("/({shown})"),
        shown => *text += &format!("/{shown}"),
    }
}

impl Polynomial {
    /// A constant whose denominator is a number, as a multiple in the symbols, and that number.
    pub(crate) fn in_symbols(&self) -> Option<[Self; 2]> {
        (self.is_constant() && !self.is_zero())
            .then(|| self.coefficient_as_fraction(0))?
            .filter(|parts| parts[1].is_constant())
    }

    fn has_negative_lead(&self) -> bool {
        self.coefficient(0).is_some_and(|lead| lead.is_negative())
    }
}

impl fmt::Display for Polynomial {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        if self.ring.is_local() {
            return self.as_shown().fmt(out);
        }
        let names = self.ring.names();
        match &*self.terms {
            AnyPoly::SmallPrime(f) if self.ring.coefficients().modulus.is_none() => {
                let a = f.coefficients();
                write_terms(
                    out,
                    f,
                    names,
                    |term| a[term] < 0,
                    |text, term| push_small(text, a[term].unsigned_abs()),
                )
            }
            AnyPoly::Rationals(f) => {
                let (a, mut magnitudes) =
                    (f.coefficients(), Magnitudes::new(f.coefficients(), Instructions::best()));
                write_terms(out, f, names, |term| a[term].is_negative(), |text, _| magnitudes.push_next(text))
            }
            AnyPoly::ExtensionField(_) if let Some([element, _]) = self.in_symbols() => element.fmt(out),
            other @ (AnyPoly::Fractions(_) | AnyPoly::ExtensionField(_)) => with_poly!(other, |f| {
                let parts: Vec<_> =
                    (0..f.len()).filter_map(|term| self.coefficient_as_fraction(term)).gather();
                write_terms(
                    out,
                    f,
                    names,
                    |term| parts[term][0].has_negative_lead(),
                    |text, term| push_fraction(text, &parts[term]),
                )
            }),
            other => with_poly!(other, |f| {
                let number = |term| self.coefficient(term).unwrap_or_default();
                write_terms(
                    out,
                    f,
                    names,
                    |term| number(term).is_negative(),
                    |text, term| push_magnitude(text, &number(term)),
                )
            }),
        }
    }
}

impl fmt::Debug for Polynomial {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(self, out)
    }
}
