//! Systems in msolve's format, and fingerprints of bases.

use std::collections::HashMap;
use std::fs::File;
use std::io::{BufRead, BufReader};
use std::path::Path;

/// A system in msolve's format.
pub struct System {
    pub names: Vec<String>,
    pub characteristic: u64,
    pub generators: String,
}

impl System {
    pub fn parse(text: &str) -> Self {
        let mut parts = text.splitn(3, '\n').map(str::trim);
        let mut next = || parts.next().expect("a system has variables, a characteristic and polynomials");
        let names = next().split(',').map(|name| name.trim().to_owned()).collect();
        Self { names, characteristic: next().parse().expect("a characteristic"), generators: next().into() }
    }

    /// Declares the ring and the ideal `@i` for Singular, under names that no variable has.
    pub fn for_singular(&self, order: &str) -> String {
        let (p, names, generators) = (self.characteristic, self.names.join(","), &self.generators);
        format!(
            "ring @r = {p}, ({names}), {order}; short = 0; option(redSB); option(redTail);\nideal @i = {generators};\n"
        )
    }

    /// For each polynomial in the file, its number of terms and its value, made monic, at a fixed
    /// point modulo a prime. Sorted, so that the order of a basis does not matter.
    pub fn fingerprint(&self, path: &Path) -> String {
        let p = if self.characteristic == 0 { (1 << 61) - 1 } else { self.characteristic };
        let mul = |a: u64, b: u64| (u128::from(a) * u128::from(b) % u128::from(p)) as u64;
        let pow = |base: u64, exponent: u64| {
            let bits = (0..u64::BITS - exponent.leading_zeros()).rev();
            bits.fold(1, |power, bit| mul(mul(power, power), if exponent >> bit & 1 == 1 { base } else { 1 }))
        };
        let integer = |digits: &str| {
            digits.bytes().fold(0, |value, digit| (mul(value, 10) + u64::from(digit - b'0')) % p)
        };
        let point: HashMap<&str, u64> =
            self.names.iter().zip(1..).map(|(name, k)| (name.as_str(), pow(7919, k * k))).collect();
        let term = |text: &str| {
            let (mut coefficient, mut monomial) = (1, 1);
            for factor in text.trim_start_matches('-').split('*') {
                let (base, exponent) = factor.split_once('^').unwrap_or((factor, "1"));
                match (point.get(base), base.split_once('/')) {
                    (Some(&value), _) => {
                        monomial = mul(monomial, pow(value, exponent.parse().expect("an exponent")))
                    }
                    (None, Some((numerator, denominator))) => {
                        coefficient = mul(integer(numerator), pow(integer(denominator), p - 2))
                    }
                    (None, None) => coefficient = integer(base),
                }
            }
            (if text.starts_with('-') { (p - coefficient) % p } else { coefficient }, monomial)
        };
        let polynomial = |line: String| {
            let line = line.replace([' ', '[', ']', ',', ':'], "").replace('-', "+-");
            let terms: Vec<(u64, u64)> = line.split('+').filter(|text| !text.is_empty()).map(term).collect();
            let value =
                terms.iter().fold(0, |sum, &(coefficient, monomial)| (sum + mul(coefficient, monomial)) % p);
            (value != 0 || terms.len() > 1).then(|| (terms.len(), mul(value, pow(terms[0].0, p - 2))))
        };
        // A line at a time: the peak memory of this process is the least that a child can report.
        let lines =
            File::open(path).into_iter().flat_map(|file| BufReader::new(file).lines().map_while(Result::ok));
        let mut all: Vec<_> =
            lines.filter(|line| !line.starts_with(['#', '/'])).filter_map(polynomial).collect();
        all.sort_unstable();
        format!("{all:?}")
    }
}
