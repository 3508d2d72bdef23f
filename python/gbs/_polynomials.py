"""Polynomials."""

from __future__ import annotations

from collections.abc import Iterable, Mapping
from fractions import Fraction
from typing import TYPE_CHECKING, Any, NoReturn

from . import _native
from ._objects import List, Picture, Record, Steps, call, evaluate, operate, to_handle, to_python
from ._rings import Element, InRing, to_order
from ._solutions import Solution, Solutions

if TYPE_CHECKING:
    from typing_extensions import Unpack

    from ._engine import Options
    from ._ideals import Ideal


def _operate(sign: str, left: object, right: object) -> Any:
    if isinstance(left, Polynomial | int | Fraction) and isinstance(right, Polynomial | int | Fraction):
        result = _native.operate(sign, to_handle(left), to_handle(right))
        if result is not None:
            return Polynomial._of(result)
    return operate(sign, left, right)


def substituted(target: InRing, values: Mapping[Any, Any] | None, named: Mapping[str, Any]) -> Any:
    if isinstance(values, Solution) and not named and values._handle.kind == "solution":
        return call("subs", target, values)
    pairs = [*(values or {}).items(), *named.items()]
    read = [target._read(value) if isinstance(value, str) else value for _, value in pairs]
    return call("subs", target, target._read([variable for variable, _ in pairs]), read)


class Polynomial(InRing, kind="polynomial"):
    """A member of a `Ring`, made from its variables by + - * / ** or by calling the ring.

    Wherever a method takes a polynomial, a number or text serves too.
    """

    __slots__ = ()

    def __init__(self) -> None:
        raise TypeError('a ring makes its polynomials, as in R("x^2 + 1")')

    def to_dict(self) -> dict[tuple[int, ...], int | Fraction]:
        """The coefficients by their exponents, if they are numbers."""
        return {
            exponents: top if bottom == 1 else Fraction(top, bottom)
            for exponents, top, bottom in _native.terms(self._handle)
        }

    def _number(self) -> int | Fraction:
        terms = self.to_dict()
        if any(map(any, terms)):
            raise ValueError(f"{self!r} is no number")
        return sum(terms.values())

    def _sympy_(self) -> Any:
        from .sympy import to_sympy

        return to_sympy(self)

    def __int__(self) -> int:
        number = self._number()
        if number.denominator != 1:
            raise ValueError(f"{self!r} is no integer")
        return number.numerator

    def __float__(self) -> float:
        return float(self._number())

    def __bool__(self) -> bool:
        return self != 0

    def __eq__(self, other: object) -> bool:
        if isinstance(other, float):
            other = Fraction(str(other)) if other - other == 0 else None
        if not isinstance(other, Polynomial | int | Fraction):
            return NotImplemented
        return _native.are_equal(self._handle, to_handle(other))

    def __hash__(self) -> int:
        try:
            return hash(self._number())
        except ValueError:
            return _native.hash_of_terms(self._handle)

    def __neg__(self) -> Polynomial:
        return 0 - self

    def __pos__(self) -> Polynomial:
        return self

    def __pow__(self, exponent: int) -> Polynomial:
        result = _native.power(self._handle, exponent) if isinstance(exponent, int) and 0 <= exponent < 2**16 else None
        return operate("^", self, exponent) if result is None else to_python(result)

    def __xor__(self, other: object) -> NoReturn:
        raise TypeError("in Python a power is **, and ^ is taken after + and *")

    __rxor__ = __xor__

    def __add__(self, other: Polynomial | Fraction | float) -> Polynomial:
        return _operate("+", self, other)

    def __radd__(self, other: Polynomial | Fraction | float) -> Polynomial:
        return _operate("+", other, self)

    def __sub__(self, other: Polynomial | Fraction | float) -> Polynomial:
        return _operate("-", self, other)

    def __rsub__(self, other: Polynomial | Fraction | float) -> Polynomial:
        return _operate("-", other, self)

    def __mul__(self, other: Polynomial | Fraction | float) -> Polynomial:
        return _operate("*", self, other)

    def __rmul__(self, other: Polynomial | Fraction | float) -> Polynomial:
        return _operate("*", other, self)

    def __truediv__(self, other: Polynomial | Fraction | float) -> Polynomial:
        return _operate("/", self, other)

    def __rtruediv__(self, other: Polynomial | Fraction | float) -> Polynomial:
        return _operate("/", other, self)

    def __call__(self, *values: object) -> Any:
        """The value at a point, with a coordinate for each variable."""
        if len(values) != len(self.ring.names):
            raise TypeError(f"this takes a value for each of {', '.join(self.ring.names)}; subs takes fewer")
        return self.subs(dict(zip(self.ring.names, values)))

    def subs(self, values: Mapping[Any, Any] | None = None, /, **named: object) -> Any:
        """Replaces variables or parameters, all at once: `f.subs({x: 1})`, `f.subs(x=1)` or `f.subs(solution)`."""
        return substituted(self, values, named)

    def solve(self, digits: int | None = None, **options: Unpack[Options]) -> Solutions:
        """The roots, if only one variable occurs."""
        return self.ring.ideal(self).solve(digits, unknowns=self._unknowns(), **options)

    def real_solutions(self, digits: int | None = None, **options: Unpack[Options]) -> Solutions:
        """The real roots, if only one variable occurs."""
        return self.ring.ideal(self).real_solutions(digits, unknowns=self._unknowns(), **options)

    def _unknowns(self) -> List[Polynomial] | None:
        return evaluate("[v for v in vars(_1) if degree(_1, v) > 0]", self) or None

    def plot(
        self, window: Iterable[float] | None = None, title: str | None = None, **options: Unpack[Options]
    ) -> Picture:
        """The real plane curve. The window is left, right, bottom and top."""
        return self.ring.ideal(self).plot(window, title, **options)

    def degree(self, x: Element | None = None, **options: Unpack[Options]) -> int:
        """The degree in the grading of the ring, or that in a variable; -1 for 0."""
        return call("degree", self, x=self._read(x), **options)

    def terms(self, **options: Unpack[Options]) -> List[Polynomial]:
        """Each with its coefficient, from the largest."""
        return call("terms", self, **options)

    def coefficients(self, **options: Unpack[Options]) -> List[Any]:
        """From the largest term: numbers over QQ and ZZ, and otherwise constants of the ring."""
        return call("coefficients", self, **options)

    def coefficient(self, monomial: Element, **options: Unpack[Options]) -> Any:
        """That of exactly this monomial."""
        return call("coefficient", self, self._read(monomial), **options)

    def lead_term(self, order: str | None = None, **options: Unpack[Options]) -> Polynomial:
        """The largest term."""
        return call("lead_term", self, order=to_order(order), **options)

    def lead_monomial(self, order: str | None = None, **options: Unpack[Options]) -> Polynomial:
        """The largest monomial."""
        return call("lead_monomial", self, order=to_order(order), **options)

    def lead_coefficient(self, order: str | None = None, **options: Unpack[Options]) -> Any:
        """The coefficient of the largest term."""
        return call("lead_coefficient", self, order=to_order(order), **options)

    def numerator(self, **options: Unpack[Options]) -> Polynomial:
        """This times its denominator."""
        return call("numerator", self, **options)

    def denominator(self, **options: Unpack[Options]) -> Any:
        """The least common denominator of the coefficients."""
        return call("denominator", self, **options)

    def diff(self, x: Element, **options: Unpack[Options]) -> Polynomial:
        """The derivative by a variable or a parameter."""
        return call("diff", self, self._read(x), **options)

    def milnor(self, at: Iterable[Element] | Solution | None = None, **options: Unpack[Options]) -> int:
        """Milnor's number at a point, or else at the origin."""
        return call("milnor", self, at=self._read(at), **options)

    def tjurina(self, at: Iterable[Element] | Solution | None = None, **options: Unpack[Options]) -> int:
        """Tjurina's number there."""
        return call("tjurina", self, at=self._read(at), **options)

    def homogenize(self, h: Element | Iterable[Element], **options: Unpack[Options]) -> Polynomial:
        """The form, filled up with a variable that does not occur."""
        return call("homogenize", self, self._read(h), **options)

    def ambient(self, **options: Unpack[Options]) -> Polynomial:
        """The normal form of a residue, in the polynomial ring."""
        return call("ambient", self, **options)

    def factor(self, **options: Unpack[Options]) -> Record:
        """The unit, and the irreducible factors with their exponents."""
        return call("factor", self, **options)

    def gcd(self, *others: Element, **options: Unpack[Options]) -> Polynomial:
        """The greatest common divisor."""
        return call("gcd", self, *self._read(others), **options)

    def lcm(self, *others: Element, **options: Unpack[Options]) -> Polynomial:
        """The least common multiple."""
        return call("lcm", self, *self._read(others), **options)

    def resultant(self, g: Element, x: Element, **options: Unpack[Options]) -> Polynomial:
        """The resultant in a variable."""
        return call("resultant", self, self._read(g), self._read(x), **options)

    def discriminant(self, x: Element, **options: Unpack[Options]) -> Polynomial:
        """The discriminant in a variable."""
        return call("discriminant", self, self._read(x), **options)

    def spoly(self, g: Element, order: str | None = None, **options: Unpack[Options]) -> Polynomial:
        """The S-polynomial."""
        return call("spoly", self, self._read(g), order=to_order(order), **options)

    def divide(self, divisors: Iterable[Element], order: str | None = None, **options: Unpack[Options]) -> Record:
        """The quotients and the remainder."""
        return call("divide", self, self._read(divisors), order=to_order(order), **options)

    def steps(self, divisors: Iterable[Element], order: str | None = None, **options: Unpack[Options]) -> Steps:
        """That division, step by step."""
        return call("steps", self, self._read(divisors), order=to_order(order), **options)

    def reduce(
        self, ideal: Ideal | Iterable[Element], order: str | None = None, **options: Unpack[Options]
    ) -> Polynomial:
        """The normal form modulo an ideal."""
        return call("reduce", self, self._read(ideal), order=to_order(order), **options)

    def member(self, ideal: Ideal | Iterable[Element], **options: Unpack[Options]) -> bool:
        """Whether this lies in an ideal."""
        return call("member", self, self._read(ideal), **options)

    def radical_member(self, ideal: Ideal | Iterable[Element], **options: Unpack[Options]) -> bool:
        """Whether a power of this lies in an ideal."""
        return call("radical_member", self, self._read(ideal), **options)

    def lift(self, generators: Ideal | Iterable[Element], **options: Unpack[Options]) -> List[Polynomial]:
        """Cofactors that give this from the generators."""
        return call("lift", self, self._read(generators), **options)
