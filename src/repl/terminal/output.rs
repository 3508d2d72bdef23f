//! Results on standard output. Only a terminal gets them broken over lines, coloured or abridged.

use super::monitor::Monitor;
use crate::formats::{Colour, Format};
use crate::lang::environment::Console;
use crate::lang::values::Value;
use crate::lang::values::layout::laid_out;
use crate::runtime::Context;
use crate::syntax::{Diagnostic, DiagnosticKind, Outcome};
use colored::Colorize;
use std::fmt::{self, Write as _};
use std::io::{self, BufWriter, IsTerminal, Write};
use std::sync::{Mutex, PoisonError};

/// A result that would fill more screens than this is cut to one.
const SCREENS: usize = 4;

#[derive(Clone, Copy)]
pub struct Screen {
    pub width: usize,
    pub height: usize,
}

impl Screen {
    /// That of standard output.
    fn current() -> Self {
        let size = terminal_size::terminal_size_of(io::stdout());
        let (width, height) = size.map_or((80, 24), |(width, height)| (width.0.into(), height.0.into()));
        Self { width, height: height.max(12) }
    }

    /// The start of a text that is too long to be shown whole. The rest is never formatted.
    fn abridge(self, text: impl fmt::Display) -> Option<String> {
        struct Page {
            text: String,
            row_starts: Vec<usize>,
            column: usize,
            screen: Screen,
        }
        impl fmt::Write for Page {
            fn write_str(&mut self, piece: &str) -> fmt::Result {
                piece.chars().try_for_each(|character| {
                    if character == '\n' || self.column == self.screen.width {
                        self.row_starts.push(self.text.len());
                        self.column = 0;
                    }
                    self.column += usize::from(character != '\n');
                    self.text.push(character);
                    if self.row_starts.len() < SCREENS * self.screen.height {
                        Ok(())
                    } else {
                        Err(fmt::Error)
                    }
                })
            }
        }
        let mut page = Page { text: String::new(), row_starts: Vec::new(), column: 0, screen: self };
        write!(page, "{text}").err()?;
        page.text.truncate(*page.row_starts.get(self.height - 5)?);
        Some(page.text)
    }
}

/// Is locked only for each piece, so that a print that was left behind blocks no other.
type Sink = Mutex<dyn Write + Send>;

pub struct Terminal {
    sink: Box<Sink>,
    /// Whether a person reads the sink.
    is_screen: bool,
    pub format: Format,
    pub monitor: Monitor,
}

/// Writes a line as it is formatted, so that a huge one needs no memory and can be interrupted.
fn write_line(sink: &Sink, text: &dyn fmt::Display, context: &Context) -> Outcome<()> {
    struct Watched<'a> {
        sink: &'a Sink,
        context: &'a Context,
        has_begun: bool,
        status: io::Result<()>,
    }
    impl fmt::Write for Watched<'_> {
        fn write_str(&mut self, piece: &str) -> fmt::Result {
            piece.as_bytes().chunks(1 << 14).try_for_each(|chunk| {
                self.context.check().map_err(|_| fmt::Error)?;
                self.has_begun = true;
                self.status = self.sink.lock().unwrap_or_else(PoisonError::into_inner).write_all(chunk);
                self.status.as_ref().map_or(Err(fmt::Error), |()| Ok(()))
            })
        }
    }
    let mut watched = Watched { sink, context, has_begun: false, status: Ok(()) };
    let complete = write!(watched, "{text}").is_ok();
    let (mut sink, end) = (
        sink.lock().unwrap_or_else(PoisonError::into_inner),
        if complete || watched.has_begun { "\n" } else { "" },
    );
    match watched.status.and_then(|()| sink.write_all(end.as_bytes())).and_then(|()| sink.flush()) {
        Ok(()) if complete => Ok(()),
        Ok(()) => Ok(context.check()?),
        Err(error) if error.kind() == io::ErrorKind::BrokenPipe => {
            Err(Diagnostic::of_kind(DiagnosticKind::Exit(0), ""))
        }
        Err(error) => Err(Diagnostic::new(format!("cannot write the output: {error}"))),
    }
}

fn painted(text: &str, colour: Colour) -> String {
    match colour {
        Colour::Blue => text.blue(),
        Colour::Yellow => text.yellow(),
        Colour::Green => text.green(),
        Colour::Magenta => text.magenta(),
        Colour::Cyan => text.cyan(),
        Colour::Red => text.red(),
        Colour::Grey => text.bright_black(),
    }
    .to_string()
}

/// Keeps a result that a script would otherwise have to compute again, and tells where.
fn set_aside(value: &Value, context: &Context) -> Option<String> {
    let file = tempfile::Builder::new().prefix("gbs-").suffix(".txt").tempfile().ok()?;
    write_line(&Mutex::new(BufWriter::new(file.reopen().ok()?)), &laid_out(value, None), context).ok()?;
    Some(format!("all of it is in {}", file.keep().ok()?.1.display()))
}

impl Terminal {
    /// With no results at all if it is `silent`.
    pub fn new(format: Format, silent: bool) -> Self {
        // What a pipe holds on Linux.
        const BUFFER_BYTES: usize = 1 << 16;
        let sink: Box<Sink> = if silent {
            Box::new(Mutex::new(io::sink()))
        } else {
            Box::new(Mutex::new(BufWriter::with_capacity(BUFFER_BYTES, io::stdout())))
        };
        Self { sink, is_screen: !silent && io::stdout().is_terminal(), format, monitor: Monitor::default() }
    }

    /// As large as it is now.
    pub fn screen(&self) -> Option<Screen> {
        self.is_screen.then(Screen::current)
    }

    pub fn line(&self, text: impl fmt::Display, context: &Context) -> Outcome<()> {
        self.print(&text, context)
    }

    /// Prints all of a result.
    fn show_whole(&self, value: &Value, context: &Context) -> Outcome<()> {
        match (value, self.format) {
            (Value::Picture(picture), Format::Text) => {
                self.line(if self.is_screen { picture.painted(painted) } else { picture.text() }, context)
            }
            (_, Format::Text) => {
                self.line(laid_out(value, self.screen().map(|screen| screen.width)), context)
            }
            (_, format) => self.line(value.exported(format, context)?, context),
        }
    }

    /// Prints a result, or at a terminal the start of a huge one.
    fn show_abridged(&self, value: &Value, context: &Context) -> Outcome<()> {
        let screen =
            self.screen().filter(|_| self.format == Format::Text && !matches!(value, Value::Picture(_)));
        if let Some(start) = screen.and_then(|screen| screen.abridge(laid_out(value, Some(screen.width))))
            && let Some(way) = if self.monitor.settings().at_prompt {
                Some(":show shows all of it".into())
            } else {
                set_aside(value, context)
            }
        {
            let size = match value {
                Value::List(items) => format!(" ({} entries)", items.len()),
                Value::Ideal(ideal) => format!(" ({} generators)", ideal.generators().len()),
                Value::Polynomial(f) => format!(" ({} terms)", f.term_count()),
                _ => String::new(),
            };
            return self
                .line(format_args!("{start}\n{}", format!("... abridged{size}; {way}").dimmed()), context);
        }
        self.show_whole(value, context)
    }
}

impl Console for Terminal {
    fn print(&self, line: &dyn fmt::Display, context: &Context) -> Outcome<()> {
        let _hidden = self.monitor.hide(self.is_screen);
        write_line(&*self.sink, line, context)
    }

    fn show(&self, value: &Value, whole: bool, context: &Context) -> Outcome<()> {
        if whole { self.show_whole(value, context) } else { self.show_abridged(value, context) }
    }

    fn begin_attempt(&self) {
        self.monitor.begin_attempt();
    }

    fn end_attempt(&self, was_stopped: bool) -> Option<String> {
        self.monitor.end_attempt(was_stopped)
    }

    fn warn(&self, warning: Diagnostic) {
        let _hidden = self.monitor.hide(true);
        warning.report();
    }
}
