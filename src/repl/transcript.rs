//! The script that `:save` writes: the statements that worked, and what else it takes to replay them.
//!
//! `docs/prompt.md` describes the format. A saved session is an ordinary script, so it needs no
//! reader of its own.

use crate::algebra::{Random, Ring};
use crate::interp::{Binding, Interpreter, Value};
use crate::syntax::ast::Statement;
use crate::syntax::{Source, Token, quote, scan, unquote};
use std::path::{Path, PathBuf};
use std::rc::Rc;

const HEADER: &str = "# gbs session, format 1\n";

enum Piece {
    /// With the source whose folder its paths are relative to.
    Code(String, Rc<Source>),
    /// Entry n printed its result just before here.
    Result(usize),
    /// A name that a failed statement set to a value that has no text to replay.
    Lost(Rc<str>),
}

#[derive(Default)]
pub struct Transcript {
    pieces: Vec<Piece>,
}

/// The state before a statement.
pub struct Snapshot {
    random: Random,
    /// Only a statement with a block, or a `load`, can change names and then fail.
    bindings: Option<Vec<(Rc<str>, Binding)>>,
}

/// Whether the text of a value reads back as that value while `ring` is current.
fn reads_back(value: &Value, ring: Option<&Ring>) -> bool {
    let is_current = |own: &Ring| ring.is_some_and(|ring| ring == own && ring.order() == own.order());
    match value {
        Value::Bool(_) | Value::Number(_) | Value::Text(_) => true,
        Value::List(items) => items.iter().all(|item| reads_back(item, ring)),
        Value::Record(fields) => fields.iter().all(|(_, value)| reads_back(value, ring)),
        Value::Polynomial(f) => is_current(f.ring()),
        Value::Ideal(ideal) => is_current(ideal.ring()),
        _ => false,
    }
}

impl Transcript {
    pub fn snapshot(interpreter: &Interpreter, statement: &Statement) -> Snapshot {
        use crate::syntax::ast::StatementKind::{Expression, For, LoadFile, While};
        let compound = matches!(statement.kind, For { .. } | While { .. } | LoadFile(_) | Expression(_));
        Snapshot { random: interpreter.random, bindings: compound.then(|| interpreter.bindings()) }
    }

    fn push_code(&mut self, code: &str, source: &Rc<Source>) {
        self.pieces
            .push(Piece::Code(code.trim_start_matches([';', ' ', '\t', '\n']).into(), Rc::clone(source)));
    }

    pub fn record(
        &mut self,
        code: &str,
        source: &Rc<Source>,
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
                Some(value) if matches!(binding, Binding::Value(_)) && reads_back(value, ring.as_ref()) => {
                    self.push_code(
                        &format!("# set by a statement that did not finish\n{name} = {}", value.quoted()),
                        source,
                    );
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
        self.pieces
            .iter()
            .filter_map(|piece| if let Piece::Lost(name) = piece { Some(&**name) } else { None })
            .collect()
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
            .collect();
        let mut script = String::from(HEADER);
        for piece in &self.pieces {
            match piece {
                Piece::Code(code, source) => script += &format!("{}\n", rebased(code, source, folder)),
                Piece::Result(entry) if used.contains(&entry.to_string().as_str()) => {
                    script += &format!("_{entry} = _\n")
                }
                Piece::Result(_) => {}
                Piece::Lost(name) => {
                    script += &format!("# not restored: {name}, set by a statement that did not finish\n")
                }
            }
        }
        script
    }
}

/// Makes the paths of `load "..."` and `read("...")` absolute, if they would mean other files in `folder`.
fn rebased(code: &str, source: &Source, folder: &Path) -> String {
    let real = |path: PathBuf| path.canonicalize().ok();
    let tokens = scan(code, 0).unwrap_or_default();
    let mut rebased = String::from(code);
    for (index, (token, span)) in tokens.iter().enumerate().rev() {
        if let Token::Text(literal) = token
            && matches!(
                tokens[..index],
                [.., (Token::Name("load"), _)] | [.., (Token::Name("read"), _), (Token::OpenGroup, _)]
            )
            && let Some(meant) = real(source.resolve(unquote(literal)))
            && real(folder.join(unquote(literal))).as_ref() != Some(&meant)
        {
            rebased.replace_range(span.range(), &quote(&meant.to_string_lossy()));
        }
    }
    rebased
}
