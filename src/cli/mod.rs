//! The command line: arguments, what to run, and the exit status.

mod verbose;

use crate::algebra::{Context, Instructions};
use crate::formats::{self, Format};
use crate::interp::{Interpreter, Output, STACK_BYTES, Screen};
use crate::repl::{self, Session};
use crate::syntax::{Fault, FaultKind, Outcome, Source};
use clap::{CommandFactory, Parser, ValueEnum};
use signal_hook::consts::SIGINT;
use std::io::{self, IsTerminal, Read, Write};
use std::path::Path;
use std::process::ExitCode;
use std::rc::Rc;
use std::sync::Arc;

const SCRIPT_ERROR: u8 = 1;
const WRONG_USAGE: u8 = 2;
const INTERRUPTED: u8 = 130;

const AFTER_HELP: &str = "\
Example:
  gbs -e 'ring R = QQ[x, y]; groebner(<x^2 - y, x*y - 1>, lex)'

At the prompt, :help gives a tour. NO_COLOR turns colour off, and GBS_HISTORY names the history file.

Exit status: 0 done, 1 error in the script, 2 wrong usage, 130 interrupted.";

/// A prompt and scripting language for polynomial ideals.
///
/// With no script and no -e, gbs opens the prompt, or runs its input if that is piped.
#[derive(Parser)]
#[command(
    version,
    after_help = AFTER_HELP
)]
struct Arguments {
    /// Run this code; may be repeated
    #[arg(short = 'e', long = "eval", value_name = "CODE", allow_hyphen_values = true)]
    code: Vec<String>,

    /// Open the prompt after the script or code has run
    #[arg(short, long)]
    interactive: bool,

    /// Print top-level values in this format; JSON is one value a line
    #[arg(long, value_enum, default_value_t = Printed::Text)]
    format: Printed,

    /// Use this many threads [default: every core]
    #[arg(long, value_name = "N", value_parser = clap::value_parser!(u16).range(1..=1024))]
    threads: Option<u16>,

    /// Seed every random choice; only `random` shows a difference
    #[arg(long, value_name = "N")]
    seed: Option<u64>,

    /// Use these instructions: avx512, avx2 or portable [default: the best there are]
    #[arg(long, value_name = "NAME", value_parser = instructions)]
    kernel: Option<Instructions>,

    /// Prove every result, where the default allows a chance of error below 2^-64
    #[arg(long)]
    certify: bool,

    /// Describe each round of F4 on standard error
    #[arg(short, long)]
    verbose: bool,

    /// Print the completions for a shell
    #[arg(long, value_name = "SHELL", exclusive = true)]
    completions: Option<clap_complete::Shell>,

    /// Print the man page
    #[arg(long, exclusive = true)]
    man: bool,

    /// A script to run, then the strings that it sees as `args`
    #[arg(value_name = "FILE [ARG]", trailing_var_arg = true, value_hint = clap::ValueHint::FilePath)]
    script: Vec<String>,
}

#[derive(Clone, Copy, ValueEnum)]
enum Printed {
    Text,
    Json,
    Latex,
}

fn instructions(name: &str) -> Result<Instructions, String> {
    Instructions::available().find(|set| set.name() == name).ok_or_else(|| {
        let names: Vec<&str> = Instructions::available().map(|set| set.name()).collect();
        format!("this processor has {}", names.join(", "))
    })
}

impl Arguments {
    fn context(&self) -> Context {
        let mut context = Context::default().with_proof(self.certify);
        if let Some(threads) = self.threads {
            context = context.with_threads(threads.into());
        }
        if let Some(seed) = self.seed {
            context = context.with_seed(seed);
        }
        if let Some(instructions) = self.kernel {
            context = context.with_instructions(instructions);
        }
        if self.verbose { context.with_observer(verbose::print_round) } else { context }
    }

    fn output(&self, context: &Context) -> Output {
        let mut output = Output::new(io::stdout());
        output.screen = Screen::current();
        output.format = match self.format {
            Printed::Text => Format::Text,
            Printed::Json => Format::Json,
            Printed::Latex => Format::Latex,
        };
        if is_capable_terminal() && !self.verbose {
            output.monitor.start(context.clone());
        }
        output
    }

    /// What was asked for in place of a run.
    fn manual(&self) -> Option<Vec<u8>> {
        let mut text = Vec::new();
        match self.completions {
            Some(shell) => clap_complete::generate(shell, &mut Self::command(), "gbs", &mut text),
            None if self.man => clap_mangen::Man::new(Self::command()).render(&mut text).ok()?,
            None => return None,
        }
        Some(text)
    }

    fn sources(&self, piped: bool) -> Outcome<Vec<Rc<Source>>> {
        let mut sources: Vec<_> = self.code.iter().map(|code| Source::new("-e", code)).collect();
        if let Some(path) = self.script.first() {
            sources.push(formats::read_source(Path::new(path))?);
        }
        if piped && (sources.is_empty() || self.interactive) {
            let mut bytes = Vec::new();
            io::stdin()
                .read_to_end(&mut bytes)
                .map_err(|error| Fault::new(format!("cannot read the input: {error}")))?;
            sources.push(Source::new("input", formats::decode(&bytes)));
        }
        Ok(sources)
    }
}

/// Whether standard error takes colours and can rewrite a line.
fn is_capable_terminal() -> bool {
    io::stderr().is_terminal() && std::env::var_os("TERM").is_none_or(|name| name != "dumb")
}

fn run(arguments: &Arguments) -> u8 {
    let piped = !io::stdin().is_terminal();
    let prompt =
        !piped && (arguments.interactive || (arguments.code.is_empty() && arguments.script.is_empty()));
    let context = arguments.context();
    // At the prompt Ctrl-C ends an entry; otherwise it ends the process, whatever that is doing.
    let _ = if prompt {
        signal_hook::flag::register(SIGINT, context.cancellation())
    } else {
        signal_hook::flag::register_conditional_shutdown(SIGINT, INTERRUPTED.into(), Arc::new(true.into()))
    };
    let sources = match arguments.sources(piped) {
        Ok(sources) => sources,
        Err(fault) => {
            fault.report();
            return WRONG_USAGE;
        }
    };
    let output = arguments.output(&context);
    let mut interpreter =
        Interpreter::new(context, output, arguments.script.iter().skip(1).cloned().collect());
    if prompt {
        return repl::run(Session::new(interpreter), &sources);
    }
    let outcome = interpreter
        .output
        .monitor
        .clone()
        .watch(|| sources.iter().try_for_each(|source| interpreter.run(source)));
    // Freeing millions of coefficients one by one would only delay the exit.
    std::mem::forget(interpreter);
    match outcome.inspect_err(Fault::report).map_err(|fault| fault.kind()) {
        Ok(()) => 0,
        Err(FaultKind::Exit(status)) => status,
        Err(FaultKind::Interrupted) => INTERRUPTED,
        Err(FaultKind::Error | FaultKind::Incomplete | FaultKind::Warning) => SCRIPT_ERROR,
    }
}

/// Runs the `gbs` command.
pub fn main() -> ExitCode {
    let arguments = Arguments::parse();
    if let Some(text) = arguments.manual() {
        let failed =
            io::stdout().write_all(&text).is_err_and(|error| error.kind() != io::ErrorKind::BrokenPipe);
        return if failed { SCRIPT_ERROR.into() } else { ExitCode::SUCCESS };
    }
    // Standard output has colour only where it is a terminal too.
    colored::control::set_override(
        is_capable_terminal() && std::env::var_os("NO_COLOR").is_none_or(|value| value.is_empty()),
    );
    let thread = std::thread::Builder::new().stack_size(STACK_BYTES).spawn(move || run(&arguments));
    let started = thread.inspect_err(|error| Fault::new(format!("cannot start: {error}")).report());
    started.ok().and_then(|thread| thread.join().ok()).unwrap_or(SCRIPT_ERROR).into()
}
