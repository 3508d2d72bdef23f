//! The prompt: line editing, history and commands.

mod commands;
mod editor;
mod help;
mod session;
mod transcript;

pub use session::Session;

use crate::interp::Screen;
use crate::syntax::{Fault, FaultKind, Outcome, Source};
use editor::{Helper, goes_on};
use rustyline::error::ReadlineError;
use rustyline::history::FileHistory;
use rustyline::{CompletionType, Config, Editor};
use std::path::PathBuf;
use std::rc::Rc;

const HISTORY_ENTRIES: usize = 10_000;

fn history_path() -> Option<PathBuf> {
    let variable = |name: &str| std::env::var_os(name).filter(|value| !value.is_empty()).map(PathBuf::from);
    let state = || variable("XDG_STATE_HOME").or_else(|| Some(std::env::home_dir()?.join(".local/state")));
    variable("GBS_HISTORY").or_else(|| Some(state()?.join("gbs/history")))
}

struct Prompt {
    editor: Editor<Helper, FileHistory>,
    /// `None` once the history file has failed, so that it is complained of only once.
    history: Option<PathBuf>,
}

impl Prompt {
    fn open(helper: Helper) -> rustyline::Result<Self> {
        let config =
            Config::builder().max_history_size(HISTORY_ENTRIES)?.completion_type(CompletionType::List);
        let mut editor = Editor::with_config(config.build())?;
        editor.set_helper(Some(helper));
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
    let mut prompt = Prompt::open(Helper::new(session.interpreter.names()))?;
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
        session.interpreter.output.screen = Screen::current();
        let run = |entry| session.watched(|session| commands::dispatch(session, entry));
        if let Some(status) = ending(commands::entries(&entry).into_iter().try_for_each(run)) {
            return Ok(status);
        }
    }
}

/// Runs the scripts and then the prompt, and gives the exit status.
pub fn run(mut session: Session, scripts: &[Rc<Source>]) -> u8 {
    session.interpreter.output.at_prompt = true;
    if let Some(status) =
        ending(scripts.iter().try_for_each(|script| session.watched(|session| session.run(script))))
    {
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
