"""Matrices and vectors."""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from typing import TYPE_CHECKING, Any

from ._objects import List, Object, call, evaluate, operate, to_python

if TYPE_CHECKING:
    from typing_extensions import Self, Unpack

    from ._engine import Options
    from ._ideals import Ideal
    from ._modules import Module
    from ._polynomials import Polynomial


class Linear(Object):
    """A matrix or a vector. Indices count from 0, as everywhere in Python."""

    __slots__ = ()
    # NumPy would otherwise take the entries apart before the operators are asked.
    __array_ufunc__ = None

    def __iter__(self) -> Iterator[Any]:
        return map(to_python, self._handle.each())

    def __len__(self) -> int:
        return self._handle.count

    def __getitem__(self, index: int | tuple[int, int]) -> Any:
        if isinstance(index, tuple):
            row, column = index
            return self[row][column]
        return to_python(self._handle.entries()[index])

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Linear) and operate("==", self, other)

    def __neg__(self) -> Self:
        return evaluate("-_1", self)

    def __add__(self, other: Self) -> Self:
        return operate("+", self, other)

    def __sub__(self, other: Self) -> Self:
        return operate("-", self, other)

    def __mul__(self, other: object) -> Any:
        return operate("*", self, other)

    def __rmul__(self, other: object) -> Any:
        return operate("*", other, self)

    def __matmul__(self, other: Linear) -> Any:
        return operate("*", self, other)

    def __truediv__(self, other: object) -> Self:
        return operate("/", self, other)

    def tolist(self) -> List[Any]:
        """The entries, in nested lists."""
        return List(entry.tolist() if isinstance(entry, Linear) else entry for entry in self)


class Vector(Linear, kind="vector"):
    """A column of numbers, polynomials or approximations."""

    __slots__ = ()

    def __init__(self, entries: Iterable[object]) -> None:
        self._handle = call("vector", entries)._handle


class Matrix(Linear, kind="matrix"):
    """Rows of numbers, polynomials or approximations. Both * and @ are the matrix product."""

    __slots__ = ()

    def __init__(self, rows: Iterable[Iterable[object]]) -> None:
        self._handle = call("matrix", rows)._handle

    @property
    def shape(self) -> tuple[int, int]:
        """The numbers of rows and of columns."""
        return len(self), len(self[0]) if self else 0

    def __pow__(self, other: int) -> Matrix:
        return operate("^", self, other)

    def transpose(self, **options: Unpack[Options]) -> Matrix:
        """The rows as columns."""
        return call("transpose", self, **options)

    def det(self, **options: Unpack[Options]) -> Any:
        """The determinant."""
        return call("det", self, **options)

    def trace(self, **options: Unpack[Options]) -> Any:
        """The sum of the diagonal."""
        return call("trace", self, **options)

    def rank(self, **options: Unpack[Options]) -> int:
        """The rank, over the field of fractions."""
        return call("rank", self, **options)

    def inverse(self, **options: Unpack[Options]) -> Matrix:
        """The inverse."""
        return call("inverse", self, **options)

    def charpoly(self, t: Polynomial, **options: Unpack[Options]) -> Polynomial:
        """The characteristic polynomial, in the variable t."""
        return call("charpoly", self, t, **options)

    def kernel(self, **options: Unpack[Options]) -> Module:
        """The module of the vectors v with A*v = 0."""
        return call("kernel", self, **options)

    def minors(self, k: int, **options: Unpack[Options]) -> Ideal:
        """The ideal of the k by k minors."""
        return call("minors", self, k, **options)
