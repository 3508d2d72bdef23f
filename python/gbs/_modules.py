"""Submodules of free modules."""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from typing import TYPE_CHECKING, Any

from ._objects import List, call, evaluate, operate
from ._polynomials import Polynomial
from ._quotients import Presentation
from ._rings import Degree, Element, to_order

if TYPE_CHECKING:
    from typing_extensions import Unpack

    from ._engine import Options
    from ._ideals import Ideal


class Module(Presentation, kind="module"):
    """A submodule of R^m, with +, `in` and products with ideals, and `<=` for containment. A vector is a list of polynomials."""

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

    def __mul__(self, other: Ideal | Polynomial) -> Module:
        return operate("*", self, other)

    __rmul__ = __mul__

    def __and__(self, other: Module) -> Module:
        return self.intersect(other)

    @property
    def degrees(self) -> List[Degree]:
        """Those of the positions, if it is graded."""
        return evaluate("_1.degrees", self)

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

    def basis(self, **options: Unpack[Options]) -> List[List[Polynomial]]:
        """The standard vectors, which must be finitely many."""
        return call("basis", self, **options)

    def quotient(self, other: Ideal | Module | Element, **options: Unpack[Options]) -> Any:
        """The quotient by an ideal, which is a module, or by a module, which is an ideal."""
        return call("quotient", self, self._read(other), **options)

    def saturate(self, other: Ideal | Element, **options: Unpack[Options]) -> Module:
        """The saturation by an ideal."""
        return call("saturate", self, self._read(other), **options)
