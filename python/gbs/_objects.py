"""What all gbs values share, and how values pass between the two languages."""

from __future__ import annotations

import decimal
import numbers
import os
from collections.abc import Iterable, Iterator, Mapping
from fractions import Fraction
from typing import TYPE_CHECKING, Any, ClassVar, TypeVar

from . import _display
from ._engine import apply, text_of, value_of
from ._native import Handle

if TYPE_CHECKING:
    from typing_extensions import Self

T = TypeVar("T")

# A float with more digits is likely to be a rounded quotient, such as 1/3, and not what the user typed.
MOST_DIGITS_OF_FLOAT = 12


class Exportable:
    """What can be written in other formats."""

    __slots__ = ()

    def export(self, format: str) -> str:
        """The text in a format, such as "latex", "singular", "macaulay2", "json" or "csv"."""
        return call("export", self, format)

    def write(self, path: str | os.PathLike[str], format: str | None = None) -> None:
        """Writes a file, whole or not at all. Its extension chooses the format."""
        call("write", path, self, format=format)


class Object(Exportable):
    """A value of gbs. It never changes, so threads may share it."""

    __slots__ = ("_handle",)
    _handle: Handle
    _classes: ClassVar[dict[str, type[Object]]] = {}

    def __init_subclass__(cls, kind: str | None = None) -> None:
        if kind:
            Object._classes[kind] = cls

    @classmethod
    def _of(cls, handle: Handle) -> Self:
        made = object.__new__(cls)
        made._handle = handle
        return made

    def __str__(self) -> str:
        return text_of(self._handle)

    def __repr__(self) -> str:
        return self._handle.laid_out(10**6, _display.LONGEST_TEXT)

    def __reduce__(self) -> tuple[Any, ...]:
        from ._pickling import reduced

        return reduced(self)

    def __copy__(self) -> Self:
        return self

    def __deepcopy__(self, memo: object) -> Self:
        return self

    def _repr_latex_(self) -> str | None:
        return _display.latex(self._handle)


class Record(Object, Mapping[str, Any], kind="record"):
    """Named results. `r.name` is `r["name"]`."""

    __slots__ = ()

    def _fields(self) -> dict[str, Handle]:
        return dict(self._handle.fields())

    def __getitem__(self, name: str) -> Any:
        return to_python(self._fields()[name])

    def __getattr__(self, name: str) -> Any:
        if name == "_handle" or name not in self._fields():
            raise AttributeError(f"there is no field {name!r}")
        return self[name]

    def __iter__(self) -> Iterator[str]:
        return iter(self._fields())

    def __len__(self) -> int:
        return len(self._fields())

    def __dir__(self) -> Iterable[str]:
        return [*super().__dir__(), *self]


class BettiTable(Record, kind="betti"):
    """Graded Betti numbers, with the fields totals, rows, length and regularity."""

    __slots__ = ()


class Picture(Object, kind="picture"):
    """It prints as text, shows as SVG in a notebook, and `write` saves it."""

    __slots__ = ()

    def _repr_svg_(self) -> str:
        return self.export("svg")


class Steps(Object, kind="steps"):
    """A computation, told step by step."""

    __slots__ = ()

    def _repr_markdown_(self) -> str | None:
        return _display.rich(self._handle).get("text/markdown")


class List(Exportable, list[T]):
    """A list that a notebook shows as a formula or a table."""

    __slots__ = ()

    def __reduce__(self) -> tuple[Any, ...]:
        from ._pickling import reduced

        return reduced(self)

    def _repr_mimebundle_(self, include: object = None, exclude: object = None) -> dict[str, str]:
        try:
            return _display.rich(to_handle(self))
        except (TypeError, ValueError):
            # The user has put something else into it.
            return {}


def to_python(handle: Handle) -> Any:
    kind = handle.kind
    if kind == "number":
        numerator, denominator = handle.plain()
        return numerator if denominator == 1 else Fraction(numerator, denominator)
    if kind in ("boolean", "string"):
        return handle.plain()
    if kind == "dictionary":
        pairs = (map(to_python, pair.entries()) for pair in handle.each())
        return {_hashable(key): value for key, value in pairs}
    if kind != "list":
        return Object._classes.get(kind, Object)._of(handle)
    from ._solutions import Solution, Solutions

    entries = [to_python(entry) for entry in handle.each()]
    return Solutions(entries) if entries and all(isinstance(entry, Solution) for entry in entries) else List(entries)


def _hashable(key: object) -> object:
    return tuple(map(_hashable, key)) if isinstance(key, Iterable) and not isinstance(key, str) else key


def to_fraction(number: object) -> Fraction | None:
    """`None` for what is no real number. A float stands for the decimal that it prints as."""
    if isinstance(number, numbers.Rational):
        return Fraction(int(number.numerator), int(number.denominator))
    if isinstance(number, decimal.Decimal):
        return Fraction(number)
    if not isinstance(number, numbers.Real):
        return None
    written = decimal.Decimal(str(number))
    if not written.is_finite() or len("".join(map(str, written.as_tuple().digits)).strip("0")) > MOST_DIGITS_OF_FLOAT:
        raise ValueError(f"gbs is exact, and the float {number} looks rounded; write a Fraction, or a Decimal")
    return Fraction(written)


def to_handle(value: object) -> Handle:
    if isinstance(value, Object):
        return value._handle
    if isinstance(value, bool):
        return Handle.boolean(value)
    if isinstance(value, int):
        return Handle.number(value, 1)
    if isinstance(value, str | os.PathLike):
        return Handle.string(os.fspath(value))
    if (fraction := to_fraction(value)) is not None:
        return Handle.number(fraction.numerator, fraction.denominator)
    if isinstance(value, Mapping):
        return value_of("dict(_1)", [to_handle(list(value.items()))])
    if isinstance(value, Iterable) and not isinstance(value, bytes | bytearray):
        return Handle.of_entries([to_handle(entry) for entry in value])
    raise TypeError(f"gbs has no value for a {type(value).__name__}")


def evaluate(code: str, *arguments: object, timeout: float | None = None) -> Any:
    handle = apply(code, [to_handle(argument) for argument in arguments], timeout)
    return None if handle is None else to_python(handle)


def call(name: str, /, *arguments: object, timeout: float | None = None, certify: bool = False, **named: object) -> Any:
    """Calls any built-in of the language. A named argument that is `None` is left out.

    >>> call("decimal", call("sqrt", 2), 5)
    '1.4142'
    """
    given = {label: value for label, value in named.items() if value is not None}
    if not all(word.isidentifier() for word in (name, *given)):
        raise ValueError("a built-in and its parameters are named by single words")
    labels = [""] * len(arguments) + [f"{label}: " for label in given]
    written = [f"{label}_{number}" for number, label in enumerate(labels, 1)] + ["certify: true"] * certify
    return evaluate(f"{name}({', '.join(written)})", *arguments, *given.values(), timeout=timeout)


def operate(operator: str, left: object, right: object) -> Any:
    """An operator of the language, or `NotImplemented` for an operand that is neither a number nor of gbs."""
    if not all(isinstance(side, Object | numbers.Real | decimal.Decimal) for side in (left, right)):
        return NotImplemented
    return evaluate(f"_1 {operator} _2", left, right)
