"""Runs one task of the benchmark in python-flint, under the names that gbs has for each operation.

Arguments: the coefficients, the variables, a file of polynomials, the setup and the code to time.
Prints the seconds and the mebibytes that it adds to the peak, and a summary of the answer.
"""

import sys
import time
from itertools import combinations
from pathlib import Path
from typing import Any

import flint

FIELD, NAMES, INPUTS, SETUP, CODE = sys.argv[1:6]
VARIABLES = NAMES.split(", ")
MODULUS = int(FIELD[3:-1]) if FIELD.startswith("GF") else 0
IS_WORD = 0 < MODULUS < 2**64

Rows = list[list[Any]]


def polynomial(terms: dict[tuple[int, ...], int]) -> Any:
    """In the type that FLINT has for this ring."""
    if len(VARIABLES) > 1:
        if not MODULUS:
            kind = flint.fmpz_mpoly_ctx if FIELD == "ZZ" else flint.fmpq_mpoly_ctx
            return kind.get(VARIABLES).from_dict(terms)
        modular = flint.nmod_mpoly_ctx if IS_WORD else flint.fmpz_mod_mpoly_ctx
        return modular.get(VARIABLES, modulus=MODULUS).from_dict({m: a % MODULUS for m, a in terms.items()})
    dense = [terms.get((power,), 0) for power in range(max(terms)[0] + 1)]
    if not MODULUS:
        return flint.fmpz_poly(dense) if FIELD == "ZZ" else flint.fmpq_poly(dense)
    return flint.nmod_poly(dense, MODULUS) if IS_WORD else flint.fmpz_mod_poly_ctx(MODULUS)(dense)


def parse(line: str) -> Any:
    """Each term has its coefficient, and each variable with its exponent."""
    factors = (term.split("*") for term in line.rstrip(",\n").split(" + "))
    return polynomial({tuple(int(power.split("^")[1]) for power in powers): int(a) for a, *powers in factors})


def rows(entries: list[Any], width: int) -> Rows:
    return [entries[start : start + width] for start in range(0, len(entries), width)]


def numbers(f: Any, width: int) -> Any:
    entries = rows([int(a) for a in reversed(f.coeffs())], width)
    if not MODULUS:
        return flint.fmpz_mat(entries)
    return flint.nmod_mat(entries, MODULUS) if IS_WORD else flint.fmpz_mod_mat(entries, flint.fmpz_mod_ctx(MODULUS))


def maximal_minors(matrix: Rows) -> list[Any]:
    """By Laplace's expansion, since python-flint has no matrices of polynomials."""
    known: dict[tuple[int, ...], Any] = {(): 1}
    for size, row in enumerate(matrix, 1):
        known = {
            columns: sum(
                (-1) ** (size - 1 - place) * row[column] * known[columns[:place] + columns[place + 1 :]]
                for place, column in enumerate(columns)
            )
            for columns in combinations(range(len(row)), size)
        }
    return list(known.values())


def det(matrix: Any) -> Any:
    """Of polynomials: by minors in many variables, and by Bareiss's elimination in one or two."""
    if not isinstance(matrix, list):
        return matrix.det()
    if len(VARIABLES) > 2:
        return maximal_minors(matrix)[0]
    previous = 1
    while len(matrix) > 1:
        top, *rest = matrix
        matrix = [[(top[0] * a - row[0] * b) / previous for a, b in zip(row[1:], top[1:])] for row in rest]
        previous = top[0]
    return matrix[0][0]


def solve(polynomials: list[Any]) -> list[Any]:
    return [1 for _ in (polynomials[0].roots() if MODULUS else polynomials[0].complex_roots())]


def length(f: Any) -> int:
    return f if isinstance(f, int) else sum(a != 0 for a in f.coeffs())


def summary(answer: Any) -> str:
    """The terms of a polynomial and the sum of its coefficients; or how many entries and terms a list has."""
    if isinstance(answer, list):
        return f"{len(answer)} {sum(map(length, answer))}"
    if not hasattr(answer, "coeffs"):
        return f"1 {answer}"
    total = sum(map(int, answer.coeffs())) if MODULUS else sum(answer.coeffs())
    return f"{length(answer)} {total}"


def peak_mebibytes() -> float:
    words = Path("/proc/self/status").read_text().split()
    return int(words[words.index("VmHWM:") + 1]) / 1024


def main() -> None:
    sys.set_int_max_str_digits(0)
    with open(INPUTS) as file:
        inputs = [parse(line) for line in file.readlines()[2:]]
    units = [tuple(int(name == other) for other in VARIABLES) for name in VARIABLES]
    scope: dict[str, Any] = {name: polynomial({unit: 1}) for name, unit in zip(VARIABLES, units)}
    scope |= {
        "r": [None, *inputs],
        "entries": inputs,
        "variables": list(scope.values()),
        "rows": rows,
        "numbers": numbers,
        "det": det,
        "solve": solve,
        "minors": lambda matrix, k: [f for chosen in combinations(matrix, k) for f in maximal_minors(list(chosen))],
        "gcd": lambda f, g: [f.gcd(g)],
        "factor": lambda f: [g for g, _ in f.factor()[1]],
        "resultant": lambda f, g, x: f.resultant(g, str(x)),
        "diff": lambda f, x: f.derivative(str(x)),
        "subs": lambda f, _, images: f.compose(*images),
        "divide": lambda f, divisors: divmod(f, divisors[0])[1],
    }
    # Both systems run the same text, which comes from tasks.rs.
    exec(SETUP.replace("^", "**"), scope)  # noqa: S102
    Path("/proc/self/clear_refs").write_text("5")
    before, start = peak_mebibytes(), time.perf_counter()
    answer = eval(CODE.replace("^", "**"), scope)
    print(time.perf_counter() - start, peak_mebibytes() - before)
    print(summary(answer))


main()
