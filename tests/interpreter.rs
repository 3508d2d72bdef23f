//! The interpreter's short ways for machine integers, against a model that has only rationals.

mod common;

use common::{Seeded, fails, in_ring, prints, setting};
use num_integer::Integer;
use num_rational::BigRational;
use num_traits::{Signed, Zero};
use std::fmt::Write;

const LEAVES: [i64; 10] = [0, 1, -1, 2, 7, -12, 3_037_000_500, i64::MAX, i64::MIN, i64::MIN + 1];
const PLACES: [&str; 8] = ["a", "a_long_name", "l[1]", "l[2]", "m[2][1]", "m[1, 1]", "d[-3]", "r.f"];
const START: &str =
    "a = 0; a_long_name = 0; l = [0, 0]; m = [[0], [0]]; d = dict([[-3, 0]]); r = {e: 0, f: 0}";

struct Model {
    random: Seeded,
    values: Vec<BigRational>,
}

impl Model {
    fn expression(&mut self, depth: usize) -> (String, BigRational) {
        if depth == 0 {
            let (place, leaf) =
                (self.random.below(PLACES.len() + 4), LEAVES[self.random.below(LEAVES.len())]);
            return match self.values.get(place) {
                Some(value) => (PLACES[place].into(), value.clone()),
                None => (format!("({leaf})"), BigRational::from_integer(leaf.into())),
            };
        }
        let shallower = self.random.below(depth);
        let ((f, a), (g, b)) = (self.expression(depth - 1), self.expression(shallower));
        let divides = a.is_integer() && b.is_integer() && !b.is_zero();
        match self.random.below(14) {
            0 => (format!("({f} - {g} + 1)"), a - b + BigRational::from_integer(1.into())),
            1 => (format!("({f} - {g})"), a - b),
            2 => (format!("({f} * {g})"), a * b),
            3 if !b.is_zero() => (format!("({f} / {g})"), a / b),
            4 if divides => (format!("({f} // {g})"), a.numer().div_floor(b.numer()).into()),
            5 if divides => (format!("({f} % {g})"), a.numer().mod_floor(b.numer()).into()),
            6 => (format!("(-{f})"), -a),
            7 => (format!("({f}^2)"), &a * &a),
            8 => (format!("minus({f}, {g})"), a - b),
            9 => (format!("max({f}, abs({g}))"), a.max(b.abs())),
            10 => (format!("(if {f} <= {g} {{ {f} }} else {{ {g} }})"), a.min(b)),
            11 => (format!("sum([{f}, {g}])"), a + b),
            12 => (format!("sort([{f}, {g}], key: fn(k) {{ -k }})[1]"), a.max(b)),
            _ => (format!("({f} + {g})"), a + b),
        }
    }

    fn listed(&self) -> String {
        self.values.iter().map(BigRational::to_string).collect::<Vec<_>>().join(" ") + "\n"
    }
}

#[test]
fn assignments_and_arithmetic_agree_with_the_model() {
    for seed in 0..setting("GBS_SEEDS", 12) {
        let mut model = Model { random: Seeded(seed), values: vec![BigRational::zero(); PLACES.len()] };
        let (mut body, mut expected) = (format!("{START}\n"), String::new());
        for _ in 0..200 {
            let (place, depth) = (model.random.below(PLACES.len()), model.random.below(4));
            let (text, value) = model.expression(depth);
            if value.numer().bits() + value.denom().bits() > 150 {
                continue;
            }
            // A copy must not change with its original, and a loop assigns outside itself.
            let assignment = format!("{} = {text}", PLACES[place]);
            match model.random.below(4) {
                0 => {
                    writeln!(body, "copy = [l, m, d]; text = str(copy); {assignment}; assert(str(copy) == text); copy = 0")
                }
                1 => writeln!(body, "for i in 1..1 {{ {assignment} }}"),
                _ => writeln!(body, "{assignment}"),
            }
            .unwrap();
            writeln!(body, "print({})", PLACES.join(", ")).unwrap();
            model.values[place] = value;
            expected += &model.listed();
        }
        let script = if seed % 2 == 0 { body } else { format!("fn main() {{\n{body}}}\nmain()") };
        let run = in_ring(&format!("fn minus(p, q) {{ if q == 0 {{ return p }}; p - q }}\n{script}"));
        assert_eq!(run.out, expected, "seed {seed}: {}", run.err);
    }
}

#[test]
fn short_ways_give_up_where_they_must() {
    prints(&[
        (
            "for i in 2^63 - 2..2^63 { print(i) }",
            "9223372036854775806 | 9223372036854775807 | 9223372036854775808",
        ),
        ("for i in -2^63..2^63 - 1 { print(i); break }", "-9223372036854775808"),
        ("for i in 1..2 { i = x; print(i) }", "x | x"),
        (
            "d = dict([[R(2), 5]]); k = 2; k in d; d[k]; d[k] = 6; d; 3 not in d",
            "true | 5 | dict([[2, 6]]) | true",
        ),
        ("l = [true, 1]; l[1] = 2; l[2] = false; l[2] = true; l", "[2, true]"),
        ("A = matrix([[x, 1]]); A[1, 2] = 3; ring_of(A[1, 2])", "QQ[x, y, z]"),
        (
            "s = \"aé\"; s[2] == \"é\"; s[1] != \"a\"; s[1] == \"aé\"; s < \"b\"; s = s + \"∞\"; s[3]",
            "true | false | false | true | ∞",
        ),
        ("l = [\"ab\", 1]; l[1] == \"ab\"; l[2] == \"ab\"", "true | false"),
        (
            "b = 9; fn f(a, b) { a }; fn g(a, c = b) { c }; fn h(a) { b }; f(1, 2); g(3); f(1, 2); h(4)",
            "1 | 9 | 1 | 9",
        ),
        ("fn f(k) { return [k] }; f(1) + f(2); 2*f(3)[1]", "[1, 2] | 6"),
        ("fs = [fn() { i } for i in 1..2]; fs[1](); fs[2]()", "1 | 2"),
    ]);
    fails(&[
        ("l = [1]; l[0] = 2", "out of range"),
        ("l = [1]; i = 2; l[i] + 1", "out of range"),
        ("s = \"a\"; s[2] == \"a\"", "out of range"),
        ("d = dict(); d[1] + 1", "has no key 1"),
        ("n = 0; 1 % n", "division by zero"),
        ("x = 1", "variable of the current ring"),
        ("abs(print())", "gives no value"),
        ("abs(1, 2)", "too many arguments"),
    ]);
}
