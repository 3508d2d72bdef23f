"""Rings, and maps between them."""

from __future__ import annotations

import os
import re
from collections.abc import Iterable, Mapping, Sequence
from fractions import Fraction
from functools import lru_cache
from typing import TYPE_CHECKING, Any, TypeAlias, overload

from . import _native
from ._engine import parse, value_of
from ._objects import List, Object, call, evaluate, operate, to_fraction, to_handle, to_python

if TYPE_CHECKING:
    from typing_extensions import Unpack

    from ._engine import Options
    from ._ideals import Ideal
    from ._matrices import Matrix, Vector
    from ._modules import Module
    from ._polynomials import Polynomial

Element: TypeAlias = "Polynomial | str | int | Fraction | float"
Degree: TypeAlias = "int | Sequence[int]"

# These go into gbs code, so they admit no call but their own.
_ORDER = r"(?:grevlex|grlex|lex|(?:weights|block|matrix_order)\([\[\]\d,\s-]*\))"
_COEFFICIENTS = r'(?:QQ|ZZ|(?:GF|Zmod)\([\d\s^*+-]+(?:,\s*"\w+")?\))(?:\([\w\s,.\[\]]+\))?'
_VARIABLES = r"[\w\s,.\[\]]+"


@lru_cache(maxsize=64)
def to_order(order: str | None) -> Object | None:
    if order is None:
        return None
    if not re.fullmatch(_ORDER, order):
        raise ValueError(
            f"{order!r} is no order: grevlex, grlex, lex, weights([...]), block([...]), matrix_order([...])"
        )
    return evaluate(order)


def declared(definition: str, *arguments: Object) -> _native.Handle:
    """The ring of the right side of a declaration."""
    name = "R"
    while name in definition:
        name += "_"
    return value_of(f"ring {name} = {definition}; {name}", [argument._handle for argument in arguments])


class Ring(Object, kind="ring"):
    """A polynomial ring, a quotient of one, or a local ring.

    The coefficients are "QQ", "ZZ", "GF(7)", "GF(16)", "Zmod(12)", "QQ(a, b)", or a quotient ring that is a field. The
    variables are a list of names, or text such as "x, y", "a..d" or "x[1..5]". `Ring("QQ[x, y]")` works too.
    The degrees are an integer for each variable, or a list of integers.

    >>> R = Ring("GF(7)", "x, y", order="lex")
    >>> R("(x + y)^7")
    x^7 + y^7
    """

    __slots__ = ()

    def __init__(
        self,
        coefficients: str | Ring,
        variables: str | Iterable[str] | None = None,
        order: str = "grevlex",
        degrees: Iterable[Degree] | None = None,
    ) -> None:
        if variables is None:
            whole = re.fullmatch(rf"\s*({_COEFFICIENTS})\s*\[(.*)\]\s*", str(coefficients), re.DOTALL)
            if not whole:
                raise ValueError('a ring is Ring("QQ", "x, y") or Ring("QQ[x, y]")')
            coefficients, variables = whole.groups()
        if not isinstance(variables, str):
            names = list(map(str, variables))
            if not all(re.fullmatch(r"\w+", name) for name in names):
                raise ValueError(f"the name of a variable has only letters, digits and _, unlike one of {names}")
            variables = ", ".join(names)
        elif re.fullmatch(r"[\w\s]+", variables):
            variables = ", ".join(variables.split())
        if not re.fullmatch(_VARIABLES, variables):
            raise ValueError('variables are written "x, y", "a..d" or "x[1..5]"')
        to_order(order)
        if isinstance(coefficients, Ring):
            self._handle = declared(f"_1[{variables}] order {order}", coefficients)
        elif re.fullmatch(_COEFFICIENTS, str(coefficients)):
            self._handle = declared(f"{coefficients}[{variables}] order {order}")
        else:
            raise ValueError(f"{coefficients!r} are no coefficients: QQ, ZZ, GF(7), GF(16), Zmod(12) or QQ(a, b)")
        if degrees is not None:
            self._handle = value_of("ring R_ = _1 degrees _2; R_", [self._handle, to_handle(list(degrees))])

    @property
    def names(self) -> tuple[str, ...]:
        """Those of the variables."""
        return tuple(_native.variable_names(self._handle))

    @property
    def coefficients(self) -> str:
        """Their name, such as "QQ"."""
        return str(self._handle).removeprefix("localize(").partition(f"[{', '.join(self.names)}]")[0]

    @property
    def order(self) -> str:
        """The monomial order, such as "lex"."""
        named = re.search(rf" order ({_ORDER})(?:$| degrees )", str(self._handle))
        return named[1] if named else "grevlex"

    def vars(self) -> List[Polynomial]:
        """The variables."""
        return call("vars", self)

    def parameters(self) -> List[Polynomial]:
        """The parameters of the coefficients, or the generators of their field."""
        return List(map(to_python, _native.parameters(self._handle)))

    @overload
    def __call__(self, value: Element | Mapping[tuple[int, ...], int | Fraction]) -> Polynomial: ...
    @overload
    def __call__(self, value: Ideal) -> Ideal: ...
    @overload
    def __call__(self, value: Module | Matrix | Vector | Sequence[Any]) -> Any: ...

    def __call__(self, value: object) -> Any:
        """Moves a value here by the names of its variables, reads text, or takes a dict from exponents to numbers.

        Text has the arithmetic of the language and no calls, so it cannot run code. "f = g" is f - g.
        A SymPy expression serves too.
        """
        if isinstance(value, str):
            return to_python(parse(self._handle, value))
        if isinstance(value, Mapping):
            terms = []
            for exponents, number in value.items():
                if (fraction := to_fraction(number)) is None:
                    raise TypeError(f"the coefficient {number!r} is no number")
                terms.append((exponents, fraction.numerator, fraction.denominator))
            return to_python(_native.polynomial(self._handle, terms))
        if hasattr(value, "free_symbols"):
            from .sympy import from_sympy

            return from_sympy(value, self)
        if isinstance(value, list | tuple):
            return List(map(self, value))
        return evaluate("_1(_2)", self, value)

    def _read(self, value: Any) -> Any:
        """Text and numbers become members. What has a ring keeps it, so that a mix-up is an error."""
        if value is None or isinstance(value, Object):
            return value
        return (
            [self._read(entry) for entry in value]
            if isinstance(value, Iterable) and not isinstance(value, str)
            else self(value)
        )

    def ideal(self, *generators: Element | Iterable[Element]) -> Ideal:
        """The ideal of polynomials or equations, given one by one or in a list. It is moved here, as by a call."""
        parts = [part if isinstance(part, list) else [part] for part in self._read(generators)]
        return evaluate("_1(ideal(_2))", self, [f for part in parts for f in part])

    def module(
        self, vectors: Iterable[Iterable[Element]], length: int | None = None, degrees: Iterable[Degree] | None = None
    ) -> Module:
        """The submodule that vectors generate. Their length is needed only if there are none."""
        module = evaluate(
            "_1(module(_2))" if length is None else "_1(module(_2, _3))", self, self._read(vectors), length or 0
        )
        return module if degrees is None else call("module", module, degrees=degrees)

    def localize(self, point: Iterable[Element] | None = None, **options: Unpack[Options]) -> Ring:
        """The local ring at a point, or else at the origin."""
        return call("localize", self, point=self._read(point), **options)

    def monomials(self, d: Degree, **options: Unpack[Options]) -> List[Polynomial]:
        """Those of degree d."""
        return call("monomials", self, d, **options)

    def extend(self, names: Iterable[str]) -> Ring:
        """The ring with more variables in front."""
        return call("extend", self, names)

    def ambient(self) -> Ring:
        """The polynomial ring of which this is a quotient."""
        return call("ambient", self)

    def ring_map(self, images: Iterable[Polynomial]) -> RingMap:
        """The map that sends the variables to the images."""
        return call("ring_map", self, images)

    def relations(self, images: Iterable[Polynomial], **options: Unpack[Options]) -> Ideal:
        """The kernel of that map."""
        return call("relations", images, self, **options)

    def __truediv__(self, ideal: Ideal) -> Ring:
        return operate("/", self, ideal)

    def __eq__(self, other: object) -> bool:
        """As in the language, the order and the degrees do not count."""
        return isinstance(other, Ring) and _native.is_same_ring(self._handle, other._handle)

    def __hash__(self) -> int:
        return hash(self.names)


class InRing(Object):
    """A polynomial, an ideal or a module."""

    __slots__ = ()

    @property
    def ring(self) -> Ring:
        """The ring that it belongs to."""
        return Ring._of(_native.ring_of(self._handle))

    def _read(self, value: Any) -> Any:
        return self.ring._read(value)

    def is_homogeneous(self) -> bool:
        """Whether forms generate it."""
        return call("is_homogeneous", self)


class RingMap(Object, kind="map"):
    """A homomorphism. It is called on polynomials, lists, matrices and ideals."""

    __slots__ = ()

    @property
    def source(self) -> Ring:
        """The ring that it maps."""
        return evaluate("_1.source", self)

    @property
    def target(self) -> Ring:
        """The ring of the images."""
        return evaluate("_1.target", self)

    @property
    def images(self) -> List[Polynomial]:
        """Those of the variables."""
        return evaluate("_1.images", self)

    def __call__(self, value: Any) -> Any:
        return evaluate("_1(_2)", self, self.source._read(value))

    def __eq__(self, other: object) -> bool:
        return isinstance(other, RingMap) and operate("==", self, other)

    def kernel(self, **options: Unpack[Options]) -> Ideal:
        """The ideal that it sends to 0."""
        return call("kernel", self, **options)

    def preimage(self, ideal: Ideal, **options: Unpack[Options]) -> Ideal:
        """The ideal that it sends into this one."""
        return call("preimage", self, ideal, **options)


def read(
    path: str | os.PathLike[str],
    format: str | None = None,
    *,
    name: str | None = None,
    ring: Ring | None = None,
    **options: Unpack[Options],
) -> Ideal:
    """The ideal in a file for msolve, Singular, Macaulay2 and others, or in pasted equations."""
    return call("read", path, format=format, name=name, ring=ring, **options)
