//! The arguments, and the interpreter and the scripts that they ask for.

use super::verbose;
use crate::formats::{self, Format};
use crate::lang::environment::{Console, Environment};
use crate::lang::eval::Interpreter;
use crate::lang::eval::stack::Stack;
use crate::lang::{FileSystem, Host};
use crate::repl::terminal::Terminal;
use crate::repl::terminal::budget::{self, Budget};
use crate::repl::terminal::monitor::Settings;
use crate::runtime::checkpoint::{Notice, Shard, Store};
use crate::runtime::{Context, Gather, Instructions};
use crate::syntax::{Diagnostic, Outcome, Source};
use clap::{CommandFactory, Parser, ValueEnum};
use std::io::{self, IsTerminal, Read};
use std::path::{Path, PathBuf};
use std::sync::Arc;
use std::time::Duration;

const AFTER_HELP: &str = "\
Example:
  gbs -e 'ring R = QQ[x, y]; groebner(<x^2 - y, x*y - 1>, lex)'

At the prompt, :help gives a tour. NO_COLOR turns colour off, and GBS_HISTORY names the history file.

Exit status: 0 done, 1 error in the script, 2 wrong usage, 3 budget passed, 130 interrupted.";

/// A prompt and scripting language for polynomial ideals.
///
/// With no script and no -e, gbs opens the prompt, or runs its input if that is piped.
#[derive(Parser)]
#[command(
    version,
    after_help = AFTER_HELP
)]
pub struct Arguments {
    /// Run this code; may be repeated
    #[arg(short = 'e', long = "eval", value_name = "CODE", allow_hyphen_values = true)]
    code: Vec<String>,

    /// Open the prompt after the script or code has run
    #[arg(short, long)]
    interactive: bool,

    /// Print top-level values in this format; JSON is one value a line
    #[arg(long, value_enum, default_value_t = Printed::Text)]
    format: Printed,

    /// Stop the script, or each entry at the prompt, after this time; also as 90m, 12h or 7d
    #[arg(long, value_name = "SECONDS", value_parser = budget::parse_time)]
    timeout: Option<Duration>,

    /// Stop at this much memory, such as 500M or 4G [default: what the machine can spare]
    #[arg(long, value_name = "SIZE", value_parser = budget::parse_size)]
    max_memory: Option<usize>,

    /// Keep finished work in this folder, and resume from what is there
    #[arg(long, value_name = "DIR", value_hint = clap::ValueHint::DirPath)]
    checkpoint: Option<PathBuf>,

    /// Be the K-th of N processes that share the primes; print nothing
    #[arg(long, value_name = "K/N", value_parser = shard, requires = "checkpoint", conflicts_with = "interactive")]
    shard: Option<Shard>,

    /// Use this many threads [default: every core]
    #[arg(long, value_name = "N", value_parser = clap::value_parser!(u16).range(1..=1024))]
    threads: Option<u16>,

    /// Seed every random choice; only `random` shows a difference
    #[arg(long, value_name = "N")]
    seed: Option<u64>,

    /// Use these instructions: avx512, avx2, neon or portable [default: the best there are]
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
    JsonTable,
    Csv,
    Latex,
}

fn instructions(name: &str) -> Result<Instructions, String> {
    Instructions::available().find(|set| set.name() == name).ok_or_else(|| {
        let names: Vec<&str> = Instructions::available().map(|set| set.name()).gather();
        format!("this processor has {}", names.join(", "))
    })
}

fn shard(text: &str) -> Result<Shard, String> {
    // Each shard skips the primes of all the others, so that search grows with their number.
    const MAX_SHARDS: u32 = 10_000;
    match text.split_once('/').map(|(index, count)| (index.parse::<u32>(), count.parse::<u32>())) {
        Some((Ok(index @ 1..), Ok(count @ ..=MAX_SHARDS))) if index <= count => {
            Ok(Shard { index: index - 1, count })
        }
        _ => Err(format!("a shard is K/N, with K from 1 to N and N at most {MAX_SHARDS}")),
    }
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
        if self.verbose { context.with_logger(verbose::print_line) } else { context }
    }

    fn terminal(&self) -> Arc<Terminal> {
        let format = match self.format {
            Printed::Text => Format::Text,
            Printed::Json => Format::Json,
            Printed::JsonTable => Format::JsonTable,
            Printed::Csv => Format::Csv,
            Printed::Latex => Format::Latex,
        };
        Arc::new(Terminal::new(format, self.shard.is_some()))
    }

    pub fn interpreter(&self, at_prompt: bool, stack: Stack) -> Outcome<(Interpreter, Arc<Terminal>)> {
        let (terminal, budget) = (self.terminal(), Budget { time: self.timeout, memory: self.max_memory });
        let settings = Settings { budget, shows_progress: is_capable_terminal() && !self.verbose, at_prompt };
        let started = terminal.monitor.start(settings, self.context());
        let mut context = started.map_err(|error| Diagnostic::new(format!("cannot start: {error}")))?;
        if let Some(folder) = &self.checkpoint {
            let (terminal, verbose) = (Arc::clone(&terminal), self.verbose);
            let store = Store::open(folder.clone(), self.shard, move |notice| match notice {
                Notice::Trouble(message) => terminal.warn(Diagnostic::new(message).into_warning()),
                Notice::Resumed(work) if verbose => verbose::print_resumed(&work),
                Notice::Resumed(_) => {}
            });
            let unusable =
                |error| Diagnostic::new(format!("cannot keep checkpoints in {}: {error}", folder.display()));
            context = context.with_checkpoints(store.map_err(unusable)?);
        }
        let environment = Environment::new(Arc::new(FileSystem), terminal.clone());
        Ok((
            Interpreter::new(context, environment, self.script.iter().skip(1).cloned().gather(), stack),
            terminal,
        ))
    }

    /// What was asked for in place of a run.
    pub fn manual(&self) -> Option<Vec<u8>> {
        let mut text = Vec::new();
        match self.completions {
            Some(shell) => clap_complete::generate(shell, &mut Self::command(), "gbs", &mut text),
            None if self.man => clap_mangen::Man::new(Self::command()).render(&mut text).ok()?,
            None => return None,
        }
        Some(text)
    }

    pub fn wants_prompt(&self) -> bool {
        self.interactive || (self.code.is_empty() && self.script.is_empty())
    }

    pub fn sources(&self, piped: bool) -> Outcome<Vec<Arc<Source>>> {
        let mut sources: Vec<_> = self.code.iter().map(|code| Source::new("-e", code)).gather();
        if let Some(path) = self.script.first() {
            sources.push(<dyn Host>::read_source(&FileSystem, Path::new(path), &Context::default())?);
        }
        if piped && (sources.is_empty() || self.interactive) {
            let mut bytes = Vec::new();
            io::stdin()
                .read_to_end(&mut bytes)
                .map_err(|error| Diagnostic::new(format!("cannot read the input: {error}")))?;
            sources.push(Source::new("input", formats::decode(&bytes)));
        }
        Ok(sources)
    }
}

/// Whether standard error takes colours and can rewrite a line.
pub fn is_capable_terminal() -> bool {
    io::stderr().is_terminal() && std::env::var_os("TERM").is_none_or(|name| name != "dumb")
}
