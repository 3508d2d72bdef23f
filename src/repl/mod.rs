//! The prompt: line editing, history and commands.

mod commands;
mod help;
mod session;
mod transcript;

pub use session::Session;

use crate::syntax::{self, Fault, FaultKind, Outcome, Source};
use rustyline::error::ReadlineError;
use rustyline::history::FileHistory;
use rustyline::validate::{ValidationContext, ValidationResult, Validator};
use rustyline::{Config, Editor};
use std::path::PathBuf;
use std::rc::Rc;

const HISTORY_ENTRIES: usize = 10_000;

/// The width of standard output, if it is a terminal.
pub fn terminal_width() -> Option<usize> {
    use std::io::IsTerminal;
    let width = || terminal_size::terminal_size_of(std::io::stdout()).map_or(80, |(width, _)| width.0.into());
    std::io::stdout().is_terminal().then(width)
}

fn history_path() -> Option<PathBuf> {
    let variable = |name: &str| std::env::var_os(name).filter(|value| !value.is_empty()).map(PathBuf::from);
    let state = || variable("XDG_STATE_HOME").or_else(|| Some(std::env::home_dir()?.join(".local/state")));
    variable("GBS_HISTORY").or_else(|| Some(state()?.join("gbs/history")))
}

/// Whether Enter should start another line rather than run the entry.
fn goes_on(entry: &str) -> bool {
    let awaits_function = entry.rsplit('\n').next().is_some_and(|line| line.trim_start().starts_with("##"));
    let unfinished = || {
        syntax::parse_script(&Source::new("", entry))
            .is_err_and(|fault| fault.kind() == FaultKind::Incomplete)
    };
    !entry.trim_start().starts_with(':') && (awaits_function || unfinished())
}

struct Helper;

impl rustyline::Helper for Helper {}
impl rustyline::highlight::Highlighter for Helper {}

impl rustyline::completion::Completer for Helper {
    type Candidate = String;
}

impl rustyline::hint::Hinter for Helper {
    type Hint = String;
}

impl Validator for Helper {
    fn validate(&self, context: &mut ValidationContext<'_>) -> rustyline::Result<ValidationResult> {
        Ok(if goes_on(context.input()) {
            ValidationResult::Incomplete
        } else {
            ValidationResult::Valid(None)
        })
    }
}

struct Prompt {
    editor: Editor<Helper, FileHistory>,
    /// `None` once the history file has failed, so that it is complained of only once.
    history: Option<PathBuf>,
}

impl Prompt {
    fn open() -> rustyline::Result<Self> {
        let mut editor = Editor::with_config(Config::builder().max_history_size(HISTORY_ENTRIES)?.build())?;
        editor.set_helper(Some(Helper));
        let mut prompt = Self { editor, history: history_path() };
        prompt.with_history(|editor, path| {
            path.parent().map_or(Ok(()), std::fs::create_dir_all)?;
            if path.exists() { editor.load_history(path) } else { Ok(()) }
        });
        Ok(prompt)
    }

    fn with_history(
        &mut self,
        action: impl FnOnce(&mut Editor<Helper, FileHistory>, &PathBuf) -> rustyline::Result<()>,
    ) {
        if let Some(path) = &self.history
            && let Err(error) = action(&mut self.editor, path)
        {
            eprintln!("warning: the history is not kept, since {} cannot be used: {error}", path.display());
            self.history = None;
        }
    }

    fn read(&mut self, number: usize) -> rustyline::Result<String> {
        let mut entry = self.editor.readline(&format!("[{number}]> "))?;
        // A terminal without line editing hands over one line at a time.
        while goes_on(&entry) {
            entry = entry + "\n" + &self.editor.readline("... ")?;
        }
        if !entry.trim().is_empty() {
            self.editor.add_history_entry(&entry)?;
            // Written before the entry runs, which may take the process with it.
            self.with_history(Editor::append_history);
        }
        Ok(entry)
    }
}

/// The exit status, if the outcome ends the session.
fn ending(outcome: Outcome<()>) -> Option<u8> {
    let fault = outcome.err()?;
    fault.report();
    if let FaultKind::Exit(status) = fault.kind() { Some(status) } else { None }
}

fn converse(session: &mut Session) -> rustyline::Result<u8> {
    let mut prompt = Prompt::open()?;
    loop {
        let entry = match prompt.read(session.next_number()) {
            Ok(entry) => entry,
            Err(ReadlineError::Interrupted) => continue,
            Err(ReadlineError::Eof) => return Ok(0),
            Err(ReadlineError::Io(error)) if error.kind() == std::io::ErrorKind::InvalidData => {
                Fault::new("the terminal sent text that is not UTF-8").report();
                continue;
            }
            Err(error) => return Err(error),
        };
        session.interpreter.output.width = terminal_width();
        if let Some(status) = ending(commands::dispatch(session, &entry)) {
            return Ok(status);
        }
    }
}

/// Runs the scripts and then the prompt, and gives the exit status.
pub fn run(mut session: Session, scripts: &[Rc<Source>]) -> u8 {
    if let Some(status) = ending(scripts.iter().try_for_each(|script| session.run(script))) {
        return status;
    }
    if scripts.is_empty() {
        let banner = concat!("gbs ", env!("CARGO_PKG_VERSION"), ". Type :help for a tour, :quit to leave.");
        ending(session.say(banner));
    }
    let status = converse(&mut session).unwrap_or_else(|error| {
        Fault::new(format!("cannot use the terminal: {error}")).report();
        1
    });
    std::mem::forget(session);
    status
}
