//! Pictures, each drawn twice: in characters for a terminal, and as SVG.

mod frame;
mod plot;
mod staircase;
mod svg;

pub use plot::plot;
pub use staircase::staircase;

use colored::{Color, Colorize};

/// For a terminal and for SVG. The latter are Okabe and Ito's, which the colour-blind can tell apart.
const PALETTE: [(Color, &str); 6] = [
    (Color::Blue, "#0072b2"),
    (Color::Yellow, "#e69f00"),
    (Color::Green, "#009e73"),
    (Color::Magenta, "#cc79a7"),
    (Color::Cyan, "#56b4e9"),
    (Color::Red, "#d55e00"),
];
const MARK: (Color, &str) = (Color::Red, "#b00020");

/// A piece of a line of text.
type Run = (String, Option<Color>);

pub struct Picture {
    lines: Vec<Vec<Run>>,
    pub svg: String,
}

fn plain(text: impl Into<String>) -> Run {
    (text.into(), None)
}

/// The start of a text that is too long for a legend.
fn shortened(text: &str, limit: usize) -> String {
    text.char_indices().nth(limit).map_or_else(|| text.into(), |(end, _)| format!("{}...", &text[..end]))
}

impl Picture {
    fn new(title: Option<&str>, mut lines: Vec<Vec<Run>>, svg: String) -> Self {
        lines.splice(..0, title.map(|title| vec![plain(title.replace(char::is_control, " "))]));
        Self { lines, svg }
    }

    pub fn text(&self, in_colour: bool) -> String {
        let run = |(text, colour): &Run| match colour {
            Some(colour) if in_colour => text.color(*colour).to_string(),
            _ => text.clone(),
        };
        let line = |runs: &Vec<Run>| runs.iter().map(run).collect::<String>().trim_end().to_owned();
        self.lines.iter().map(line).collect::<Vec<_>>().join("\n")
    }
}
