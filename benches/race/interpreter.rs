//! Loops, calls, strings and containers, against the same programs in CPython. Each side runs inside a function,
//! where CPython is fastest, and as a whole process.

use crate::process::{Bench, GBS, Race, text};

/// The name, the body in gbs, and that in Python.
pub const PROGRAMS: [(&str, &str, &str); 12] = [
    (
        "calls: fib(32)",
        "fn fib(n) { if n < 2 { n } else { fib(n - 1) + fib(n - 2) } }; fib(32)",
        "def fib(n):\n return n if n < 2 else fib(n - 1) + fib(n - 2)\nreturn fib(32)",
    ),
    (
        "calls: Takeuchi, with return",
        "fn tak(a, b, c) { if b >= a { return c }; return tak(tak(a - 1, b, c), tak(b - 1, c, a), tak(c - 1, a, b)) }; tak(27, 18, 9)",
        "def tak(a, b, c):\n if b >= a: return c\n return tak(tak(a - 1, b, c), tak(b - 1, c, a), tak(c - 1, a, b))\nreturn tak(27, 18, 9)",
    ),
    (
        "a loop of arithmetic",
        "total = 0; for i in 1..10^7 { total = (total + i*i) % 1000003 }; total",
        "total = 0\nfor i in range(1, 10**7 + 1): total = (total + i*i) % 1000003\nreturn total",
    ),
    (
        "Collatz, with while",
        "steps = 0; for n in 1..10^5 { while n != 1 { if n % 2 == 0 { n = n // 2 } else { n = 3n + 1 }; steps = steps + 1 } }; steps",
        "steps = 0\nfor n in range(1, 10**5 + 1):\n while n != 1:\n  if n % 2 == 0: n = n // 2\n  else: n = 3*n + 1\n  steps += 1\nreturn steps",
    ),
    (
        "a sieve",
        "n = 3*10^6; prime = [true for i in 1..n]; count = 0
         for i in 2..n { if prime[i] { count = count + 1; j = i*i; while j <= n { prime[j] = false; j = j + i } } }; count",
        "n = 3*10**6; prime = [True for i in range(n + 1)]; count = 0\nfor i in range(2, n + 1):\n if prime[i]:\n  count += 1; j = i*i\n  while j <= n: prime[j] = False; j += i\nreturn count",
    ),
    (
        "nested lists",
        "n = 200; A = [[i + j for j in 1..n] for i in 1..n]
         sum([sum([A[i][k] * A[k][j] for k in 1..n]) for i in 1..n for j in 1..n])",
        "n = 200; A = [[i + j + 2 for j in range(n)] for i in range(n)]\nreturn sum([sum([A[i][k] * A[k][j] for k in range(n)]) for i in range(n) for j in range(n)])",
    ),
    (
        "appending pairs",
        "L = []; for i in 1..10^6 { L = L + [[i, i % 7]] }; total = 0; for [a, b] in L { total = total + a*b }; total",
        "L = []\nfor i in range(1, 10**6 + 1): L.append([i, i % 7])\ntotal = 0\nfor a, b in L: total += a*b\nreturn total",
    ),
    (
        "small built-ins",
        "L = [1, 2, 3]; total = 0; for i in 1..3*10^6 { total = total + max(abs(i - 1000), len(L)) }; total",
        "L = [1, 2, 3]; total = 0\nfor i in range(1, 3*10**6 + 1): total += max(abs(i - 1000), len(L))\nreturn total",
    ),
    (
        "indexing a long string",
        "s = join([\"αb c\" for i in 1..10^6]); count = 0; for i in 1..len(s) { if s[i] == \" \" { count = count + 1 } }; count",
        "s = ''.join(['αb c' for i in range(10**6)]); count = 0\nfor i in range(len(s)):\n if s[i] == ' ': count += 1\nreturn count",
    ),
    (
        "counting in a dictionary",
        "d = dict(); for i in 1..3*10^6 { k = i*i % 10007; if k in d { d[k] = d[k] + 1 } else { d[k] = 1 } }; len(d)",
        "d = {}\nfor i in range(1, 3*10**6 + 1):\n k = i*i % 10007\n if k in d: d[k] += 1\n else: d[k] = 1\nreturn len(d)",
    ),
    (
        "sorting by a key",
        "sort([i*i % 1000003 for i in 1..10^6], key: fn(k) { -k })[1000]",
        "return sorted([i*i % 1000003 for i in range(1, 10**6 + 1)], key=lambda k: -k)[999]",
    ),
    (
        "records and fractions",
        "p = {a: 0, b: 0}; for i in 1..300000 { p = {a: p.b, b: (i % 5)/(i % 7 + 1) + floor(p.a) % 3} }; p.b",
        "from fractions import Fraction\nfrom math import floor\np = {'a': 0, 'b': 0}\nfor i in range(1, 300001): p = {'a': p['b'], 'b': Fraction(i % 5, i % 7 + 1) + floor(p['a']) % 3}\nreturn p['b']",
    ),
];

pub fn race(bench: &Bench, name: &str) -> Race {
    let (_, ours, theirs) =
        PROGRAMS.iter().find(|program| program.0 == name).expect("a program of the table");
    [
        bench.run(&[GBS], &format!("fn main() {{ {ours} }}; main()"), &text),
        bench.run(
            &["python3"],
            &format!("def main():\n {}\nprint(main())", theirs.replace('\n', "\n ")),
            &text,
        ),
    ]
}
