//! The real curves of an ideal's generators, with their common points marked.

use super::frame::{ASPECT, Frame};
use super::svg::Svg;
use super::{Colour, MARK, PALETTE, Picture, Run, plain, shortened};
use crate::algebra::{Coefficients, Curve, Ideal, Order, Point, Polynomial, Ring, real_points};
use crate::runtime::{Context, Gather};
use crate::syntax::{Diagnostic, Outcome};
use num_rational::BigRational;

const CELLS: [usize; 2] = [300, 200];
/// A character has 2 by 4 dots of Braille, which are about square.
const CHARACTERS: [usize; 2] = [54, 18];
/// Four for each colour; a legend with more cannot be read.
const MAX_CURVES: usize = 24;

struct Drawn {
    /// As `f = 0`, which scripts print, and as a person would write it.
    labels: [String; 2],
    paths: Vec<Vec<Point>>,
    /// Pieces too small for a path.
    specks: Vec<Point>,
}

struct Plot {
    frame: Frame,
    names: Vec<String>,
    curves: Vec<Drawn>,
    solutions: Vec<Point>,
    /// What the marks stand for, then what else the viewer should know.
    caption: Option<String>,
    notes: Vec<String>,
}

/// The ring of the two variables to draw: those that occur, and then the first others.
fn plane(ideal: &Ideal) -> Outcome<Ring> {
    let ring = ideal.ring();
    if !ring.coefficients().are_numbers() {
        return Err(Diagnostic::new(format!(
            "a real curve needs the coefficients QQ or ZZ, and not {}",
            ring.coefficients()
        )));
    }
    let occurs = |index: &usize| {
        ideal.generators().iter().chain(ring.relations()).any(|f| f.degree_in(*index) > Some(0))
    };
    let (mut axes, unused): (Vec<usize>, Vec<usize>) = (0..ring.names().len()).partition(occurs);
    axes.extend(unused.iter().take(2usize.saturating_sub(axes.len())));
    axes.sort_unstable();
    if axes.len() != 2 {
        let diagnostic =
            Diagnostic::new(format!("a plane curve has two variables, and here there are {}", axes.len()));
        return Err(diagnostic.hint(match axes.len() {
            1 => "for the graph of f, plot y - f in a ring with x and y",
            _ => "eliminate(I, [z]) projects onto a plane, and subs(I, [z], [0]) cuts with one",
        }));
    }
    Ok(Ring::new(Coefficients::rationals(), axes.iter().map(|&axis| &ring.names()[axis]), Order::Grevlex)?)
}

/// The real points where all the curves meet, off any curve that they share; and that curve.
fn meeting(equations: &[Polynomial], context: &Context) -> Outcome<(Vec<Point>, Polynomial)> {
    let shared = equations.iter().try_fold(equations[0].ring().zero(), |shared, f| shared.gcd(f, context))?;
    let rest = equations.iter().map(|f| f.div(&shared, context)).gather::<Result<Vec<_>, _>>()?;
    Ok((real_points(&rest, context)?, shared))
}

/// `y^2 = x^3 + x^2`, or `x^2 + y^2 = 4`: a lone power of y goes to the left, or else all but the constant.
fn tidy_equation(f: &Polynomial, context: &Context) -> Outcome<String> {
    let terms = || (0..f.term_count()).map(|term| f.term(term));
    let with_y: Vec<Polynomial> = terms().filter(|term| term.degree_in(1) > Some(0)).gather();
    let rest_is_lower =
        |power: &Polynomial| terms().filter(|term| term.degree() == power.degree()).count() == 1;
    let left = match &with_y[..] {
        [power]
            if power.degree_in(0) == Some(0)
                && (power.degree() == Some(1) || power.degree() < f.degree() || rest_is_lower(power)) =>
        {
            power.clone()
        }
        _ => Polynomial::sum(
            f.ring(),
            &terms().filter(|term| !term.is_constant()).gather::<Vec<_>>(),
            context,
        )?,
    };
    let right = left.sub(f, context)?;
    let is_negative = left.to_string().starts_with('-');
    let [left, right] = [left, right].map(|side| if is_negative { side.neg(context) } else { Ok(side) });
    Ok(format!("{} = {}", left?, right?))
}

fn drawn(f: &Polynomial, curve: &Curve, frame: &Frame, context: &Context) -> Outcome<Drawn> {
    let paths = curve.paths(&frame.exact, CELLS, context)?;
    let is_near =
        |a: &Point, b: &Point| (0..2).all(|axis| (a[axis] - b[axis]).abs() * (CELLS[axis] as f64) < 1.5);
    let is_apart = |point: &Point| !paths.iter().flatten().any(|other| is_near(point, other));
    let specks = curve.turning_points.iter().filter_map(|point| frame.place(point)).filter(is_apart).gather();
    let is_empty = paths.is_empty() && Vec::is_empty(&specks);
    let labels = [shortened(&f.to_string(), 60) + " = 0", shortened(&tidy_equation(f, context)?, 64)];
    Ok(Drawn {
        labels: labels.map(|label| label + if is_empty { "  (not in view)" } else { "" }),
        paths,
        specks,
    })
}

pub fn plot(
    ideal: &Ideal,
    window: Option<[[BigRational; 2]; 2]>,
    title: Option<&str>,
    context: &Context,
) -> Outcome<Picture> {
    ideal.ring().require_global("a plot")?;
    let plane = plane(ideal)?;
    let given = ideal.generators().iter().chain(ideal.ring().relations());
    let equations = given.map(|f| f.move_to(&plane, context)).gather::<Result<Vec<_>, _>>()?;
    if !(1..=MAX_CURVES).contains(&equations.len()) {
        return Err(Diagnostic::new(format!(
            "a plot takes from 1 to {MAX_CURVES} equations that are not 0, and here there are {}",
            equations.len()
        )));
    }
    let curves = equations.iter().map(|f| Curve::new(f, context)).gather::<Result<Vec<_>, _>>()?;
    let (solutions, shared) = meeting(&equations, context)?;
    let landmarks: Vec<Point> =
        curves.iter().flat_map(|curve| &curve.landmarks).chain(&solutions).copied().gather();
    let frame = window.map_or_else(|| Frame::around(&landmarks), Frame::new)?;
    let (in_view, mut notes): (Vec<Point>, _) =
        (solutions.iter().filter_map(|point| frame.place(point)).gather(), Vec::new());
    let caption = (equations.len() > 1).then(|| {
        let kind = if shared.is_constant() { "real solution" } else { "further real solution" };
        let count = format!("{} {kind}{}", solutions.len(), if solutions.len() == 1 { "" } else { "s" });
        if in_view.len() == solutions.len() { count } else { format!("{count}, {} in view", in_view.len()) }
    });
    if equations.len() > 1 && !shared.is_constant() {
        notes.push(format!("all the curves contain {} = 0", shortened(&shared.to_string(), 40)));
    }
    if curves.iter().any(|curve| !curve.is_complete) {
        notes.push("at this degree, tiny ovals and single points may be missing".into());
    }
    let curves = equations
        .iter()
        .zip(&curves)
        .map(|(f, curve)| drawn(f, curve, &frame, context))
        .gather::<Outcome<_>>()?;
    let plot = Plot { frame, names: plane.names().into(), curves, solutions: in_view, caption, notes };
    Ok(Picture::new(title, plot.in_characters(false), plot.in_svg(title))
        .on_screen(title, plot.in_characters(true)))
}

/// A grid of characters, whose rows count from the top.
struct Canvas(Vec<Vec<(char, Option<Colour>)>>);

impl Canvas {
    const BLANK_BRAILLE: u32 = 0x2800;

    /// The column and the row of a dot.
    fn dot_at([x, y]: Point) -> [usize; 2] {
        let index = |share: f64, count: usize| ((share * count as f64) as usize).min(count - 1);
        [index(x, 2 * CHARACTERS[0]), index(1.0 - y, 4 * CHARACTERS[1])]
    }

    fn dot(&mut self, point: Point, colour: Colour) {
        let [column, row] = Self::dot_at(point);
        let cell = &mut self.0[row / 4][column / 2];
        let bit = [[0x01, 0x08], [0x02, 0x10], [0x04, 0x20], [0x40, 0x80]][row % 4][column % 2];
        let before = (cell.0 as u32).saturating_sub(Self::BLANK_BRAILLE);
        *cell = (char::from_u32(Self::BLANK_BRAILLE + (before | bit)).unwrap_or(' '), Some(colour));
    }

    fn put(&mut self, point: Point, character: char, colour: Colour) {
        let [column, row] = Self::dot_at(point);
        self.0[row / 4][column / 2] = (character, Some(colour));
    }
}

impl Plot {
    fn in_characters(&self, is_tidy: bool) -> Vec<Vec<Run>> {
        let mut canvas = Canvas(vec![vec![(' ', None); CHARACTERS[0]]; CHARACTERS[1]]);
        let [across, up] = [self.frame.ticks(0, 6), self.frame.ticks(1, 6)];
        for ((x, _), (y, _)) in across.iter().flat_map(|x| up.iter().map(move |y| (x, y))) {
            canvas.put([*x, *y], '·', Colour::Grey);
        }
        let coloured = || self.curves.iter().zip(PALETTE.iter().cycle().map(|(colour, _)| *colour));
        // The grid of the paths is finer than the dots, so their corners are enough.
        coloured().for_each(|(curve, colour)| {
            curve.paths.iter().flatten().for_each(|point| canvas.dot(*point, colour))
        });
        coloured().for_each(|(curve, colour)| {
            curve.specks.iter().for_each(|point| canvas.put(*point, '•', colour))
        });
        self.solutions.iter().for_each(|point| canvas.put(*point, '●', MARK.0));
        let margin = up.iter().map(|(_, text)| text.len()).fold(1, usize::max);
        let mut lines = vec![vec![plain(format!("{:margin$} {}", "", self.names[1]))]];
        for (row, cells) in canvas.0.into_iter().enumerate() {
            let tick = up.iter().find(|(share, _)| Canvas::dot_at([0.0, *share])[1] / 4 == row);
            let label =
                tick.map_or_else(|| format!("{:margin$} │", ""), |(_, text)| format!("{text:>margin$} ┤"));
            lines.push(
                std::iter::once(plain(label))
                    .chain(cells.into_iter().map(|(cell, colour)| (cell.into(), colour)))
                    .gather(),
            );
        }
        let (mut axis, mut labels) = (vec!['─'; CHARACTERS[0]], String::new());
        for (share, text) in &across {
            let column = Canvas::dot_at([*share, 0.0])[0] / 2;
            axis[column] = '┬';
            if let Some(gap @ 1..) = (margin + 2 + column).checked_sub(labels.len() + text.len() / 2) {
                labels += &format!("{:gap$}{text}", "");
            }
        }
        lines.push(vec![plain(format!("{:margin$} └{} {}", "", String::from_iter(axis), self.names[0]))]);
        lines.push(vec![plain(labels)]);
        let entry = |symbol: &str, colour: Colour, text: &str| {
            vec![(format!("{:margin$} {symbol} ", ""), Some(colour)), plain(text)]
        };
        lines.extend(
            coloured().map(|(curve, colour)| entry("⠒", colour, &curve.labels[usize::from(is_tidy)])),
        );
        lines.extend(self.caption.iter().map(|caption| entry("●", MARK.0, caption)));
        lines.extend(self.notes.iter().map(|note| entry(" ", MARK.0, note)));
        lines
    }

    fn in_svg(&self, title: Option<&str>) -> String {
        const HEIGHT: f64 = 400.0;
        let [across, up] = [self.frame.ticks(0, 9), self.frame.ticks(1, 8)];
        let (left, top, mut svg) = (
            20.0 + 8.0 * up.iter().map(|(_, text)| text.len()).fold(1, usize::max) as f64,
            28.0,
            Svg::default(),
        );
        let at = |[x, y]: Point| [left + x * ASPECT * HEIGHT, top + (1.0 - y) * HEIGHT];
        let rule = |text: &str| if text == "0" { "#888888" } else { "#e4e4e4" };
        for (share, text) in &across {
            svg.line(&[at([*share, 0.0]), at([*share, 1.0])], rule(text), 1.0);
            svg.text([at([*share, 0.0])[0], top + HEIGHT + 14.0], "middle", "#444444", text);
        }
        for (share, text) in &up {
            svg.line(&[at([0.0, *share]), at([1.0, *share])], rule(text), 1.0);
            svg.text([left - 7.0, at([0.0, *share])[1]], "end", "#444444", text);
        }
        svg.polygon(&[[0.0, 0.0], [1.0, 0.0], [1.0, 1.0], [0.0, 1.0]].map(at), "none", "#888888");
        svg.text([left, top - 14.0], "middle", "black", &self.names[1]);
        svg.text([left + ASPECT * HEIGHT + 10.0, top + HEIGHT], "start", "black", &self.names[0]);
        let mut y = top + HEIGHT + 40.0;
        for (curve, (_, colour)) in self.curves.iter().zip(PALETTE.iter().cycle()) {
            curve
                .paths
                .iter()
                .for_each(|path| svg.line(&path.iter().copied().map(at).gather::<Vec<_>>(), colour, 2.0));
            curve.specks.iter().for_each(|speck| svg.dot(at(*speck), 2.5, colour, "none"));
            svg.line(&[[left, y], [left + 20.0, y]], colour, 2.0);
            svg.text([left + 28.0, y], "start", "black", &curve.labels[1]);
            y += 20.0;
        }
        let marks =
            self.solutions.iter().copied().map(at).chain(self.caption.iter().map(|_| [left + 10.0, y]));
        marks.for_each(|mark| svg.dot(mark, 5.0, MARK.1, "white"));
        for text in self.caption.iter().chain(&self.notes) {
            svg.text([left + 28.0, y], "start", "black", text);
            y += 20.0;
        }
        svg.finish([left + ASPECT * HEIGHT + 24.0 + 8.0 * self.names[0].chars().count() as f64, y], title)
    }
}
