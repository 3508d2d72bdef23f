"""Irrational numbers, known to some digits."""

from __future__ import annotations

import numbers
import operator
from collections.abc import Callable
from fractions import Fraction
from typing import Any

from ._objects import Object, call, evaluate, operate

_OPERATORS: dict[str, Callable[[Any, Any], Any]] = {
    "+": operator.add, "-": operator.sub, "*": operator.mul, "/": operator.truediv, "^": operator.pow,
    "==": operator.eq, "<": operator.lt, "<=": operator.le,
}  # fmt: skip


def _operate(sign: str, left: object, right: object) -> Any:
    sides = (left, right)
    if any(isinstance(side, numbers.Complex) and not isinstance(side, numbers.Rational) for side in sides):
        return _OPERATORS[sign](*(side._rounded() if isinstance(side, Approximation) else side for side in sides))
    return operate(sign, left, right)


class Approximation(Object, kind="approximation"):
    """A real or complex number with a true error bound. It prints only digits that are right.

    Arithmetic with exact numbers keeps the bound, and a comparison that the digits cannot decide is an error.
    With a `float` or a `complex` the result is one of those.
    """

    __slots__ = ()

    def _parts(self) -> tuple[str, str | None]:
        real, *imaginary = self._handle.plain().split(" ")
        return real, "".join(imaginary).removesuffix("i") or None

    def _rounded(self) -> float | complex:
        return float(self) if self.is_real else complex(self)

    @property
    def is_real(self) -> bool:
        """Whether the imaginary part is known to be exactly 0."""
        return self._parts()[1] is None

    @property
    def real(self) -> Fraction:
        """The real part, as it is shown."""
        return Fraction(evaluate("_1.re", self))

    @property
    def imag(self) -> Fraction:
        """The imaginary part, as it is shown."""
        return Fraction(evaluate("_1.im", self))

    def decimal(self, digits: int) -> str:
        """So many significant digits."""
        return call("decimal", self, digits)

    def sqrt(self) -> Approximation:
        """The principal square root."""
        return call("sqrt", self)

    def _sympy_(self) -> Any:
        from .sympy import to_sympy

        return to_sympy(self)

    def __complex__(self) -> complex:
        real, imaginary = self._parts()
        return complex(float(real), float(imaginary or 0))

    def __float__(self) -> float:
        if not self.is_real:
            raise TypeError(f"{self} is not known to be real; complex() takes it")
        return complex(self).real

    def __format__(self, specification: str) -> str:
        return format(self._rounded(), specification) if specification else str(self)

    def __bool__(self) -> bool:
        return self != 0

    def __hash__(self) -> int:
        return hash(complex(self))

    def __floor__(self) -> int:
        return call("floor", self)

    def __ceil__(self) -> int:
        return call("ceil", self)

    def __round__(self, places: int | None = None) -> int | Fraction:
        return call("round", self, places=places)

    def __abs__(self) -> Approximation:
        return call("abs", self)

    def __neg__(self) -> Approximation:
        return evaluate("-_1", self)

    def __add__(self, other: object) -> Any:
        return _operate("+", self, other)

    def __radd__(self, other: object) -> Any:
        return _operate("+", other, self)

    def __sub__(self, other: object) -> Any:
        return _operate("-", self, other)

    def __rsub__(self, other: object) -> Any:
        return _operate("-", other, self)

    def __mul__(self, other: object) -> Any:
        return _operate("*", self, other)

    def __rmul__(self, other: object) -> Any:
        return _operate("*", other, self)

    def __truediv__(self, other: object) -> Any:
        return _operate("/", self, other)

    def __rtruediv__(self, other: object) -> Any:
        return _operate("/", other, self)

    def __pow__(self, other: object) -> Any:
        return _operate("^", self, other)

    def __eq__(self, other: object) -> bool:
        return _operate("==", self, other)

    def __lt__(self, other: object) -> bool:
        return _operate("<", self, other)

    def __le__(self, other: object) -> bool:
        return _operate("<=", self, other)

    def __gt__(self, other: object) -> bool:
        return _operate("<", other, self)

    def __ge__(self, other: object) -> bool:
        return _operate("<=", other, self)
