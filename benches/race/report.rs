//! The results as Markdown tables, and as a chart.

use crate::process::{Race, Run};
use std::fmt::Write;

/// The races of one kind of work.
pub struct Results {
    pub kind: &'static str,
    pub peer: &'static str,
    pub races: Vec<(String, Race)>,
}

fn is_stopped(run: &Run) -> bool {
    run.answer.is_none()
}

/// A run that was stopped counts as its limit. There is no ratio if both were, or one failed.
fn ratio([ours, theirs]: &Race) -> Option<f64> {
    let is_known = !(ours.failed || theirs.failed || is_stopped(ours) && is_stopped(theirs));
    is_known.then(|| theirs.seconds / ours.seconds)
}

fn rounded(ratio: f64) -> String {
    format!("{ratio:.*}", if ratio < 2.0 { 2 } else { usize::from(ratio < 10.0) })
}

/// What is wrong with a race.
pub fn fault([ours, theirs]: &Race) -> Option<&'static str> {
    match (&ours.answer, &theirs.answer) {
        _ if ours.failed => Some("GBS FAILED"),
        _ if theirs.failed => Some("THE PEER FAILED"),
        (Some(ours), Some(theirs)) if ours != theirs => Some("ANSWERS DIFFER"),
        _ => None,
    }
}

pub fn row(name: &str, race: &Race) -> String {
    let [ours, theirs] =
        race.each_ref().map(|run| format!("{}{:.3}", if is_stopped(run) { "> " } else { "" }, run.seconds));
    let (ratio, fault) = (ratio(race).map(rounded).unwrap_or_default(), fault(race).unwrap_or_default());
    let [our_memory, their_memory] =
        race.each_ref().map(|run| if is_stopped(run) { "?".into() } else { format!("{:.0}", run.mebibytes) });
    format!("| {name} | {ours} | {theirs} | {ratio} | {our_memory} : {their_memory} |{fault}")
}

impl Results {
    fn ratios(&self) -> Vec<(&str, f64)> {
        self.races.iter().filter_map(|(name, race)| Some((&name[..], ratio(race)?))).collect()
    }

    fn mean(&self) -> f64 {
        let ratios = self.ratios();
        (ratios.iter().map(|(_, ratio)| ratio.ln()).sum::<f64>() / ratios.len() as f64).exp()
    }
}

pub fn summary(all: &[Results]) -> String {
    let mut table = String::from(
        "| work | against | problems | stopped, gbs : peer | ratio | worst case |\n|---|---|--:|--:|--:|---|\n",
    );
    for results @ Results { kind, peer, races } in all {
        let Some((name, worst)) = results.ratios().into_iter().min_by(|a, b| a.1.total_cmp(&b.1)) else {
            continue;
        };
        let [ours, theirs] =
            [0, 1].map(|side| races.iter().filter(|(_, race)| is_stopped(&race[side])).count());
        let (count, mean, worst) = (races.len(), rounded(results.mean()), rounded(worst));
        let _ = writeln!(
            table,
            "| {kind} | {peer} | {count} | {ours} : {theirs} | **{mean}** | {worst}, {name} |"
        );
    }
    table
}

/// A line for each kind, with a dot for each problem and a bar at the mean, on a logarithmic scale.
pub fn chart(all: &[Results]) -> String {
    const LINE: usize = 20;
    let all: Vec<_> = all.iter().filter(|results| !results.ratios().is_empty()).collect();
    let (x, height) = (|ratio: f64| 480.0 + 90.0 * ratio.clamp(0.01, 1000.0).log10(), LINE * (all.len() + 3));
    let mut svg = format!(
        "<svg xmlns='http://www.w3.org/2000/svg' viewBox='0 0 780 {height}' font-family='sans-serif' font-size='12'>
<rect width='780' height='{height}' fill='white'/>
<text x='525' y='14' text-anchor='middle'>the peer's time over that of gbs</text>\n"
    );
    for tick in [0.01, 0.1, 1.0, 10.0, 100.0, 1000.0] {
        let (x, colour) = (x(tick), if tick == 1.0 { "black" } else { "#ddd" });
        let _ = writeln!(
            svg,
            "<path d='M{x:.0} 38V{height}' stroke='{colour}'/><text x='{x:.0}' y='32' text-anchor='middle'>{tick}</text>"
        );
    }
    for (y, results) in (LINE * 5 / 2..).step_by(LINE).zip(all) {
        let _ = write!(
            svg,
            "<text x='290' y='{}' text-anchor='end'>{} ({})</text>",
            y + 4,
            results.kind,
            results.peer
        );
        for (_, ratio) in results.ratios() {
            let colour = if ratio < 1.0 { "#d55e00" } else { "#0072b2" };
            let _ =
                write!(svg, "<circle cx='{:.0}' cy='{y}' r='3.5' fill='{colour}' opacity='0.55'/>", x(ratio));
        }
        let _ = writeln!(
            svg,
            "<path d='M{:.0} {}v14' stroke='black' stroke-width='2'/>",
            x(results.mean()),
            y - 7
        );
    }
    svg + "</svg>\n"
}
