"""`gbs.sympy.groebner` against `sympy.groebner`, from expressions to a `GroebnerBasis`, in one process.

`python benches/sympy_groebner.py`, with the wheel installed. A textbook exercise is repeated, so SymPy's cache is warm.
"""

import math
import signal
import statistics
import time
from collections.abc import Callable
from typing import Any

import sympy
from gbs.sympy import groebner
from sympy import I, Rational, sqrt
from sympy.abc import a, b, c, t, u, v, x, y, z

Problem = tuple[str, list[Any], list[Any], dict[str, Any]]


def cyclic(n: int) -> tuple[list[Any], list[Any]]:
    q = sympy.symbols(f"x:{n}")
    sums = [sum(math.prod(q[(i + j) % n] for j in range(k)) for i in range(n)) for k in range(1, n)]
    return [*sums, math.prod(q) - 1], q


def katsura(n: int) -> tuple[list[Any], list[Any]]:
    q = sympy.symbols(f"x:{n + 1}")
    span = range(-n, n + 1)
    sums = [sum(q[abs(i)] * q[abs(k - i)] for i in span if abs(k - i) <= n) - q[k] for k in range(n)]
    return [*sums, sum(q[abs(i)] for i in span) - 1], q


def noon(n: int) -> tuple[list[Any], list[Any]]:
    q = sympy.symbols(f"x:{n}")
    return [10 * own * sum(other**2 for other in q if other != own) - 11 * own + 10 for own in q], q


PATIENCE = 20
GREVLEX = {"order": "grevlex"}
TEXTBOOK: list[Problem] = [
    ("one polynomial", [x**2 - 1], [x], {}),
    ("two variables", [x, y], [x, y], {}),
    ("two lines", [x + y - 3, x - y - 1], [], {}),
    ("a basis already", [x - y**2, y**3 - 1], [x, y], {}),
    ("circle and hyperbola", [x**2 + y**2 - 4, x * y - 1], [x, y], {}),
    ("two cubics, grlex", [x**3 - 2 * x * y, x**2 * y - 2 * y**2 + x], [x, y], {"order": "grlex"}),
    ("twisted cubic", [x - t, y - t**2, z - t**3], [t, x, y, z], {}),
    ("three quadrics", [x**2 + y + z - 1, x + y**2 + z - 1, x + y + z**2 - 1], [x, y, z], {}),
    ("shifted circles", [(x - 1) ** 2 + y**2 - 4, x**2 + (y - Rational(1, 2)) ** 2 - 3], [x, y], {}),
    ("modulo 7", [x**2 + y, x * y + 3], [x, y], {"modulus": 7}),
    ("a parameter", [a * x - y, x * y - 1], [x, y], {}),
    ("over QQ(a)", [a * x - y, x * y - 1], [x, y], {"domain": "QQ(a)"}),
    ("a square root", [x**2 - sqrt(2) * y, x * y - 1], [x, y], {"extension": True}),
    ("Gaussian", [x**2 - I * y, x * y - 1], [x, y], {}),
    ("two Polys", [sympy.Poly(x**2 - y, x, y), sympy.Poly(x * y - 1, x, y)], [], {}),
]
HARD: list[Problem] = [
    ("katsura4, lex", *katsura(4), {}),
    ("cyclic5, lex", *cyclic(5), {}),
    ("katsura5", *katsura(5), GREVLEX),
    ("noon4", *noon(4), GREVLEX),
    ("cyclic5", *cyclic(5), GREVLEX),
    ("katsura6", *katsura(6), GREVLEX),
    ("katsura6 modulo 32003", *katsura(6), {**GREVLEX, "modulus": 32003}),
    ("cyclic6 modulo 32003", *cyclic(6), {**GREVLEX, "modulus": 32003}),
    ("noon5", *noon(5), GREVLEX),
    ("three mixed, lex", [x**5 + y**4 + z**3 - 1, x**3 + y**3 + z**2 - 1, x * y * z - 1], [x, y, z], {}),
    ("a surface, lex", [x - u * v - u**3, y - u**2 + v**2, z - u * v**2 - v], [u, v, x, y, z], {}),
    ("three parameters", [x**2 + a * y * z - 1, y**2 + b * x * z - x, z**2 + c * x * y - y], [x, y, z], GREVLEX),
    (
        "katsura4 over QQ(√2)",
        [f + sqrt(2) * g for f, g in zip(*katsura(4))],
        katsura(4)[1],
        {**GREVLEX, "extension": True},
    ),
]


def seconds(function: Callable[..., Any], problem: Problem, runs: int) -> tuple[float, Any]:
    """The median time, and the result."""
    _, system, gens, options = problem
    times = []
    for _ in range(runs):
        start = time.perf_counter()
        result = function(system, *gens, **options)
        times.append(time.perf_counter() - start)
    return statistics.median(times), result


def give_up(*_: object) -> None:
    raise TimeoutError


def row(problem: Problem, our_runs: int, their_runs: int) -> str:
    ours, found = seconds(groebner, problem, our_runs)
    signal.alarm(PATIENCE)
    try:
        theirs, expected = seconds(sympy.groebner, problem, their_runs)
    except TimeoutError:
        return f"{1000 * ours:.2f} | over {1000 * PATIENCE} | over {PATIENCE / ours:.0f}"
    finally:
        signal.alarm(0)
    if found != expected:
        raise SystemExit(f"the bases of {problem[0]} differ")
    return f"{1000 * ours:.2f} | {1000 * theirs:.2f} | {theirs / ours:.1f}"


def main() -> None:
    signal.signal(signal.SIGALRM, give_up)
    print("| problem | gbs ms | SymPy ms | ratio |\n|---|--:|--:|--:|")
    for problems, our_runs, their_runs in ((TEXTBOOK, 101, 101), (HARD, 3, 1)):
        for problem in problems:
            print(f"| {problem[0]} | {row(problem, our_runs, their_runs)} |", flush=True)


if __name__ == "__main__":
    main()
