//! The prompt: line editing, history and commands.

mod commands;
mod editor;
mod embedded;
mod files;
mod help;
mod history;
mod journal;
mod session;
pub mod terminal;
mod transcript;

pub use session::Session;

use crate::syntax::{Diagnostic, DiagnosticKind, Outcome, Source};
use editor::{Helper, goes_on};
use journal::Journal;
use rustyline::error::ReadlineError;
use rustyline::history::MemHistory;
use rustyline::{CompletionType, Config, Editor};
use std::panic::{AssertUnwindSafe, catch_unwind};
use std::path::{Path, PathBuf};
use std::sync::Arc;

struct Prompt {
    editor: Editor<Helper, MemHistory>,
    /// `None` once the history file has failed, so that it is complained of only once.
    history: Option<PathBuf>,
}

impl Prompt {
    fn open(helper: Helper) -> rustyline::Result<Self> {
        let config = Config::builder()
            .max_history_size(history::ENTRIES)?
            .completion_type(CompletionType::List)
            .build();
        let entries = MemHistory::with_config(&config);
        let mut prompt = Self { editor: Editor::with_history(config, entries)?, history: history::path() };
        prompt.editor.set_helper(Some(helper));
        for entry in prompt.with_history(history::load).unwrap_or_default() {
            prompt.editor.add_history_entry(entry)?;
        }
        Ok(prompt)
    }

    fn with_history<T>(&mut self, action: impl FnOnce(&Path) -> std::io::Result<T>) -> Option<T> {
        let path = self.history.take()?;
        let warn = |error: &std::io::Error| {
            eprintln!("warning: the history is not kept, since {} cannot be used: {error}", path.display())
        };
        let result = action(&path).inspect_err(warn).ok()?;
        self.history = Some(path);
        Some(result)
    }

    /// One line, or a paste, which goes on from the `earlier` lines of its entry.
    fn line(&mut self, prompt: &str, earlier: &str) -> rustyline::Result<String> {
        self.editor.helper_mut().into_iter().for_each(|helper| helper.earlier = earlier.into());
        self.editor.readline(prompt).map(commands::without_continuations)
    }

    fn read(&mut self, number: usize) -> rustyline::Result<String> {
        let prompt = format!("[{number}]> ");
        let (mut entry, continuation) =
            (self.line(&prompt, "")?, format!("{:>1$}", commands::CONTINUATION, prompt.len()));
        while goes_on(&entry) {
            entry.push('\n');
            // Ctrl-D gives up the entry, as Ctrl-C does.
            entry += &self.line(&continuation, &entry).map_err(|error| match error {
                ReadlineError::Eof => ReadlineError::Interrupted,
                other => other,
            })?;
        }
        if !entry.trim().is_empty() && self.editor.add_history_entry(&entry)? {
            // Written before the entry runs, which may take the process with it.
            self.with_history(|path| history::append(path, &entry));
        }
        Ok(entry)
    }
}

/// The exit status, if the outcome ends the session.
fn ending(outcome: Outcome<()>) -> Option<u8> {
    let diagnostic = outcome.err()?;
    diagnostic.report();
    if let DiagnosticKind::Exit(status) = diagnostic.kind() { Some(status) } else { None }
}

fn converse(session: &mut Session) -> rustyline::Result<u8> {
    let mut prompt = Prompt::open(Helper::new(session.interpreter.names()))?;
    loop {
        let Ok(typed) = catch_unwind(AssertUnwindSafe(|| prompt.read(session.next_number()))) else {
            Diagnostic::internal().report();
            continue;
        };
        let entry = match typed {
            Ok(entry) => entry,
            Err(ReadlineError::Interrupted) => continue,
            Err(ReadlineError::Eof) => return Ok(0),
            Err(ReadlineError::Io(error)) if error.kind() == std::io::ErrorKind::InvalidData => {
                Diagnostic::new("the terminal sent text that is not UTF-8").report();
                continue;
            }
            Err(error) => return Err(error),
        };

        let run = |entry| session.watched(|session| commands::dispatch(session, entry));
        if let Some(status) = ending(commands::entries(&entry).into_iter().try_for_each(run)) {
            return Ok(status);
        }
    }
}

/// Runs the scripts and then the prompt, and gives the exit status.
pub fn run(mut session: Session, scripts: &[Arc<Source>]) -> u8 {
    session.journal = history::path().map(|path| Journal::beside(&path)).unwrap_or_default();
    if scripts.is_empty() {
        ending(session.say(concat!(
            "gbs ",
            env!("CARGO_PKG_VERSION"),
            ". Type :help for a tour, :quit to leave."
        )));
    }
    if session.journal.past().first().is_some_and(|latest| latest.was_killed) {
        ending(
            session
                .say("The last session was cut short. :recover replays it, and :recover FILE writes it out."),
        );
    }
    let early = ending(scripts.iter().try_for_each(|script| session.watched(|session| session.run(script))));
    let status = early.map_or_else(|| converse(&mut session), Ok);
    match &status {
        Ok(_) => session.journal.end(),
        Err(error) => Diagnostic::new(format!("cannot use the terminal: {error}")).report(),
    }
    std::mem::forget(session);
    status.unwrap_or(1)
}
