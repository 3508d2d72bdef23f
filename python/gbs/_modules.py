"""Submodules of free modules."""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from typing import TYPE_CHECKING, Any

from ._objects import BettiTable, List, call, operate
from ._polynomials import Polynomial
from ._rings import Element, InRing, to_order

if TYPE_CHECKING:
    from typing_extensions import Unpack

    from ._engine import Options


class Module(InRing, kind="module"):
    """A submodule of R^m, with + and `in`, and `<=` for containment. A vector is a list of polynomials."""

    __slots__ = ()

    def __init__(self, vectors: Iterable[Iterable[Polynomial | int]]) -> None:
        self._handle = call("module", vectors)._handle

    def __iter__(self) -> Iterator[List[Polynomial]]:
        return iter(self.gens())

    def __len__(self) -> int:
        return call("len", self)

    def __contains__(self, vector: Iterable[Element]) -> bool:
        return self.member(vector)

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Module) and self.ring == other.ring and operate("==", self, other)

    def __le__(self, other: Module) -> bool:
        return operate("<=", self, other)

    def __lt__(self, other: Module) -> bool:
        return operate("<", self, other)

    def __add__(self, other: Module) -> Module:
        return operate("+", self, other)

    def __and__(self, other: Module) -> Module:
        return self.intersect(other)

    def gens(self, **options: Unpack[Options]) -> List[List[Polynomial]]:
        """The generators."""
        return call("gens", self, **options)

    def groebner(self, order: str | None = None, **options: Unpack[Options]) -> List[List[Polynomial]]:
        """The reduced Gröbner basis."""
        return call("groebner", self, order=to_order(order), **options)

    def reduce(self, vector: Iterable[Element], **options: Unpack[Options]) -> List[Polynomial]:
        """The normal form of a vector."""
        return call("reduce", self._read(vector), self, **options)

    def member(self, vector: Iterable[Element], **options: Unpack[Options]) -> bool:
        """Whether a vector lies in it."""
        return call("member", self._read(vector), self, **options)

    def lift(self, vector: Iterable[Element], **options: Unpack[Options]) -> List[Polynomial]:
        """Cofactors that give a vector from the generators."""
        return call("lift", self._read(vector), self, **options)

    def intersect(self, *others: Module, **options: Unpack[Options]) -> Module:
        """The intersection."""
        return call("intersect", self, *others, **options)

    def syzygies(self, **options: Unpack[Options]) -> Module:
        """The relations among the generators."""
        return call("syzygies", self, **options)

    def minimal_generators(self, **options: Unpack[Options]) -> Any:
        """As few generators as possible, of a graded module."""
        return call("minimal_generators", self, **options)

    def resolution(self, **options: Unpack[Options]) -> List[List[List[Polynomial]]]:
        """The maps of the minimal free resolution of R^m/M, as lists of rows."""
        return call("resolution", self, **options)

    def betti(self, **options: Unpack[Options]) -> BettiTable:
        """The graded Betti numbers."""
        return call("betti", self, **options)
