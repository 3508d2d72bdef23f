//! The leading ideal in two or three variables: its corners, and the standard monomials under them.

use super::svg::Svg;
use super::{Colour, MARK, PALETTE, Picture, Run, plain};
use crate::algebra::{Point, Polynomial, Ring};
use crate::runtime::{Gather, SharedSort};
use crate::syntax::{Diagnostic, Outcome};

/// An axis that would be longer shows only the exponents at which the stairs change.
const MAX_TO_SCALE: u32 = 24;
const MAX_STEPS: [usize; 2] = [400, 50];
const LINE_WIDTH: usize = 78;

#[derive(Clone, Copy, PartialEq, Eq)]
enum Cell {
    Corner,
    Inside,
    Standard,
}

struct Stairs<'a> {
    names: &'a [String],
    /// For each of three axes, the exponents that are shown. The last stands for all from there on.
    axes: [Vec<u32>; 3],
    /// The places of the minimal leading monomials on those axes, and their text.
    corners: Vec<([usize; 3], String)>,
    summary: String,
}

impl Cell {
    fn symbol(self) -> Run {
        match self {
            Self::Corner => ("●".into(), Some(MARK.0)),
            Self::Inside => ("·".into(), Some(Colour::Grey)),
            Self::Standard => ("○".into(), Some(PALETTE[0].0)),
        }
    }
}

/// `leads` are the minimal leading monomials, and `count` that of the standard ones, if it is finite.
pub fn staircase(
    ring: &Ring,
    leads: &[Polynomial],
    count: Option<String>,
    title: Option<&str>,
) -> Outcome<Picture> {
    let names = ring.names();
    let exponent = |lead: &Polynomial, axis: usize| lead.exponents(0).get(axis).copied().unwrap_or(0);
    let axes = [0, 1, 2].map(|axis| {
        let used = || leads.iter().map(|lead| exponent(lead, axis));
        match used().fold(1, u32::max) + 1 {
            _ if axis >= names.len() => vec![0],
            end if end <= MAX_TO_SCALE => (0..=end).gather(),
            end => std::collections::BTreeSet::from_iter(used().chain([0, end])).into_iter().gather(),
        }
    });
    let most = MAX_STEPS[names.len() - 2];
    if axes.iter().any(|axis| axis.len() > most) {
        return Err(Diagnostic::new(format!(
            "the staircase has too many steps to be drawn: the limit is {most}"
        )));
    }
    let place = |lead: &Polynomial| {
        [0, 1, 2].map(|axis| axes[axis].partition_point(|&shown| shown < exponent(lead, axis)))
    };
    let corners = leads.iter().map(|lead| (place(lead), lead.to_string())).gather();
    let is_to_scale =
        axes.iter().all(|axis| axis.last().is_some_and(|&last| last as usize + 1 == axis.len()));
    let summary = format!(
        "standard monomials: {}{}",
        count.as_deref().unwrap_or("infinitely many"),
        if is_to_scale { "" } else { " (not to scale)" }
    );
    let stairs = Stairs { names, axes, corners, summary };
    let svg = if names.len() == 2 { stairs.flat_svg(title) } else { stairs.solid_svg(title) };
    Ok(Picture::new(title, stairs.in_characters(), svg))
}

impl Stairs<'_> {
    fn cell(&self, place: [usize; 3]) -> Cell {
        match self.corners.iter().find(|(corner, _)| (0..3).all(|axis| corner[axis] <= place[axis])) {
            Some((corner, _)) if *corner == place => Cell::Corner,
            Some(_) => Cell::Inside,
            None => Cell::Standard,
        }
    }

    fn label_width(&self, axis: usize) -> usize {
        self.axes[axis].last().map_or(1, |last| last.to_string().len())
    }

    /// The lines of the slice at one exponent of the third variable.
    fn slice(&self, layer: usize, heading: String) -> Vec<Vec<Run>> {
        let (width, margin) = (self.label_width(0) + 1, self.label_width(1));
        let mut lines = vec![vec![plain(format!("{:margin$} {}{heading}", "", self.names[1]))]];
        for (row, exponent) in self.axes[1].iter().enumerate().rev() {
            let cells = (0..self.axes[0].len())
                .flat_map(|column| [plain(" ".repeat(width - 1)), self.cell([column, row, layer]).symbol()]);
            lines.push(std::iter::once(plain(format!("{exponent:>margin$} │"))).chain(cells).gather());
        }
        lines.push(vec![plain(format!(
            "{:margin$} └{} {}",
            "",
            "─".repeat(width * self.axes[0].len()),
            self.names[0]
        ))]);
        let labels: String = self.axes[0].iter().map(|exponent| format!("{exponent:>width$}")).collect();
        lines.push(vec![plain(format!("{:margin$}  {labels}", ""))]);
        lines
    }

    fn in_characters(&self) -> Vec<Vec<Run>> {
        let has_corner = |layer: usize| self.corners.iter().any(|(corner, _)| corner[2] == layer);
        let layers: Vec<usize> =
            (0..self.axes[2].len()).filter(|&layer| layer == 0 || has_corner(layer)).gather();
        let heading = |index: usize| {
            let (Some(name), first) = (self.names.get(2), self.axes[2][layers[index]]) else {
                return String::new();
            };
            match layers.get(index + 1).map(|&next| self.axes[2][next] - 1) {
                Some(last) if last == first => format!("  {name}^{first}"),
                Some(last) => format!("  {name}^{first} to {name}^{last}"),
                None => format!("  {name}^{first} and up"),
            }
        };
        let slices: Vec<_> =
            (0..layers.len()).map(|index| self.slice(layers[index], heading(index))).gather();
        let length = |line: &Vec<Run>| line.iter().map(|(text, _)| text.chars().count()).sum::<usize>();
        let width = slices.iter().flatten().map(length).fold(0, usize::max) + 3;
        let mut lines = Vec::new();
        for band in slices.chunks((LINE_WIDTH / width).max(1)) {
            let padded =
                |line: &Vec<Run>| [line.clone(), vec![plain(" ".repeat(width - length(line)))]].concat();
            lines.extend(
                (0..band[0].len()).map(|row| band.iter().flat_map(|slice| padded(&slice[row])).gather()),
            );
        }
        let legend = [
            (Cell::Corner, "leading monomials  "),
            (Cell::Inside, "their multiples  "),
            (Cell::Standard, &self.summary),
        ];
        lines
            .push(legend.iter().flat_map(|(cell, text)| [cell.symbol(), plain(format!(" {text}"))]).gather());
        lines
    }

    /// Adds the legend below a drawing of this size.
    fn finish(&self, mut svg: Svg, [width, height]: Point, title: Option<&str>) -> String {
        svg.dot([24.0, height], 5.0, MARK.1, "white");
        svg.text([36.0, height], "start", "black", "leading monomials");
        svg.dot(
            [24.0, height + 20.0],
            4.5,
            if self.names.len() == 2 { "white" } else { PALETTE[4].1 },
            PALETTE[0].1,
        );
        svg.text([36.0, height + 20.0], "start", "black", &self.summary);
        svg.finish([width.max(50.0 + 7.0 * self.summary.len() as f64), height + 38.0], title)
    }

    fn flat_svg(&self, title: Option<&str>) -> String {
        let (columns, rows, mut svg) = (self.axes[0].len(), self.axes[1].len(), Svg::default());
        let (step, left) =
            ((8.0 * self.label_width(0) as f64 + 12.0).max(44.0), 30.0 + 8.0 * self.label_width(1) as f64);
        let at = |column: f64, row: f64| [left + step * column, 34.0 + step * (rows as f64 - 0.4 - row)];
        let (right, top) = (columns as f64 - 0.4, rows as f64 - 0.4);
        let mut corners: Vec<Point> =
            self.corners.iter().map(|([column, row, _], _)| [*column as f64, *row as f64]).gather();
        corners.order_by(|a, b| a[0].total_cmp(&b[0]));
        let (mut outline, mut above) = (Vec::new(), top);
        for [column, row] in corners {
            outline.extend([at(column, std::mem::replace(&mut above, row)), at(column, row)]);
        }
        if !outline.is_empty() {
            outline.push(at(right, above));
            svg.polygon(&[&outline[..], &[at(right, top)]].concat(), "#f6e3e3", "none");
        }
        svg.line(&[at(0.0, top), at(0.0, 0.0), at(right, 0.0)], "#888888", 1.0);
        svg.line(&outline, MARK.1, 2.0);
        for (column, row) in (0..columns).flat_map(|column| (0..rows).map(move |row| (column, row))) {
            let place = at(column as f64, row as f64);
            match self.cell([column, row, 0]) {
                Cell::Corner => svg.dot(place, 6.0, MARK.1, "white"),
                Cell::Inside => svg.dot(place, 2.0, "#b98a8a", "none"),
                Cell::Standard => svg.dot(place, 4.5, "white", PALETTE[0].1),
            }
        }
        for ([column, row, _], text) in &self.corners {
            svg.text(at(*column as f64 + 0.15, *row as f64 + 0.3), "start", MARK.1, text);
        }
        let [x, y] = at(0.0, 0.0);
        for (exponent, index) in self.axes[0].iter().zip(0..) {
            svg.text([at(index.into(), 0.0)[0], y + 20.0], "middle", "#444444", &exponent.to_string());
        }
        for (exponent, index) in self.axes[1].iter().zip(0..) {
            svg.text([x - 14.0, at(0.0, index.into())[1]], "end", "#444444", &exponent.to_string());
        }
        svg.text([at(right, 0.0)[0] + 8.0, y], "start", "black", &self.names[0]);
        svg.text([x, 18.0], "middle", "black", &self.names[1]);
        self.finish(svg, [at(right, 0.0)[0] + 50.0 + 8.0 * self.names[0].len() as f64, y + 48.0], title)
    }

    /// A cube for each standard monomial, seen from far out on the diagonal.
    fn solid_svg(&self, title: Option<&str>) -> String {
        const FACES: [[&str; 3]; 2] = [["#5aa5d2", "#2f7fb0", "#b5dcf3"], ["#d3e3ee", "#bfd4e2", "#edf5fa"]];
        let (sizes, mut svg) = (self.axes.each_ref().map(Vec::len), Svg::default());
        let reach = sizes.map(|size| size as f64 + 1.0);
        let step = (560.0 / (reach[0] + reach[1])).clamp(26.0, 50.0);
        let origin = [70.0 + 0.866 * step * reach[0], 30.0 + step * reach[2]];
        let at = |[x, y, z]: [f64; 3]| {
            [origin[0] + 0.866 * step * (y - x), origin[1] + step * (0.5 * (x + y) - z)]
        };
        let along =
            |axis: usize, length: f64| std::array::from_fn(|other| if other == axis { length } else { 0.0 });
        for axis in 0..3 {
            svg.line(&[origin, at(along(axis, reach[axis]))], "#888888", 1.0);
            svg.text(
                at(along(axis, reach[axis] + 0.35)),
                ["end", "start", "middle"][axis],
                "black",
                &self.names[axis],
            );
        }
        let is_cube = |place: [usize; 3]| {
            (0..3).all(|axis| place[axis] < sizes[axis]) && self.cell(place) == Cell::Standard
        };
        // Seen along the diagonal, no free face of a staircase hides another.
        for place in (0..sizes.iter().product())
            .map(|n: usize| [n % sizes[0], n / sizes[0] % sizes[1], n / sizes[0] / sizes[1]])
        {
            let goes_on = (0..3).any(|axis| place[axis] + 1 == sizes[axis]);
            for axis in (0..3).filter(|&axis| {
                is_cube(place)
                    && !is_cube(std::array::from_fn(|other| place[other] + usize::from(other == axis)))
            }) {
                let corner = |offsets: [f64; 2]| {
                    at(std::array::from_fn(|other| {
                        place[other] as f64 + [1.0, offsets[0], offsets[1]][(other + 3 - axis) % 3]
                    }))
                };
                svg.polygon(
                    &[[0.0, 0.0], [1.0, 0.0], [1.0, 1.0], [0.0, 1.0]].map(corner),
                    FACES[usize::from(goes_on)][axis],
                    "white",
                );
            }
        }
        for (place, text) in &self.corners {
            let [x, y] = at(place.map(|index| index as f64));
            svg.dot([x, y], 5.5, MARK.1, "white");
            svg.label([x + 9.0, y - 9.0], MARK.1, text);
        }
        let width = at(along(1, reach[1]))[0] + 70.0;
        let on_floor =
            (0..sizes[0]).flat_map(|x| (0..sizes[1]).map(move |y| [x, y, 0])).filter(|place| is_cube(*place));
        let depth = on_floor.map(|[x, y, _]| (x + y + 2) as f64).fold(reach[0].max(reach[1]), f64::max);
        let floor = origin[1] + 0.5 * step * depth;
        self.finish(svg, [width, floor + 30.0], title)
    }
}
