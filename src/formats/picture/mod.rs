//! Pictures, each drawn twice: in characters for a terminal, and as SVG.

mod frame;
mod plot;
mod staircase;
mod svg;

pub use plot::plot;
pub use staircase::staircase;

use crate::runtime::Gather;

#[derive(Clone, Copy)]
pub enum Colour {
    Blue,
    Yellow,
    Green,
    Magenta,
    Cyan,
    Red,
    Grey,
}

/// For a terminal and for SVG. The latter are Okabe and Ito's, which the colour-blind can tell apart.
const PALETTE: [(Colour, &str); 6] = [
    (Colour::Blue, "#0072b2"),
    (Colour::Yellow, "#e69f00"),
    (Colour::Green, "#009e73"),
    (Colour::Magenta, "#cc79a7"),
    (Colour::Cyan, "#56b4e9"),
    (Colour::Red, "#d55e00"),
];
const MARK: (Colour, &str) = (Colour::Red, "#b00020");

/// A piece of a line of text.
type Run = (String, Option<Colour>);

pub struct Picture {
    lines: Vec<Vec<Run>>,
    screen_lines: Vec<Vec<Run>>,
    pub svg: String,
}

fn plain(text: impl Into<String>) -> Run {
    (text.into(), None)
}

/// The start of a text that is too long for a legend.
fn shortened(text: &str, limit: usize) -> String {
    text.char_indices().nth(limit).map_or_else(|| text.into(), |(end, _)| format!("{}...", &text[..end]))
}

fn titled(title: Option<&str>, mut lines: Vec<Vec<Run>>) -> Vec<Vec<Run>> {
    lines.splice(..0, title.map(|title| vec![plain(title.replace(char::is_control, " "))]));
    lines
}

fn written(lines: &[Vec<Run>], paint: fn(&str, Colour) -> String) -> String {
    let run = |(text, colour): &Run| match colour {
        Some(colour) => paint(text, *colour),
        None => text.clone(),
    };
    let line = |runs: &Vec<Run>| runs.iter().map(run).collect::<String>().trim_end().to_owned();
    lines.iter().map(line).gather::<Vec<_>>().join("\n")
}

impl Picture {
    fn new(title: Option<&str>, lines: Vec<Vec<Run>>, svg: String) -> Self {
        let lines = titled(title, lines);
        Self { screen_lines: lines.clone(), lines, svg }
    }

    /// With other lines for a terminal than for a pipe.
    fn on_screen(self, title: Option<&str>, lines: Vec<Vec<Run>>) -> Self {
        Self { screen_lines: titled(title, lines), ..self }
    }

    pub fn text(&self) -> String {
        written(&self.lines, |text, _| text.into())
    }

    /// For a terminal.
    pub fn painted(&self, paint: fn(&str, Colour) -> String) -> String {
        written(&self.screen_lines, paint)
    }
}
