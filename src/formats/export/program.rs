//! A value as a program: the declaration of its ring, and an assignment.

use super::ExportValue;
use super::names::{Names, in_ascii};
use super::notation::{Notation, Style};
use crate::algebra::{Degree, Ideal, Polynomial, Ring};
use crate::formats::text::is_listed;
use crate::runtime::{Context, Gather, SharedSort};
use crate::syntax::{Diagnostic, Outcome};

pub const PYTHON_IMPORTS: &str = "from sympy import Add, GF, QQ, Rational, ZZ, symbols";

/// What a system's programs have in their own way.
pub struct Language {
    pub title: &'static str,
    pub comment: &'static str,
    pub style: Style,
    pub long_sum: Option<[&'static str; 2]>,
    /// A name as the system can spell it, given all names of the ring.
    pub spell: fn(&str, &[String]) -> String,
    pub is_reserved: fn(&str) -> bool,
    /// The lines that declare the ring as `Program::ring_name`.
    pub ring: fn(&mut Program<'_>, &Ring) -> Outcome<String>,
    pub expression: fn(&Program<'_>, &ExportValue) -> Outcome<String>,
    /// From the expressions of the entries, by rows; there is at least one.
    pub matrix: fn(&Program<'_>, &[Vec<String>]) -> String,
    /// From the value, its name and its expression.
    pub assignment: fn(&ExportValue, &str, &str) -> String,
}

pub struct Program<'a> {
    exported: &'a ExportValue,
    language: &'static Language,
    pub context: &'a Context,
    pub ring: Option<&'a Ring>,
    pub notation: Notation,
    pub names: Names,
    pub ring_name: String,
}

fn common_ring<'a>(items: &mut dyn Iterator<Item = &'a ExportValue>) -> Outcome<Option<&'a Ring>> {
    let rings: Vec<&Ring> = items.filter_map(|item| ring_of(item).transpose()).gather::<Outcome<_>>()?;
    rings.iter().try_for_each(|ring| rings[0].require_same(ring))?;
    Ok(rings.first().copied())
}

/// The one ring of all that is in a value.
pub fn ring_of(exported: &ExportValue) -> Outcome<Option<&Ring>> {
    Ok(Some(match exported {
        ExportValue::Polynomial(f) => f.ring(),
        ExportValue::Ideal(ideal) => ideal.ring(),
        ExportValue::Module(module) => module.ring(),
        ExportValue::Ring(ring) => ring,
        ExportValue::List(items) | ExportValue::Vector(items) => return common_ring(&mut items.iter()),
        ExportValue::Matrix(rows) => return common_ring(&mut rows.iter().flatten()),
        ExportValue::Dict(pairs) => return common_ring(&mut pairs.iter().flatten()),
        _ => return Ok(None),
    }))
}

impl ExportValue {
    pub fn has_matrix(&self) -> bool {
        match self {
            Self::List(items) => items.iter().any(Self::has_matrix),
            other => matches!(other, Self::Matrix(_) | Self::Vector(_)),
        }
    }

    /// Whether this is a list of polynomials, perhaps with numbers among them.
    pub fn is_vector(&self) -> bool {
        matches!(self, Self::List(items) if items.iter().any(|item| matches!(item, Self::Polynomial(_)))
            && items.iter().all(|item| matches!(item, Self::Polynomial(_) | Self::Number(_))))
    }
}

impl<'a> Program<'a> {
    pub fn new(
        exported: &'a ExportValue,
        language: &'static Language,
        context: &'a Context,
    ) -> Outcome<Self> {
        let (ring, mut names) = (ring_of(exported)?, Names::new(language.is_reserved));
        let all = ring.map_or(Vec::new(), |ring| [ring.names(), ring.coefficients().symbols()].concat());
        let renamed = names.assign(&all, |name| (language.spell)(name, &all));
        let notation = Notation { style: language.style, names: renamed, long_sum: language.long_sum };
        Ok(Self { exported, language, context, ring, notation, ring_name: names.fresh("R"), names })
    }

    pub fn polynomial(&self, f: &Polynomial) -> Outcome<String> {
        self.context.check()?;
        Ok(self.notation.polynomial(f))
    }

    pub fn expression(&self, exported: &ExportValue) -> Outcome<String> {
        match exported {
            ExportValue::Matrix(rows) if rows.first().is_some_and(|row| !row.is_empty()) => {
                let row = |row: &Vec<ExportValue>| row.iter().map(|entry| self.expression(entry)).gather();
                Ok((self.language.matrix)(self, &rows.iter().map(row).gather::<Outcome<Vec<_>>>()?))
            }
            ExportValue::Vector(entries) if std::ptr::eq(self.language, &GBS) => Ok(format!("vector([{}])", self.entries(entries)?)),
            ExportValue::Vector(entries) if !entries.is_empty() => {
                let column = entries.iter().map(|entry| Ok(vec![self.expression(entry)?]));
                Ok((self.language.matrix)(self, &column.gather::<Outcome<Vec<_>>>()?))
            }
            ExportValue::Number(_)
            | ExportValue::List(_)
            | ExportValue::Polynomial(_)
            | ExportValue::Ideal(_)
            | ExportValue::Module(_) => (self.language.expression)(self, exported),
            _ => Err(Diagnostic::new(format!("this value has no form in {}", self.language.title)).hint(
                "rings, ideals, modules, matrices, polynomials, numbers and lists have; JSON and LaTeX take any value",
            )),
        }
    }

    /// The expression of a number or a polynomial.
    pub fn scalar(&self, exported: &ExportValue) -> Outcome<String> {
        match exported {
            ExportValue::Number(number) => Ok(self.notation.number(&number.rational())),
            ExportValue::Polynomial(f) => self.polynomial(f),
            other => self.expression(other),
        }
    }

    /// The expressions, with commas between them: on one line if they are short.
    pub fn entries(&self, items: &[ExportValue]) -> Outcome<String> {
        let texts = items.iter().map(|item| self.expression(item)).gather::<Outcome<Vec<_>>>()?;
        Ok(texts.join(if texts.iter().map(String::len).sum::<usize>() > 60 { ",\n  " } else { ", " }))
    }

    pub fn generators(&self, generators: &[Polynomial]) -> Outcome<String> {
        self.entries(&generators.iter().cloned().map(ExportValue::Polynomial).gather::<Vec<_>>())
    }

    pub fn text(mut self) -> Outcome<String> {
        let mut renamed: Vec<String> =
            self.notation.names.iter().map(|(old, new)| format!("{new} for {old}")).gather();
        renamed.order_by(Ord::cmp);
        let mut lines = Vec::new();
        lines.extend(
            (!renamed.is_empty())
                .then(|| format!("{} renamed: {}", self.language.comment, renamed.join(", "))),
        );
        if self.language.style == Style::Python {
            lines.push(PYTHON_IMPORTS.into());
            lines.extend(self.exported.has_matrix().then(|| "import sympy".into()));
        }
        if self.ring.is_none() && self.language.title == "Singular" && self.exported.has_matrix() {
            return Err(
                Diagnostic::new("Singular has matrices only in a ring").hint("R(A) moves A into the ring R")
            );
        }
        if let Some(ring) = self.ring {
            lines.push((self.language.ring)(&mut self, ring)?);
        }
        let name = match self.exported {
            ExportValue::Ring(_) => return Ok(lines.join("\n")),
            ExportValue::Ideal(_) => "I",
            ExportValue::Module(_) => "N",
            ExportValue::List(_) => "L",
            ExportValue::Matrix(_) | ExportValue::Vector(_) => "A",
            _ => "f",
        };
        let name = self.names.fresh(name);
        lines.push((self.language.assignment)(self.exported, &name, &self.expression(self.exported)?));
        Ok(lines.join("\n"))
    }
}

pub fn ascii(name: &str, _: &[String]) -> String {
    in_ascii(name)
}

pub fn equation(_: &ExportValue, name: &str, expression: &str) -> String {
    format!("{name} = {expression}")
}

pub static GBS: Language = Language {
    title: "a script",
    comment: "#",
    style: Style::Plain,
    long_sum: None,
    spell: |name, _| name.into(),
    is_reserved: |name| {
        is_listed("fn if else for in while break continue return and or not true false module", name)
    },
    ring: |program, ring| {
        let (notation, parameters) = (&program.notation, ring.coefficients().parameters());
        let field = match (ring.coefficients().to_string(), parameters) {
            _ if let Some(own) = ring.coefficients().defining_ring() => format!(
                "({}[{}] / <{}>)",
                own.coefficients(),
                notation.joined(own.names(), ", "),
                program.generators(own.relations())?
            ),
            (text, []) => text,
            (text, _) => format!(
                "{}({})",
                text.rsplit_once('(').map_or("", |(base, _)| base),
                notation.joined(parameters, ", ")
            ),
        };
        let relations = match ring.relations() {
            [] => String::new(),
            relations => format!(" / <{}>", program.generators(relations)?),
        };
        let mut ambient = format!("{field}[{}]", notation.joined(ring.names(), ", "));
        if let Some(point) = ring.point() {
            ambient = format!("localize({ambient}, [{}])", program.generators(point)?);
        }
        let degrees = ring.declared_degrees().map(|own| format!(" degrees {own}")).unwrap_or_default();
        Ok(format!("ring {} = {ambient}{relations} order {}{degrees}", program.ring_name, ring.order()))
    },
    expression: |program, exported| match exported {
        ExportValue::Ideal(ideal) => Ok(format!("<{}>", program.generators(ideal.generators())?)),
        ExportValue::List(items) => Ok(format!("[{}]", program.entries(items)?)),
        ExportValue::Module(module) => {
            let mut vectors = module.generators();
            vectors.extend(vectors.is_empty().then(|| vec![module.ring().zero(); module.rank()]));
            let degrees = module
                .declared_shifts()
                .map(|own| format!(", degrees: {}", Degree::listed(own)))
                .unwrap_or_default();
            Ok(format!(
                "module([{}]{degrees})",
                program.entries(&vectors.iter().map(|v| ExportValue::polynomials(v)).gather::<Vec<_>>())?
            ))
        }
        ExportValue::Polynomial(f) if f.is_constant() => {
            Ok(format!("{}({})", program.ring_name, program.polynomial(f)?))
        }
        other => program.scalar(other),
    },
    matrix: |_, rows| format!("matrix({})", nested(rows, ["[", "]"])),
    assignment: equation,
};

/// Singular and Macaulay2 cancel fractions with a library that ends the process at a larger prime.
pub fn check_parameters(ring: &Ring, system: &str) -> Outcome<()> {
    let field = ring.coefficients();
    if !field.symbols().is_empty() && field.characteristic().bits() > 29 {
        return Err(Diagnostic::new(format!(
            "{system} has parameters and extensions only over primes below 2^29"
        )));
    }
    Ok(())
}

const MSOLVE_DEGREES: u64 = 1 << 16;

/// The format has no comments, so it does not tell what was renamed. The variables keep their places.
pub fn msolve(exported: &ExportValue, context: &Context) -> Outcome<String> {
    let no_system = || Diagnostic::new("msolve's format holds an ideal, or a list of polynomials");
    let ring = ring_of(exported)?.ok_or_else(no_system)?;
    ring.require_global("msolve")?;
    let entry = |item: &ExportValue| match item {
        ExportValue::Polynomial(f) => Ok(f.clone()),
        ExportValue::Number(number) => Ok(ring.constant(&number.rational())?),
        _ => Err(no_system()),
    };
    let generators = match exported {
        ExportValue::Ideal(ideal) => ideal.generators().to_vec(),
        ExportValue::List(items) => items.iter().map(entry).gather::<Outcome<_>>()?,
        other => vec![entry(other)?],
    };
    let (coefficients, characteristic) = (ring.coefficients(), ring.coefficients().characteristic());
    if !coefficients.is_field() || !coefficients.symbols().is_empty() || characteristic.bits() > 31 {
        return Err(Diagnostic::new(format!(
            "msolve works over QQ and GF(p) for p < 2^31, and not over {coefficients}"
        )));
    }
    let names = Names::new(|_| false).assign(ring.names(), in_ascii);
    let notation = Notation { style: Style::Msolve, names, long_sum: None };
    let ideal = Ideal::new(ring, &generators, context)?;
    if let Some(degree @ MSOLVE_DEGREES..) =
        ideal.generators().iter().chain(ring.relations()).filter_map(Polynomial::degree).max()
    {
        return Err(Diagnostic::new(format!(
            "msolve keeps exponents and degrees in 16 bits, and would misread the degree {degree}"
        )));
    }
    let lines = ideal
        .generators()
        .iter()
        .chain(ring.relations())
        .map(|f| Ok(context.check().map(|()| notation.polynomial(f))?));
    let lines = lines.gather::<Outcome<Vec<_>>>()?;
    let body = if lines.is_empty() { "0".into() } else { lines.join(",\n") };
    Ok(format!("{}\n{characteristic}\n{body}", notation.joined(ring.names(), ",")))
}

pub fn nested(rows: &[Vec<String>], [open, close]: [&str; 2]) -> String {
    format!("{open}{}{close}", listed(rows.iter().map(|row| format!("{open}{}{close}", row.join(", ")))))
}

pub fn listed<T: ToString>(items: impl IntoIterator<Item = T>) -> String {
    items.into_iter().map(|item| item.to_string()).gather::<Vec<_>>().join(", ")
}

/// The minimal polynomial of an extension, for a system whose extensions have one generator.
pub fn minimal_polynomial(program: &Program<'_>, ring: &Ring) -> Outcome<Option<String>> {
    match ring.coefficients().defining_ring() {
        None => Ok(None),
        Some(own) if own.names().len() == 1 => program.generators(own.relations()).map(Some),
        Some(_) => Err(Diagnostic::new(format!(
            "an extension has one generator in {}, and {} has several",
            program.language.title,
            ring.coefficients()
        ))
        .hint("export it for Macaulay2 or Magma")),
    }
}
