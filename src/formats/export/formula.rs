//! Results as a person would write them, for a terminal and for LaTeX.

use super::ExportValue;
use super::notation::{Notation, Style};
use crate::algebra::{Number, Polynomial};
use crate::runtime::Gather;

pub enum Formula {
    /// Of numbers or polynomials.
    Product { unit: Box<ExportValue>, powers: Vec<(ExportValue, i64)> },
    /// The sum of the terms, over (1 - t)^dimension.
    Series { terms: Vec<Polynomial>, dimension: i64, degree: Number, polynomial: Polynomial },
    /// The sum of the terms, over the product of 1 less each power.
    GradedSeries { terms: Vec<Polynomial>, powers: Vec<Polynomial>, dimension: i64, degree: Number },
}

fn scalar(value: &ExportValue, latex: bool) -> String {
    match value {
        ExportValue::Polynomial(f) if latex => Notation::latex(f.ring()).polynomial(f),
        ExportValue::Polynomial(f) => f.to_string(),
        ExportValue::Number(number) if latex => {
            Notation { style: Style::Latex, ..Notation::plain() }.number(&number.rational())
        }
        ExportValue::Number(number) => number.to_string(),
        _ => unreachable!("factors are numbers and polynomials"),
    }
}

fn raised(base: String, exponent: i64, latex: bool) -> String {
    match (exponent, latex) {
        (1, _) => base,
        (_, true) => format!("{base}^{{{exponent}}}"),
        (_, false) => format!("{base}^{exponent}"),
    }
}

fn product(unit: &ExportValue, powers: &[(ExportValue, i64)], latex: bool) -> String {
    let is_alone = |exponent| powers.len() == 1 && exponent == 1 && scalar(unit, false) == "1";
    let power = |(base, exponent): &(ExportValue, i64)| {
        let is_atom =
            is_alone(*exponent) || scalar(base, false).chars().all(|c| c.is_alphanumeric() || c == '_');
        let text = scalar(base, latex);
        raised(if is_atom { text } else { format!("({text})") }, *exponent, latex)
    };
    let has_numbers = powers.iter().any(|(base, _)| {
        scalar(base, false).starts_with(|c: char| c.is_ascii_digit())
            && !matches!(base, ExportValue::Polynomial(f) if !f.is_constant())
    });
    let times = match latex {
        true if has_numbers => " \\cdot ",
        true => " \\, ",
        false => " * ",
    };
    let (factors, text) = (powers.iter().map(power).gather::<Vec<_>>().join(times), scalar(unit, latex));
    match scalar(unit, false).as_str() {
        _ if powers.is_empty() => text,
        "1" => factors,
        "-1" => format!("-{factors}"),
        plain if plain.contains(' ') => format!("({text}){times}{factors}"),
        _ => format!("{text}{times}{factors}"),
    }
}

impl Formula {
    fn written(&self, latex: bool) -> String {
        let polynomial = |f: &Polynomial| scalar(&ExportValue::Polynomial(f.clone()), latex);
        let sum = |terms: &[Polynomial]| {
            terms.iter().map(polynomial).gather::<Vec<_>>().join(" + ").replace("+ -", "- ")
        };
        match self {
            Self::GradedSeries { terms, powers, dimension, degree } => {
                let factor = |same: &[Polynomial]| {
                    raised(format!("(1 - {})", polynomial(&same[0])), same.len() as i64, latex)
                };
                let below: String = powers.chunk_by(|a, b| a == b).map(factor).collect();
                let above = if terms.is_empty() { "0".into() } else { sum(terms) };
                match latex {
                    true => format!(
                        "\\frac{{{above}}}{{{below}}},\\quad \\dim = {dimension},\\; \\deg = {degree}"
                    ),
                    false => format!("({above}) / ({below})\ndim: {dimension}, degree: {degree}"),
                }
            }
            Self::Product { unit, powers } => product(unit, powers, latex),
            Self::Series { terms, dimension, degree, polynomial: eventual } => {
                let numerator = sum(terms);
                let denominator = if *dimension == 1 && latex {
                    "1 - t".into()
                } else {
                    raised("(1 - t)".into(), *dimension, latex)
                };
                let eventual = polynomial(eventual);
                let series = match (dimension, latex) {
                    (..=0, _) => numerator,
                    (_, true) => format!("\\frac{{{numerator}}}{{{denominator}}}"),
                    _ if terms.len() == 1 => format!("{numerator} / {denominator}"),
                    _ => format!("({numerator}) / {denominator}"),
                };
                match latex {
                    true => format!(
                        "{series},\\quad \\dim = {dimension},\\; \\deg = {degree},\\; P(t) = {eventual}"
                    ),
                    false => format!("{series}\ndim: {dimension}, degree: {degree}, polynomial: {eventual}"),
                }
            }
        }
    }

    pub fn text(&self) -> String {
        self.written(false)
    }

    pub fn latex(&self) -> String {
        self.written(true)
    }
}
