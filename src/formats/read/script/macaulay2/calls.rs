//! The functions of Macaulay2 that gbs runs.

use super::Script;
use super::expressions::{Value, listed};
use crate::algebra::{Number, Polynomial};
use crate::formats::read::lexer::DATA;
use crate::formats::read::parser::{FORMULAS, Form, Node};
use crate::formats::read::script::{Generators, not_understood};
use crate::formats::text::is_listed;
use crate::runtime::Gather;
use crate::syntax::{Diagnostic, Locate, Outcome, Span};
use std::rc::Rc;

impl Script<'_> {
    fn classic(&mut self, text: &Node<'_>) -> Outcome<Value> {
        let source = self.request.source.text.as_str();
        let tokens = DATA.tokens(source, Span::new(text.span.start + 1, text.span.end - 1).within(source));
        self.is_classic = true;
        let entries = self.values(&FORMULAS.list(&tokens)?);
        self.is_classic = false;
        Ok(Value::List(listed(entries?)?))
    }

    pub(super) fn call(&mut self, name: &str, argument: &Node<'_>, place: Span) -> Outcome<Value> {
        const KNOWN: &str = "ideal monomialIdeal matrix gb trim mingens groebnerBasis gens generators vars sum product \
            toList toSequence use ring frac GF toField sub substitute promote numgens localRing";
        if !is_listed(KNOWN, name) {
            return Err(not_understood(place));
        }
        let is_classic = name == "ideal"
            && matches!(argument.form, Form::Text(text) if text.len() + 2 == argument.span.range().len());
        let value = if is_classic { self.classic(argument)? } else { self.value(argument)? };
        let elements = |ideal: &Generators| {
            ideal.list.iter().map(|f| Value::Element(ideal.ring, f.clone())).gather::<Vec<_>>()
        };
        Ok(match (name, value) {
            ("ideal", value)
                if value.entries().len() == 1 || value.entries().iter().all(|item| !item.is_list()) =>
            {
                Value::Ideal(self.generators(value).at(argument.span)?)
            }
            ("monomialIdeal", value) => {
                let ideal = self.generators(value)?;
                let is_monomial = |f: &Polynomial| f.term_count() <= 1 && f.ring().coefficients().is_field();
                if !ideal.list.iter().all(is_monomial)
                    || !self.polynomial_ring(ideal.ring)?.relations.is_empty()
                {
                    return Err(Diagnostic::new("this takes leading monomials, which gbs does not run"));
                }
                Value::Ideal(ideal.loosened())
            }
            ("matrix", Value::List(rows))
                if rows.iter().all(|row| row.is_list() && row.entries().len() == rows[0].entries().len()) =>
            {
                let entries = self.generators(Value::List(Rc::clone(&rows)))?;
                Value::Matrix(if rows.len() == 1 { entries } else { entries.loosened() })
            }
            ("trim", Value::Ideal(ideal)) => Value::Ideal(ideal.loosened()),
            ("gb" | "mingens" | "groebnerBasis", Value::Ideal(ideal)) => Value::Matrix(ideal.loosened()),
            ("gens" | "generators", Value::Ideal(ideal) | Value::Matrix(ideal)) => Value::Matrix(ideal),
            ("gens" | "generators", Value::Ring(ring)) => Value::List(self.variables_of(ring)?.into()),
            ("vars", Value::Ring(ring)) => {
                Value::Matrix(self.generators(Value::List(self.variables_of(ring)?.into()))?)
            }
            ("vars", value) => self.standard_symbols(&value)?,
            ("numgens", Value::Ring(ring)) => {
                Value::Integer(Number::Small(self.variables_of(ring)?.len() as i64))
            }
            ("numgens", Value::Ideal(ideal)) => Value::Integer(Number::Small(ideal.exact()?.len() as i64)),
            ("sum", Value::List(items)) => self.sum(items.iter().map(|item| ("+", item.clone())).gather())?,
            ("product", Value::List(items)) => {
                items.iter().try_fold(Value::Integer(Number::Small(1)), |product, item| {
                    self.binary("*", product, item.clone())
                })?
            }
            ("toList", Value::List(items) | Value::Sequence(items)) => Value::List(items),
            ("toSequence", Value::List(items) | Value::Sequence(items)) => Value::Sequence(items),
            ("use", Value::Ring(ring)) => {
                self.use_ring(ring, place);
                Value::Ring(ring)
            }
            ("ring", value) if let Some(ring) = value.ring() => Value::Ring(ring),
            ("frac", Value::Ring(ring)) => Value::Ring(self.fraction_field(ring)?),
            ("GF" | "toField", Value::Ring(ring)) => self.extension_field(ring, place)?,
            ("localRing", Value::Sequence(ref pair))
                if let [Value::Ring(ring), Value::Ideal(prime)] = &pair[..] =>
            {
                self.local_ring(*ring, prime, place)?
            }
            ("GF", Value::Integer(size)) => self.galois_field(&size, place)?,
            ("sub" | "substitute" | "promote", Value::Sequence(ref pair))
                if let [moved, Value::Ring(ring)] = &pair[..] =>
            {
                let images = |source: usize, list: &[Polynomial]| match self.common_ring(source, *ring) {
                    Ok(common) if common == *ring => {
                        let source = Generators::new(source, list.to_vec(), true)?;
                        elements(&source).iter().map(|f| self.promoted(f, *ring)).gather()
                    }
                    _ => self.polynomial_ring(*ring)?.images(
                        self.polynomial_ring(source)?,
                        list,
                        self.context(),
                    ),
                };
                if let Value::Ideal(Generators { ring: source, are_exact: false, .. }) = moved
                    && let (Ok(source), Ok(target)) =
                        (self.polynomial_ring(*source), self.polynomial_ring(*ring))
                {
                    source.check_any_generators_serve(target)?;
                }
                match moved {
                    Value::Ideal(ideal) => Value::Ideal(Generators::new(
                        *ring,
                        images(ideal.ring, &ideal.list)?,
                        ideal.are_exact,
                    )?),
                    Value::Element(source, f) => {
                        Value::Element(*ring, images(*source, std::slice::from_ref(f))?.remove(0))
                    }
                    other => Value::Element(*ring, self.promoted(other, *ring)?),
                }
            }
            (_, value @ Value::Symbol(_)) => return Err(self.no_element(&value)),
            _ => return Err(not_understood(place)),
        })
    }
}
