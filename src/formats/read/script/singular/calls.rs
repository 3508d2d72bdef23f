//! The functions of Singular that gbs runs.

use super::Script;
use super::expressions::Value;
use crate::algebra::Ideal;
use crate::formats::read::parser::Node;
use crate::formats::read::polynomial::exponent;
use crate::formats::read::script::{Generators, not_understood};
use crate::runtime::Gather;
use crate::syntax::Outcome;

/// Their result generates the same ideal as their only argument.
const SAME_IDEAL: [&str; 7] = ["std", "groebner", "slimgb", "sba", "modStd", "stdfglm", "interred"];

impl<'t> Script<'t> {
    /// A call, an entry of an ideal, or names with indices.
    pub(super) fn applied(&self, node: &Node<'t>) -> Outcome<Vec<Value>> {
        if let Some((whole, '[', [index])) = node.application() {
            let Value::Ideal(ideal) = self.value(whole)? else { return Err(not_understood(node.span)) };
            let entry = |at: i64| {
                let found = usize::try_from(at - 1).ok().and_then(|at| ideal.list.get(at)).cloned();
                found.map(Value::Poly).ok_or_else(|| index.diagnostic("this index is out of range"))
            };
            return ideal
                .exact()
                .and_then(|_| self.integers(std::slice::from_ref(index))?.into_iter().map(entry).gather());
        }
        let is_shadowed = |name: &str| self.binding(name).is_some() || self.procedures.contains_key(name);
        if let Some((name, '(', arguments)) = node.call()
            && !is_shadowed(name)
            && let Some(value) = self.call(name, arguments)?
        {
            return Ok(vec![value]);
        }
        let symbols = self.symbols(node).map_err(|_| not_understood(node.span))?;
        symbols.iter().map(|symbol| self.named(&symbol.spelling)).gather()
    }

    fn call(&self, name: &str, arguments: &[Node<'t>]) -> Outcome<Option<Value>> {
        let ideal = || self.ideal(self.values(arguments)?);
        Ok(Some(match (name, arguments) {
            ("ideal" | "poly" | "number" | "int" | "bigint" | "intvec", [_, ..]) => {
                self.converted(self.values(arguments)?, name)?
            }
            ("intmat", [entries, rows, columns]) => {
                self.intmat(std::slice::from_ref(entries), [rows, columns])?
            }
            (_, [sole]) if SAME_IDEAL.contains(&name) => {
                self.degree_bound.clone().map_or(Ok(()), Err)?;
                Value::Ideal(self.ideal(vec![self.value(sole)?])?.loosened())
            }
            ("size" | "ncols", [sole])
                if matches!(self.value(sole)?, Value::Ideal(_)) && self.ring()?.relations.is_empty() =>
            {
                Value::Int(ideal()?.exact()?.iter().filter(|f| name == "ncols" || !f.is_zero()).count() as i32)
            }
            ("nvars", [sole]) if let Value::Ring(index) = self.value(sole)? => {
                Value::Int(self.rings[index].ring.clone()?.variables().count() as i32)
            }
            ("var", [index]) => {
                let found = self.ring()?.variables().nth((self.integer(index)? - 1) as usize);
                Value::Poly(found.cloned().ok_or_else(|| index.diagnostic("this index is out of range"))?)
            }
            ("maxideal", [degree]) => {
                let (variables, degree) = (
                    self.ring()?.variables().cloned().map(Value::Poly),
                    exponent(Some(self.integer(degree)?))?,
                );
                let power = |ideal: Ideal| Ok(ideal.pow(degree, self.context())?);
                Value::Ideal(self.ideal(variables.gather())?.after(
                    &self.ring()?.ring,
                    self.context(),
                    power,
                )?)
            }
            ("imap" | "fetch", [source, held])
                if let (Value::Ring(index), Some(held)) = (self.value(source)?, held.name()) =>
            {
                return self.fetched(index, held, name == "fetch");
            }
            _ => return Ok(None),
        }))
    }

    /// A value of another ring. `fetch` goes by position, which is by name where the names agree.
    fn fetched(&self, index: usize, name: &str, by_position: bool) -> Outcome<Option<Value>> {
        let (source, target) = (self.rings[index].ring.clone()?, self.ring()?);
        if by_position && !target.ring.names().starts_with(source.ring.names()) {
            return Ok(None);
        }
        Ok(match self.rings[index].names.get(name).map(|binding| binding.value.clone()).transpose()? {
            Some(Value::Poly(f)) => target.images(&source, &[f], self.context())?.pop().map(Value::Poly),
            Some(Value::Ideal(ideal)) => {
                if !ideal.are_exact {
                    source.check_any_generators_serve(target)?;
                }
                let images = target.images(&source, &ideal.list, self.context())?;
                Some(Value::Ideal(Generators::new(self.current_index()?, images, ideal.are_exact)?))
            }
            _ => None,
        })
    }
}
