use super::*;
use crate::lang::testing::with_interpreter;

fn with_names(test: fn(Names)) {
    let code =
        "ring R = QQ[x, y]; hilb = hilbert(<x>); S = solve(<x^2 - 2, y>); fn twice(f, times = 2) { f }";
    with_interpreter(move |interpreter, _| {
        interpreter.run(&Source::new("", code)).unwrap();
        test(interpreter.names());
    });
}

#[test]
fn tab_offers_what_fits_the_place() {
    with_names(|names| {
        for (typed, expected) in [
            ("1 + hil", "hilb hilbert"),
            ("2tw", "twice"),
            ("hilb.d", "degree dim"),
            ("S[2].", "multiplicity x y"),
            ("S[k].x.", "im re"),
            ("unknown.", ""),
            ("load g", "geometry"),
            (":h", "help history"),
            (":help kat", "katsura"),
            ("solve(I, dig", "digits: "),
            ("export(I, \"m", "macaulay2 magma msolve"),
            ("read(\"stdlib/c", "stdlib/classics.gbs"),
            (":load std", "stdlib/"),
            ("1 # hil", ""),
        ] {
            assert_eq!(complete::completions(typed, &names).1.join(" "), expected, "{typed}");
        }
        assert_eq!(complete::completions("α + tw", &names).0, "α + ".len());
    });
}

#[test]
fn the_hint_marks_the_parameter_whose_turn_it_is() {
    with_names(|names| {
        for (typed, expected) in [
            ("groebner(", Some("groebner([I], order?)")),
            ("groebner(<x, y", Some("groebner([I], order?)")),
            ("groebner(<x, y>, ", Some("groebner(I, [order?])")),
            ("twice(x(y + 1", Some("twice([f], times?)")),
            ("plot(I, file: \"a,", Some("plot(I, window?, [file?], title?)")),
            ("print(1, 2, ", Some("print([...])")),
            ("twice(x)", None),
        ] {
            assert_eq!(hint::signature(typed, &names).as_deref(), expected, "{typed}");
        }
    });
}

#[test]
fn brackets_match_and_comparisons_do_not() {
    let text = "f(<x> < J, \")\", 1 > 0)";
    let scanned = Scanned::new(text);
    let places = |cursor| scanned.pair_at(cursor).map(|pair| pair.map(|index| scanned.tokens[index].1.start));
    assert_eq!(
        [places(text.len()), places(4), places(6), places(13)],
        [Some([1, text.len() - 1]), Some([2, 4]), None, None]
    );
}
