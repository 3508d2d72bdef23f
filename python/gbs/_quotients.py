"""What ideals and modules tell of their quotients, R/I and R^m/M."""

from __future__ import annotations

from typing import TYPE_CHECKING, overload

from ._objects import BettiTable, List, Record, call
from ._rings import Degree, InRing

if TYPE_CHECKING:
    from typing_extensions import Unpack

    from ._engine import Options
    from ._ideals import Ideal
    from ._modules import Module
    from ._polynomials import Polynomial


class Presentation(InRing):
    """An ideal or a module."""

    __slots__ = ()

    def dim(self, **options: Unpack[Options]) -> int:
        """The Krull dimension: 0 for finitely many solutions, and -1 for none."""
        return call("dim", self, **options)

    def degree(self, **options: Unpack[Options]) -> int:
        """The degree, which in dimension 0 counts the solutions with multiplicity."""
        return call("degree", self, **options)

    @overload
    def hilbert(self, **options: Unpack[Options]) -> Record: ...
    @overload
    def hilbert(self, d: Degree, **options: Unpack[Options]) -> int: ...

    def hilbert(self, d: Degree | None = None, **options: Unpack[Options]) -> Record | int:
        """The Hilbert series, as dim, degree, numerator and polynomial; or the Hilbert function in degree d."""
        return call("hilbert", self, d=d, **options)

    def resolution(self, length: int | None = None, **options: Unpack[Options]) -> List[List[List[Polynomial]]]:
        """The maps of the minimal free resolution, as lists of rows. Over a quotient ring it needs a length."""
        return call("resolution", self, length=length, **options)

    def betti(self, length: int | None = None, **options: Unpack[Options]) -> BettiTable:
        """The graded Betti numbers."""
        return call("betti", self, length=length, **options)

    def annihilator(self, **options: Unpack[Options]) -> Ideal:
        """The polynomials that take the quotient to 0."""
        return call("annihilator", self, **options)

    def hom(self, other: Ideal | Module, **options: Unpack[Options]) -> Module:
        """A presentation of the homomorphisms from the quotient by this to that by the other."""
        return call("hom", self, other, **options)

    def tensor(self, other: Ideal | Module, **options: Unpack[Options]) -> Module:
        """A presentation of the tensor product of the quotients."""
        return call("tensor", self, other, **options)

    def ext(self, i: int, other: Ideal | Module, **options: Unpack[Options]) -> Module:
        """A presentation of their i-th Ext."""
        return call("ext", i, self, other, **options)

    def tor(self, i: int, other: Ideal | Module, **options: Unpack[Options]) -> Module:
        """A presentation of their i-th Tor."""
        return call("tor", i, self, other, **options)
