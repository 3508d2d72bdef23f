//! Macaulay2's monomial orders.

use super::Script;
use super::expressions::Value;
use crate::algebra::MAX_VARIABLES;
use crate::formats::read::parser::{Form, Node};
use crate::formats::read::script::orders::{Block, RingOrder, order_of};
use crate::runtime::Gather;
use crate::syntax::{Locate, Outcome};

/// The entries of a list, with those of each sequence in it.
pub(super) fn spliced(list: &Value) -> impl Iterator<Item = &Value> {
    list.entries()
        .iter()
        .flat_map(|item| if let Value::Sequence(items) = item { items } else { std::slice::from_ref(item) })
}

impl Script<'_> {
    pub(super) fn integers(&mut self, node: &Node<'_>) -> Outcome<Vec<i64>> {
        spliced(&self.value(node)?).map(Value::small).gather::<Outcome<_>>().at(node.span)
    }

    /// The variables that the blocks leave go by grevlex. `degrees` weigh its degree.
    pub(super) fn order(
        &mut self,
        mut blocks: Vec<Block>,
        node: Option<&Node<'_>>,
        (degrees, is_weighted): (&[i64], bool),
    ) -> Outcome<RingOrder> {
        let taken = |blocks: &[Block]| blocks.iter().map(Block::size).sum::<usize>().min(degrees.len());
        let grevlex = |start: usize, size: usize| match degrees.get(start..start + size) {
            Some(own) if own.iter().any(|&degree| degree != 1) => Block::WeightedRevlex(own.to_vec()),
            _ => Block::Grevlex(size),
        };
        let node = node.map(|node| match &node.form {
            Form::Apply(head, sizes) if head.name() == Some("ProductOrder") => sizes,
            _ => node,
        });
        let entries = match node.map(|node| &node.form) {
            Some(Form::Brackets('{', entries)) => entries,
            _ => node.map_or(&[][..], std::slice::from_ref),
        };
        for entry in entries {
            let (name, argument) = match (&entry.form, entry.option()) {
                (_, Some((name, argument))) => (name, Some(argument)),
                (Form::Apply(head, size), _) if head.name() == Some("Eliminate") => {
                    ("Eliminate", Some(&**size))
                }
                (Form::Name(name), _) if !self.names.contains_key(*name) => (*name, None),
                _ => ("GRevLex", Some(entry)),
            };
            let start = taken(&blocks);
            let mut size = || {
                let size =
                    argument.map_or(Ok((degrees.len() - start) as i64), |size| self.value(size)?.small())?;
                usize::try_from(size)
                    .ok()
                    .filter(|size| (1..=MAX_VARIABLES).contains(size))
                    .ok_or_else(|| entry.diagnostic("expected a number of variables"))
            };
            blocks.push(match (name, argument) {
                ("Position" | "MonomialSize", _) => continue,
                ("GRevLex", Some(list @ Node { form: Form::Brackets('{', _), .. })) => {
                    match self.integers(list)? {
                        ones if is_weighted && ones.iter().all(|&weight| weight == 1) => {
                            Block::Grevlex(ones.len())
                        }
                        weights => Block::WeightedRevlex(weights),
                    }
                }
                ("GRevLex", _) => grevlex(start, size()?),
                ("Lex", _) => Block::Lex(size()?),
                ("RevLex", _) => Block::Local(Block::Lex(size()?).into()),
                ("GLex", _) => Block::Grlex(size()?),
                ("Eliminate", Some(_)) => Block::Row(vec![1; size()?]),
                ("Weights", Some(list)) => Block::Row(self.integers(list)?),
                _ => {
                    return Err(entry
                        .diagnostic("gbs has no such order")
                        .hint("it reads GRevLex, Lex, GLex, RevLex, Eliminate, Weights, and lists of them"));
                }
            });
        }
        let start = taken(&blocks);
        blocks.extend((start < degrees.len()).then(|| grevlex(start, degrees.len() - start)));
        order_of(&blocks, degrees.len())
    }
}
