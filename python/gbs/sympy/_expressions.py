"""Expressions to polynomials and back, by their trees."""

from __future__ import annotations

import math
import re
from collections.abc import Callable, Iterable, Sequence
from fractions import Fraction
from functools import lru_cache
from typing import Any

import sympy

from .. import _native
from .._errors import GbsError
from .._objects import Object, evaluate, to_fraction
from .._polynomials import Polynomial
from .._rings import Ring

Term = tuple[Sequence[int], int, int]

MAX_EXPONENT = 2**31


class NotPolynomial(sympy.PolynomialError):  # type: ignore[misc]
    """An expression is no polynomial with rational coefficients in the symbols."""


@lru_cache(maxsize=256)
def plain_ring(coefficients: str, variables: int, parameters: int = 0, order: str = "grevlex") -> Ring:
    """Its names owe nothing to SymPy's: the variables are v0, v1 and so on, and then come p0, p1."""
    return Ring(coefficients, [f"v{i}" for i in range(variables)] + [f"p{i}" for i in range(parameters)], order)


class Reader:
    """`symbols` stand for the variables of the ring, and then for its parameters."""

    def __init__(self, ring: Ring, symbols: Sequence[Any]) -> None:
        self.ring, self.count = ring, len(ring.names)
        self.places = {symbol: place for place, symbol in enumerate(symbols[: self.count])}
        self.parameters = dict(zip(symbols[self.count :], ring.parameters())) if len(symbols) > self.count else {}

    def _term(self, expression: Any) -> Term | None:
        exponents, numerator, denominator = [0] * self.count, 1, 1
        for factor in expression.args if expression.is_Mul else (expression,):
            if factor.is_Rational and numerator == denominator == 1:
                numerator, denominator = factor.p, factor.q
            elif (place := self.places.get(factor)) is not None:
                exponents[place] += 1
            elif (
                factor.is_Pow
                and factor.exp.is_Integer
                and 0 <= factor.exp.p < MAX_EXPONENT
                and (place := self.places.get(factor.base)) is not None
            ):
                exponents[place] += factor.exp.p
            else:
                return None
        return exponents, numerator, denominator

    def _compound(self, expression: Any) -> Polynomial:
        if expression.is_Mul:
            return math.prod(map(self.read, expression.args[1:]), start=self.read(expression.args[0]))
        if expression.is_Add:
            return self.read(expression)
        if expression.is_Pow and expression.exp.is_Integer:
            base, exponent = self.read(expression.base), expression.exp.p
            if exponent >= 0:
                return base**exponent
            if base.degree() == 0:
                return (1 / base) ** -exponent
        if expression in self.parameters:
            return self.parameters[expression]
        raise NotPolynomial(f"{expression} is no polynomial with rational coefficients in {tuple(self.places)}")

    def read(self, expression: Any) -> Polynomial:
        if expression.is_Equality:
            return self.read(expression.lhs) - self.read(expression.rhs)
        terms, others = [], []
        for part in expression.args if expression.is_Add else (expression,):
            if term := self._term(part):
                terms.append(term)
            else:
                others.append(self._compound(part))
        f = Polynomial._of(_native.polynomial(self.ring._handle, terms))
        return evaluate("sum(_1)", [f, *others]) if len(others) > 100 else sum(others, f)


def expression_of(value: Any) -> Any:
    """A string is refused, and not parsed."""
    own = sympy.sympify(value, strict=True)
    return own.as_expr() if own.is_Poly else own


def exactly(expression: Any, convert: Callable[[Any], Fraction | None]) -> Any:
    """With a rational in place of each float."""
    return expression.xreplace({number: sympy.Rational(convert(number)) for number in expression.atoms(sympy.Float)})


def _symbol_names(ring: Ring) -> list[str]:
    return [*ring.names, *map(str, ring.parameters())]


def ring_for(symbols: Iterable[Any], coefficients: str | Ring = "QQ", order: str = "grevlex") -> Ring:
    """A ring with a variable for each symbol. If their names are not distinct names of gbs, it has v0, v1 and so on."""
    names = [str(symbol) for symbol in symbols]
    try:
        if (ring := Ring(coefficients, names, order)).names == tuple(names):
            return ring
    except (GbsError, ValueError):
        pass
    return Ring(coefficients, [f"v{place}" for place in range(len(names))], order)


def from_sympy(expression: Any, ring: Ring, symbols: Sequence[Any] | None = None) -> Any:
    """The polynomial of an expression or an equation, or a list for a list.

    `symbols` stand for the ring's variables and then its parameters. Without them, symbols go by their names.
    """
    if isinstance(expression, list | tuple | sympy.MatrixBase | sympy.GroebnerBasis):
        return [from_sympy(entry, ring, symbols) for entry in expression]
    expression = exactly(expression_of(expression), to_fraction)
    if symbols is None:
        named = {str(symbol): symbol for symbol in expression.free_symbols}
        if len(named) < len(expression.free_symbols):
            raise ValueError("two symbols have one name, so `symbols` must tell them apart")
        symbols = [named.get(name, sympy.Dummy()) for name in _symbol_names(ring)]
    elif len(set(symbols)) != len(symbols):
        raise ValueError("a symbol is given twice")
    return Reader(ring, symbols).read(expression)


def _expression(f: Polynomial, symbols: Sequence[Any]) -> Any:
    terms = _native.terms(f._handle)
    return sympy.Add(
        *(
            sympy.Mul(sympy.Rational(top, bottom), *(s**e for s, e in zip(symbols, exponents) if e))
            for exponents, top, bottom in terms
        )
    )


def _of_polynomial(f: Polynomial, symbols: Sequence[Any] | None) -> Any:
    names = _symbol_names(f.ring)
    given = list(symbols or ())
    if symbols is not None and not len(f.ring.names) <= len(given) <= len(names):
        raise ValueError(f"this takes a symbol for each of {', '.join(names)}")
    symbols = given + [sympy.Symbol(name) for name in names[len(given) :]]
    if len(names) == len(f.ring.names):
        return _expression(f, symbols)
    prime = re.search(r"GF\(\d+\)", f.ring.coefficients)
    flat = Ring(prime[0] if prime else "QQ", names)
    fractions = evaluate("[[_2(numerator(t)), _2(denominator(t))] for t in terms(_1)]", f, flat)
    return sympy.Add(*(_expression(top, symbols) / _expression(bottom, symbols) for top, bottom in fractions))


def to_sympy(value: Any, symbols: Sequence[Any] | None = None) -> Any:
    """The expression of a polynomial, a number or an approximation; for a matrix a Matrix, and for an ideal a list.

    `symbols` are as for `from_sympy`. The generator of a field becomes a symbol too, and a residue an integer.
    """
    kind = value._handle.kind if isinstance(value, Object) else None
    if kind == "polynomial":
        return _of_polynomial(value, symbols)
    if kind == "approximation":
        real, imaginary = (
            part and sympy.Float(part, max(15, len(part.partition("e")[0].replace(".", "").lstrip("+-0"))))
            for part in value._parts()
        )
        return real if imaginary is None else real + sympy.I * imaginary
    if isinstance(value, int | Fraction):
        return sympy.Rational(value.numerator, value.denominator)
    if isinstance(value, str) or not isinstance(value, Iterable) or kind in ("record", "solution", "betti"):
        raise TypeError(f"SymPy has no expression for a {type(value).__name__}")
    entries = [to_sympy(entry, symbols) for entry in value]
    if kind == "matrix":
        return sympy.Matrix([list(row) for row in entries])
    return sympy.Matrix(entries) if kind == "vector" else entries
