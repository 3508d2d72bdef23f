//! Steps and pictures. The manual has whole ones, which `scripts.rs` checks.

mod common;

use common::{fails, in_ring};

fn printed(code: &str) -> String {
    let run = in_ring(code);
    assert_eq!(run.status, Some(0), "{}", run.err);
    run.out
}

/// The points of each curve in a picture of the window from -3 to 3 by -2 to 2.
fn curves(equation: &str) -> Vec<[f64; 2]> {
    let svg = printed(&format!("export(plot({equation}, window: [-3, 3, -2, 2]), \"svg\")"));
    let document = roxmltree::Document::parse(&svg).unwrap();
    let points = |node: roxmltree::Node<'_, '_>| -> Vec<[f64; 2]> {
        let pairs = node.attribute("points").unwrap().split(' ').map(|pair| pair.split_once(',').unwrap());
        pairs.map(|(x, y)| [x.parse().unwrap(), y.parse().unwrap()]).collect()
    };
    let [left, bottom] = points(document.descendants().find(|node| node.has_tag_name("polygon")).unwrap())[0];
    let lines = document.descendants().filter(|node| node.attribute("stroke-width") == Some("2")).map(points);
    lines
        .filter(|line| line.len() > 2)
        .flatten()
        .map(|[x, y]| [(x - left) / 100.0 - 3.0, (bottom - y) / 100.0 - 2.0])
        .collect()
}

#[test]
fn a_plot_lies_on_its_curve() {
    // A square never changes its sign.
    let circle = curves("((x - 1)^2 + y^2 - 1)^2");
    assert!(circle.len() > 300 && circle.iter().all(|[x, y]| ((x - 1.0).hypot(*y) - 1.0).abs() < 0.002));
    // In floating point, the expanded power would drown in rounding errors near x = 1.
    let flat = curves("10^30 * (x - 1)^61 - y");
    assert!(
        flat.len() > 100
            && flat.iter().all(|[x, y]| (x - 1.0).abs() < 0.35 && ((x - 1.0).abs() > 0.28 || y.abs() < 0.02))
    );
}

#[test]
fn a_plot_shows_what_a_grid_would_miss() {
    for (code, symbol, count) in [
        ("y^2 - x^3 + x^2", '•', 1),
        ("(x - 1/7)^2 + (y - 1/7)^2 - 1/10^20, window: [-1, 1, -1, 1]", '•', 1),
        ("<x^2 + y^2 - 1, y - 1>", '●', 2),
    ] {
        assert_eq!(printed(&format!("plot({code})")).matches(symbol).count(), count, "{code}");
    }
    assert!(printed("plot(x^2 + z^2 + 1)").contains("not in view"));
    assert!(printed("plot(<x*y, x*(x - 1)>)").ends_with("all the curves contain x = 0\n"));
}

#[test]
fn a_staircase_has_a_mark_for_each_standard_monomial() {
    for (ideal, degree) in [("<x^2 - y, y^2, z^2, x*z>", 5), ("<x^4, x^2*y, y^3, z>", 8), ("<1>", 0)] {
        let picture = printed(&format!("staircase({ideal})"));
        assert!(picture.ends_with(&format!("monomials: {degree}\n")), "{picture}");
        assert_eq!(picture.matches('○').count() - 1, degree, "{picture}");
    }
}

#[test]
fn what_cannot_be_shown_is_refused() {
    fails(&[
        ("plot(x*y*z)", "two variables"),
        ("ring S = GF(7)[x, y]; plot(x)", "QQ or ZZ"),
        ("plot(x, window: [1, 0, 0, 1])", "left < right"),
        ("plot(x, file: \"a.png\")", ".svg"),
        ("ring S = QQ[a..d]; staircase(<a>)", "two or three"),
        ("load benchmarks; steps(katsura(7))", "too long"),
    ]);
}
