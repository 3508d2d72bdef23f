//! The command line: what to run, and the exit status.

mod arguments;
mod verbose;

use crate::lang::eval::stack::Stack;
use crate::repl::terminal::monitor::BUDGET_PASSED;
use crate::repl::{self, Session};
use crate::syntax::{Diagnostic, DiagnosticKind};
use arguments::{Arguments, is_capable_terminal};
use clap::Parser;
use signal_hook::consts::SIGINT;
use std::ffi::OsString;
use std::io::{self, IsTerminal, Write};
use std::process::ExitCode;
use std::sync::Arc;

const SCRIPT_ERROR: u8 = 1;
const WRONG_USAGE: u8 = 2;
const INTERRUPTED: u8 = 130;

fn run(arguments: &Arguments, stack: Stack) -> u8 {
    let piped = !io::stdin().is_terminal();
    let prompt = !piped && arguments.wants_prompt();
    // At the prompt Ctrl-C ends an entry; otherwise it ends the process, whatever that is doing.
    if !prompt {
        let _ = signal_hook::flag::register_conditional_shutdown(
            SIGINT,
            INTERRUPTED.into(),
            Arc::new(true.into()),
        );
    }
    // A file that passes its size limit is then an error, and not the end of the process.
    #[cfg(unix)]
    let _ = signal_hook::flag::register(signal_hook::consts::SIGXFSZ, Arc::default());
    let prepared =
        arguments.sources(piped).and_then(|sources| Ok((sources, arguments.interpreter(prompt, stack)?)));
    let Ok((sources, (mut interpreter, terminal))) = prepared.inspect_err(Diagnostic::report) else {
        return WRONG_USAGE;
    };
    if prompt {
        let _ = signal_hook::flag::register(SIGINT, interpreter.context.cancellation());
        return repl::run(Session::new(interpreter, terminal), &sources);
    }
    let outcome = terminal.monitor.watch(|| sources.iter().try_for_each(|source| interpreter.run(source)));
    // Freeing millions of coefficients one by one would only delay the exit.
    std::mem::forget(interpreter);
    match outcome.inspect_err(Diagnostic::report).map_err(|diagnostic| diagnostic.kind()) {
        Ok(()) => 0,
        Err(DiagnosticKind::Exit(status)) => status,
        Err(DiagnosticKind::Budget) => BUDGET_PASSED,
        Err(DiagnosticKind::Interrupted) => INTERRUPTED,
        Err(DiagnosticKind::Error | DiagnosticKind::Incomplete | DiagnosticKind::Warning) => SCRIPT_ERROR,
    }
}

/// Runs the `gbs` command.
#[deprecated = "this serves the crate's own binary; embed a `Session` instead"]
pub fn main() -> ExitCode {
    command(std::env::args_os()).into()
}

/// Runs the `gbs` command, and gives its exit status. The first argument is the program's name. It takes over the
/// terminal and the signals, and may end the process, so it suits only a program that does nothing else.
///
/// ```no_run
/// std::process::exit(gbs::command(["gbs", "-e", "1 + 1"]).into());
/// ```
pub fn command(arguments: impl IntoIterator<Item = impl Into<OsString>>) -> u8 {
    run_command(arguments.into_iter().map(Into::into).collect())
}

fn run_command(arguments: Vec<OsString>) -> u8 {
    let arguments = Arguments::parse_from(arguments);
    if let Some(text) = arguments.manual() {
        let failed =
            io::stdout().write_all(&text).is_err_and(|error| error.kind() != io::ErrorKind::BrokenPipe);
        return if failed { SCRIPT_ERROR } else { 0 };
    }
    // Standard output has colour only where it is a terminal too.
    colored::control::set_override(
        is_capable_terminal() && std::env::var_os("NO_COLOR").is_none_or(|value| value.is_empty()),
    );
    let thread = Stack::spawn(move |stack| run(&arguments, stack));
    let started = thread.inspect_err(|error| Diagnostic::new(format!("cannot start: {error}")).report());
    started.ok().and_then(|thread| thread.join().ok()?).unwrap_or(SCRIPT_ERROR)
}
