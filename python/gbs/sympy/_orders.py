"""SymPy's monomial orders."""

from __future__ import annotations

from collections.abc import Iterator
from typing import Any

from sympy.polys.orderings import InverseOrder, ProductOrder, grevlex, grlex, lex


def _flattened(key: Any) -> Iterator[int]:
    for part in key:
        yield from _flattened(part) if isinstance(part, tuple) else [part]


def _is_linear(order: Any, count: int) -> bool:
    """Whether the key of a monomial is a linear function of its exponents."""
    if isinstance(order, InverseOrder):
        return _is_linear(order.O, count)
    if not isinstance(order, ProductOrder):
        return order in (lex, grlex, grevlex)
    # A block is picked by any function. One that only picks passes on objects that have no arithmetic.
    marks = tuple(object() for _ in range(count))
    try:
        blocks = [(inner, tuple(pick(marks))) for inner, pick in order.args]
    except TypeError:
        return False
    return all(set(block) <= set(marks) and _is_linear(inner, len(block)) for inner, block in blocks)


def order_text(order: Any, count: int) -> str | None:
    """The order in gbs, or `None` unless it is a global order that a matrix gives."""
    if order in (lex, grlex, grevlex):
        return str(order)
    if not _is_linear(order, count):
        return None
    columns = [list(_flattened(order(tuple(int(i == j) for i in range(count))))) for j in range(count)]
    if any(next(filter(None, column), 0) <= 0 for column in columns):
        return None
    return f"matrix_order({[list(row) for row in zip(*columns)]})"
