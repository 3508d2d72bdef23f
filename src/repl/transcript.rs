//! The script that `:save` writes: the statements that worked, and what else it takes to replay them.
//!
//! `docs/prompt.md` describes the format. A saved session is an ordinary script, so it needs no
//! reader of its own.

use super::files::FILES;
use crate::algebra::Ring;
use crate::lang::eval::Interpreter;
use crate::lang::values::Value;
use crate::lang::values::scope::Binding;
use crate::runtime::{Gather, Random};
use crate::syntax::ast::{Statement, StatementKind};
use crate::syntax::{Source, Token, quote, scan, unquote};
use rustc_hash::FxHashSet;
use std::path::{Path, PathBuf};
use std::sync::Arc;

/// A heavier value would hold up the prompt while it is written to the journal.
const MAX_JOURNALLED: usize = 1 << 14;
pub const HEADER: &str = "# gbs session, format 1\n";

enum Piece {
    /// With the source whose folder its paths are relative to.
    Code(String, Arc<Source>),
    /// Entry n printed its result just before here.
    Result(usize),
    /// A failed statement had set a name to this value, while this ring was current.
    Set(Arc<str>, Value, Option<Ring>),
    /// A failed statement had declared this ring variable.
    Lost(Arc<str>),
}

#[derive(Default)]
pub struct Transcript {
    pieces: Vec<Piece>,
    /// How many of them the journal has.
    journalled: usize,
}

/// The state before a statement.
pub struct Snapshot {
    random: Random,
    /// Only a statement with a block, or a `load`, can change names and then fail.
    bindings: Option<Vec<(Arc<str>, Binding)>>,
}

/// Whether the text of a value reads back as that value while `ring` is current.
fn reads_back(value: &Value, ring: Option<&Ring>) -> bool {
    let is_current = |own: &Ring| {
        ring.is_some_and(|ring| {
            ring == own && ring.order() == own.order() && ring.declared_degrees() == own.declared_degrees()
        })
    };
    match value {
        Value::Bool(_) | Value::Number(_) | Value::Text(_) => true,
        Value::List(items) => items.iter().all(|item| reads_back(item, ring)),
        Value::Dict(dict) => {
            dict.pairs().all(|(key, value)| reads_back(key, ring) && reads_back(value, ring))
        }
        Value::Record(fields) => fields.iter().all(|(_, value)| reads_back(value, ring)),
        Value::Polynomial(f) => is_current(f.ring()),
        Value::Ideal(ideal) => is_current(ideal.ring()),
        _ => false,
    }
}

impl Transcript {
    pub fn snapshot(interpreter: &Interpreter, statement: &Statement, source: &Source) -> Snapshot {
        let compound = match statement.kind {
            StatementKind::Function(_) => false,
            StatementKind::LoadFile(_) => true,
            _ => source.text[statement.span.range()].contains('{'),
        };
        Snapshot { random: interpreter.random, bindings: compound.then(|| interpreter.bindings()) }
    }

    fn push_code(&mut self, code: &str, source: &Arc<Source>) {
        self.pieces
            .push(Piece::Code(code.trim_start_matches([';', ' ', '\t', '\n']).into(), Arc::clone(source)));
    }

    pub fn record(
        &mut self,
        code: &str,
        source: &Arc<Source>,
        before: Snapshot,
        interpreter: &Interpreter,
        worked: bool,
    ) {
        if worked {
            if before.random != interpreter.random {
                self.push_code(&format!("seed({})", before.random.state), source);
            }
            self.push_code(code.strip_prefix(HEADER).unwrap_or(code), source);
            return;
        }
        // An interrupted loop keeps what it had found, so the replay must have that too.
        let Some(earlier) = before.bindings else { return };
        let ring = interpreter.current_ring();
        for (name, binding) in interpreter.bindings() {
            let was = earlier
                .binary_search_by(|(other, _)| other.cmp(&name))
                .ok()
                .and_then(|at| earlier[at].1.value());
            match binding.value() {
                Some(value) if &*name == "_" || was.is_some_and(|was| was.is_same(value)) => {}
                Some(value) if matches!(binding, Binding::Value(_)) => {
                    self.pieces.push(Piece::Set(name, value.clone(), ring.clone()))
                }
                Some(_) => self.pieces.push(Piece::Lost(name)),
                None => {}
            }
        }
    }

    pub fn name_result(&mut self, entry: usize) {
        self.pieces.push(Piece::Result(entry));
    }

    /// The names whose values the script cannot restore.
    pub fn lost(&self) -> Vec<&str> {
        fn lost(piece: &Piece) -> Option<&str> {
            match piece {
                Piece::Set(name, value, ring) if !reads_back(value, ring.as_ref()) => Some(name),
                Piece::Lost(name) => Some(name),
                _ => None,
            }
        }
        self.pieces.iter().filter_map(lost).gather()
    }

    /// What the script has gained since the last time, for a replay in any folder.
    pub fn news(&mut self) -> String {
        let new = &self.pieces[std::mem::replace(&mut self.journalled, self.pieces.len())..];
        new.iter().map(|piece| piece.text(None, MAX_JOURNALLED)).collect()
    }

    /// The script, as it must read when it is stored in `folder`.
    pub fn script(&self, folder: &Path) -> String {
        let code = self
            .pieces
            .iter()
            .filter_map(|piece| if let Piece::Code(code, _) = piece { Some(code) } else { None });
        let tokens = code.flat_map(|code| scan(code, 0).unwrap_or_default());
        let used: Vec<&str> = tokens
            .filter_map(
                |(token, _)| if let Token::Name(name) = token { name.strip_prefix('_') } else { None },
            )
            .gather();
        let used: FxHashSet<usize> = used.iter().filter_map(|number| number.parse().ok()).collect();
        let needed = self
            .pieces
            .iter()
            .filter(|piece| !matches!(piece, Piece::Result(entry) if !used.contains(entry)));
        needed.fold(HEADER.into(), |script, piece| script + &piece.text(Some(folder), usize::MAX))
    }
}

impl Piece {
    fn text(&self, folder: Option<&Path>, max_weight: usize) -> String {
        match self {
            Self::Code(code, source) => format!("{}\n", rebased(code, source, folder)),
            Self::Result(entry) => format!("_{entry} = _\n"),
            Self::Set(name, value, ring)
                if value.extent().weight <= max_weight && reads_back(value, ring.as_ref()) =>
            {
                format!("# set by a statement that did not finish\n{name} = {}\n", value.quoted())
            }
            Self::Set(name, ..) | Self::Lost(name) => {
                format!("# not restored: {name}, set by a statement that did not finish\n")
            }
        }
    }
}

/// Makes the paths of `load "..."`, `read("...")` and the like absolute, if they would mean other files in `folder`.
fn rebased(code: &str, source: &Source, folder: Option<&Path>) -> String {
    let real = |path: PathBuf| path.canonicalize().ok();
    let tokens = if code.contains('"') { scan(code, 0).unwrap_or_default() } else { Vec::new() };
    let mut rebased = String::from(code);
    for (index, (token, span)) in tokens.iter().enumerate().rev() {
        if let Token::Text(literal) = token
            && matches!(
                tokens[..index],
                [.., (Token::Name("load"), _)]
                    | [.., (Token::Name("read" | "read_text" | "files"), _), (Token::OpenGroup, _)]
            )
            && let Some(meant) = real(FILES.find(source, Path::new(&unquote(literal))))
            && folder.and_then(|folder| real(folder.join(unquote(literal)))).as_ref() != Some(&meant)
        {
            rebased.replace_range(span.range(), &quote(&meant.to_string_lossy()));
        }
    }
    rebased
}
