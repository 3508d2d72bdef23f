//! The commands of the prompt, which start with a colon.

use super::files::FILES;
use super::session::Session;
use super::terminal::budget::{self, Budget};
use super::{help, transcript};
use crate::lang::eval::suggest;
use crate::lang::values::scope::Binding;
use crate::runtime::{Gather, SharedSort};
use crate::syntax::{self, Diagnostic, DiagnosticKind, Outcome, Source};
use std::path::{Path, PathBuf};

pub struct Command {
    /// The name, then its argument: in brackets if optional.
    pub usage: &'static str,
    pub help: &'static str,
    run: fn(&mut Session, &str) -> Outcome<()>,
}

pub static COMMANDS: [Command; 12] = [
    Command { usage: "help [NAME]", help: "a tour, or the help of a function, module or keyword", run: help },
    Command { usage: "show [NAME]", help: "all of the last result, or of a named one", run: show },
    Command { usage: "vars", help: "the current ring and the names in use", run: vars },
    Command { usage: "history", help: "the entries so far", run: history },
    Command { usage: "save FILE", help: "write the entries that worked as a script", run: save },
    Command { usage: "load FILE", help: "run a script as if it were typed", run: load },
    Command {
        usage: "recover [FILE]",
        help: "replay the last session, or write it as a script",
        run: recover,
    },
    Command { usage: "timeout [SECONDS]", help: "the time that each entry may take, or off", run: timeout },
    Command {
        usage: "max-memory [SIZE]",
        help: "the memory that the session may take, or off",
        run: max_memory,
    },
    Command { usage: "time [CODE]", help: "how long the code, or the last entry, takes", run: time },
    Command { usage: "reset", help: "forget everything but the line history", run: reset },
    Command {
        usage: "quit",
        help: "leave; so do quit, exit and Ctrl-D",
        run: |_, _| Err(Diagnostic::of_kind(DiagnosticKind::Exit(0), "")),
    },
];

impl Command {
    pub fn name(&self) -> &'static str {
        self.usage.split(' ').next().unwrap_or(self.usage)
    }
}

/// A line without the prompt, if it was copied with one.
fn without_prompt(line: &str) -> Option<&str> {
    line.strip_prefix('[')?.trim_start_matches(|c: char| c.is_ascii_digit()).strip_prefix("]> ")
}

pub const CONTINUATION: &str = "... ";

/// A paste that was copied with its prompts, without those of its continuation lines.
pub fn without_continuations(text: String) -> String {
    if without_prompt(text.trim_start()).is_none() {
        return text;
    }
    text.split_inclusive('\n')
        .map(|line| line.trim_start_matches(' ').strip_prefix(CONTINUATION).unwrap_or(line))
        .collect()
}

/// Splits a paste. A command is an entry of its own, and so is what follows a copied prompt. The lines
/// between a whole entry and the next prompt are its output, and are left out.
pub fn entries(text: &str) -> Vec<&str> {
    let is_whole = |code: &str| {
        !syntax::parse_script(&Source::new("", code))
            .is_err_and(|diagnostic| diagnostic.kind() == DiagnosticKind::Incomplete)
    };
    let is_copied = without_prompt(text.trim_start()).is_some();
    let (mut entries, mut start, mut end) = (Vec::new(), Some(0), 0);
    for line in text.split_inclusive('\n') {
        let own = without_prompt(line).filter(|_| is_copied);
        let is_command = own.unwrap_or(line).trim_start().starts_with(':');
        if own.is_some() || is_command {
            entries.extend(start.map(|start| &text[start..end]));
            start = Some(end + line.len() - own.unwrap_or(line).len());
        }
        end += line.len();
        if let Some(entry) =
            start.map(|start| &text[start..end]).filter(|entry| is_command || (is_copied && is_whole(entry)))
        {
            entries.push(entry);
            start = (!is_copied).then_some(end);
        }
    }
    entries.extend(start.map(|start| &text[start..]));
    entries.into_iter().filter(|entry| !entry.trim().is_empty()).gather()
}

/// Runs what was typed: a command, or else an entry.
pub fn dispatch(session: &mut Session, typed: &str) -> Outcome<()> {
    session.forget_interrupt();
    let trimmed = typed.trim();
    if let Some(words) =
        trimmed.strip_prefix('?').or(trimmed.strip_suffix('?').filter(|word| syntax::is_name(word)))
    {
        let page = help::search(
            &mut session.interpreter,
            words.trim(),
            &COMMANDS.each_ref().map(|command| (command.usage, command.help)),
        )?;
        return session.say(page);
    }
    let Some(command) = trimmed.strip_prefix(':') else {
        return match bare_help(session, trimmed) {
            Some(topic) => help(session, topic),
            None if trimmed.is_empty() => Ok(()),
            None => session.enter(typed.trim_end()),
        };
    };
    let (name, argument) =
        command.split_once(char::is_whitespace).map_or((command, ""), |(name, rest)| (name, rest.trim()));
    let name = match name {
        "q" | "exit" => "quit",
        "h" | "?" => "help",
        "memory" | "max_memory" => "max-memory",
        other => other,
    };
    let command = COMMANDS.iter().find(|command| command.name() == name).ok_or_else(|| {
        let nearest = suggest::nearest(name, COMMANDS.iter().map(Command::name));
        Diagnostic::new(format!("there is no command :{name}"))
            .hint(nearest.map_or(":help lists them".into(), |name| format!("did you mean :{name}?")))
    })?;
    let (takes, needs) = (command.usage.contains(' '), command.usage.ends_with("FILE"));
    if (needs && argument.is_empty()) || (!takes && !argument.is_empty()) {
        return Err(Diagnostic::new(format!("the command is :{}", command.usage)));
    }
    (command.run)(session, argument)
}

/// The topic of `help`, `help name` or `help(name)`, unless the user has taken that name.
fn bare_help<'a>(session: &Session, typed: &'a str) -> Option<&'a str> {
    let rest = typed.strip_prefix("help")?.trim_end_matches(';');
    let topic = rest.trim().trim_start_matches('(').trim_end_matches(')').trim().trim_matches('"');
    let asks =
        (rest.is_empty() || rest.starts_with([' ', '('])) && (topic.is_empty() || syntax::is_name(topic));
    let interpreter = &session.interpreter;
    let taken = || {
        interpreter.bindings().iter().any(|(name, _)| &**name == "help")
            || interpreter.functions().iter().any(|function| &*function.definition.name.text == "help")
    };
    (asks && !taken()).then_some(topic)
}

fn help(session: &mut Session, topic: &str) -> Outcome<()> {
    let page = help::page(
        &mut session.interpreter,
        topic,
        &COMMANDS.each_ref().map(|command| (command.usage, command.help)),
    )?;
    session.say(page)
}

fn vars(session: &mut Session, _: &str) -> Outcome<()> {
    let interpreter = &session.interpreter;
    let mut lines = vec![
        interpreter
            .current_ring()
            .map_or("no current ring".into(), |ring| format!("current ring: {}", ring.abridged())),
    ];
    for (name, binding) in interpreter.bindings() {
        if let Binding::Value(value) = binding
            && !name.trim_end_matches(|c: char| c.is_ascii_digit()).eq("_")
        {
            lines.push(format!("{name} = {}", value.abridged(60)));
        }
    }
    lines.extend(
        interpreter
            .functions()
            .iter()
            .filter(|function| !function.is_standard())
            .map(|function| function.heading().into()),
    );
    session.say(lines.join("\n"))
}

fn history(session: &mut Session, _: &str) -> Outcome<()> {
    let line = |((code, worked), number): (&(String, bool), usize)| {
        format!("[{number}] {code}{}", if *worked { "" } else { "  # failed" })
    };
    let lines: Vec<String> = session.entries.iter().zip(1..).map(line).gather();
    lines.iter().try_for_each(|line| session.say(line))
}

/// A path as typed after a command: perhaps in quotes, perhaps from `~`.
fn path_of(argument: &str) -> PathBuf {
    FILES.expand_home(argument.strip_prefix('"').and_then(|rest| rest.strip_suffix('"')).unwrap_or(argument))
}

fn show(session: &mut Session, name: &str) -> Outcome<()> {
    let interpreter = &session.interpreter;
    let missing = || {
        Diagnostic::new(if name.is_empty() {
            "there is no result yet".into()
        } else {
            format!("`{name}` names no value")
        })
    };
    let value = interpreter.names().value(if name.is_empty() { "_" } else { name }).ok_or_else(missing)?;
    interpreter.show(&value, true)
}

fn save(session: &mut Session, argument: &str) -> Outcome<()> {
    let path = path_of(argument);
    let script = session.transcript.script(path.parent().unwrap_or(Path::new("")));
    FILES.write_text(&path, &script)?;
    let lost = session.transcript.lost().join(", ");
    if !lost.is_empty() {
        eprintln!("warning: the script does not restore what an unfinished statement did to {lost}");
    }
    session.say(format_args!("saved {}", path.display()))
}

fn load(session: &mut Session, argument: &str) -> Outcome<()> {
    let path = path_of(argument);
    if !path.exists() && crate::lang::stdlib::Module::find(argument).is_some() {
        return session.enter(&format!("load {argument}"));
    }
    session.run(&FILES.read_source(&path, &session.interpreter.context)?)
}

fn recover(session: &mut Session, argument: &str) -> Outcome<()> {
    let mut past = session.journal.past();
    past.order_by_key(|past| !past.was_killed);
    let found = past.iter().find_map(|past| Some((past, past.read()?)));
    let (past, (script, running)) =
        found.ok_or_else(|| Diagnostic::new("there is no earlier session to recover"))?;
    if argument.is_empty() {
        session.run(&Source::new("the recovered session", script))?;
    } else {
        FILES.write_text(&path_of(argument), &format!("{}{script}", transcript::HEADER))?;
        session.say(format_args!("saved {}", path_of(argument).display()))?;
    }
    past.mark_as_seen();
    running.map_or(Ok(()), |entry| {
        session.say(format_args!("This entry was running, and did not finish:\n{entry}"))
    })
}

/// Sets one part of the budget, if there is an argument, and tells how it stands.
fn set_budget<T: Copy>(
    session: &mut Session,
    argument: &str,
    part: fn(&mut Budget) -> &mut Option<T>,
    parse: fn(&str) -> Result<T, String>,
    describe: fn(Option<T>) -> String,
) -> Outcome<()> {
    let monitor = &session.terminal.monitor;
    let mut budget = monitor.settings().budget;
    *part(&mut budget) = match argument {
        "" => *part(&mut budget),
        "off" | "none" | "0" => None,
        _ => Some(parse(argument).map_err(Diagnostic::new)?),
    };
    monitor.set_budget(budget);
    session.say(describe(*part(&mut budget)))
}

fn timeout(session: &mut Session, argument: &str) -> Outcome<()> {
    set_budget(
        session,
        argument,
        |budget| &mut budget.time,
        budget::parse_time,
        |time| {
            time.map_or("an entry may take any time".into(), |time| {
                format!("an entry may take {} s", time.as_secs_f64())
            })
        },
    )
}

fn max_memory(session: &mut Session, argument: &str) -> Outcome<()> {
    set_budget(
        session,
        argument,
        |budget| &mut budget.memory,
        budget::parse_size,
        |bytes| {
            format!(
                "the session may take {}",
                bytes.map_or("what memory the machine can spare".into(), budget::size_text)
            )
        },
    )
}

fn time(session: &mut Session, code: &str) -> Outcome<()> {
    if !code.is_empty() {
        session.enter(code)?;
    }
    let seconds = session.last_duration.as_secs_f64();
    session.say(format_args!("{seconds:.3} s"))
}

fn reset(session: &mut Session, _: &str) -> Outcome<()> {
    session.reset();
    Ok(())
}
