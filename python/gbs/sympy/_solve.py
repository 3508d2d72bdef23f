"""Polynomial systems with finitely many solutions."""

from __future__ import annotations

from collections.abc import Iterable
from fractions import Fraction
from typing import Any

import sympy
from sympy.polys.polyutils import _sort_gens

from ._expressions import Reader, exactly, expression_of, plain_ring, to_sympy


def _listed(given: Any) -> list[Any]:
    return list(given) if isinstance(given, Iterable) and not isinstance(given, str) else [given]


def solve(
    equations: Any, *symbols: Any, real: bool = False, digits: int = 15, timeout: float | None = None
) -> list[dict[Any, Any]]:
    """Each distinct solution, as `sympy.solve` gives them with `dict=True`, the real ones first.

    The coefficients are rational. A rational coordinate is exact, and any other is a `Float` within 10**-digits. A
    float in an equation is the decimal that it prints as, and makes each coordinate a `Float`. Symbols that are
    declared real, positive, integer and the like are held to that.

    >>> from sympy.abc import x, y
    >>> solve([x**2 + y**2 - 5, x*y - 2], x, y)[0]
    {x: -2, y: -1}
    """
    given = [expression_of(f) for f in _listed(equations)]
    decided = {sympy.true: sympy.S.Zero, sympy.false: sympy.S.One}
    system = [exactly(decided.get(f, f), lambda number: Fraction(str(number))) for f in given]
    unknowns = [symbol for part in symbols for symbol in _listed(part)]
    unknowns = unknowns or list(_sort_gens(set().union(*(f.free_symbols for f in system))))
    if not unknowns or len(set(unknowns)) < len(unknowns):
        raise ValueError("this needs distinct symbols to solve for")
    ring = plain_ring("QQ", len(unknowns))
    ideal = ring.ideal(map(Reader(ring, unknowns).read, system))
    if real or all(symbol.is_real for symbol in unknowns):
        found = ideal.real_solutions(digits, timeout=timeout)
    else:
        found = ideal.solve(digits, timeout=timeout)
    solutions = [dict(zip(unknowns, map(to_sympy, solution.coordinates()))) for solution in found]
    kept = [own for own in solutions if all(_meets(value, symbol) for symbol, value in own.items())]
    if any(f.has(sympy.Float) for f in given):
        return [{symbol: value.evalf(digits) for symbol, value in own.items()} for own in kept]
    return kept


def _meets(value: Any, symbol: Any) -> bool:
    # A float stands for a number that is not rational, and whose sign it has.
    if value.has(sympy.Float) and symbol.is_rational:
        return False
    facts = ("real", "positive", "negative", "nonnegative", "nonpositive", "nonzero", "integer")
    return all(getattr(value, f"is_{fact}") for fact in facts if getattr(symbol, f"is_{fact}"))
