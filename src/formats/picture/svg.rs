//! The few SVG elements that the pictures need. Only [`Svg::text`] takes a user's text.

use crate::algebra::Point;
use crate::runtime::Gather;

const TITLE_HEIGHT: f64 = 28.0;

#[derive(Default)]
pub struct Svg(String);

/// XML has no way to write most control characters.
fn escaped(text: &str) -> String {
    let text = text.replace(|c: char| c.is_control() || matches!(c, '\u{fffe}' | '\u{ffff}'), " ");
    text.replace('&', "&amp;").replace('<', "&lt;").replace('>', "&gt;")
}

fn coordinates(points: &[Point]) -> String {
    points.iter().map(|[x, y]| format!("{x:.1},{y:.1}")).gather::<Vec<_>>().join(" ")
}

impl Svg {
    pub fn line(&mut self, points: &[Point], colour: &str, width: f64) {
        self.0 += &format!(
            "<polyline points=\"{}\" fill=\"none\" stroke=\"{colour}\" stroke-width=\"{width}\"/>\n",
            coordinates(points)
        );
    }

    pub fn polygon(&mut self, points: &[Point], fill: &str, stroke: &str) {
        self.0 +=
            &format!("<polygon points=\"{}\" fill=\"{fill}\" stroke=\"{stroke}\"/>\n", coordinates(points));
    }

    pub fn dot(&mut self, [x, y]: Point, radius: f64, fill: &str, stroke: &str) {
        self.0 += &format!(
            "<circle cx=\"{x:.1}\" cy=\"{y:.1}\" r=\"{radius:.1}\" fill=\"{fill}\" stroke=\"{stroke}\" stroke-width=\"1.5\"/>\n"
        );
    }

    /// `anchor` is `start`, `middle` or `end`.
    pub fn text(&mut self, [x, y]: Point, anchor: &str, colour: &str, text: &str) {
        self.0 += &format!(
            "<text x=\"{x:.1}\" y=\"{:.1}\" text-anchor=\"{anchor}\" fill=\"{colour}\">{}</text>\n",
            y + 4.5,
            escaped(text)
        );
    }

    /// Text on a white patch, for a busy background.
    pub fn label(&mut self, [x, y]: Point, colour: &str, text: &str) {
        let width = 7.4 * text.chars().count() as f64 + 4.0;
        self.0 += &format!(
            "<rect x=\"{:.1}\" y=\"{:.1}\" width=\"{width:.1}\" height=\"17\" rx=\"3\" fill=\"white\" fill-opacity=\"0.85\"/>\n",
            x - 2.0,
            y - 9.0
        );
        self.text([x, y], "start", colour, text);
    }

    pub fn finish(self, [width, height]: Point, title: Option<&str>) -> String {
        let (mut heading, top) = (Self::default(), if title.is_some() { TITLE_HEIGHT } else { 0.0 });
        let width = width.max(title.map_or(0.0, |title| 7.5 * title.chars().count() as f64));
        title.into_iter().for_each(|title| heading.text([width / 2.0, -8.0], "middle", "black", title));
        let (size, start) = (format!("width=\"{width:.0}\" height=\"{:.0}\"", height + top), 0.0 - top);
        format!(
            "<svg xmlns=\"http://www.w3.org/2000/svg\" {size} viewBox=\"0 {start} {width:.0} {:.0}\" \
             font-family=\"sans-serif\" font-size=\"13\" stroke-linejoin=\"round\" stroke-linecap=\"round\">\n\
             <rect y=\"{start}\" {size} fill=\"white\"/>\n{}{}</svg>",
            height + top,
            heading.0,
            self.0
        )
    }
}
