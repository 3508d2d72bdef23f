"""Solutions, and their way into NumPy and pandas."""

from __future__ import annotations

from collections.abc import Iterable
from typing import TYPE_CHECKING, Any

from . import _display
from ._approximations import Approximation
from ._native import Handle
from ._objects import List, Object, Record, to_handle, to_python

if TYPE_CHECKING:
    import numpy
    import pandas

    from ._polynomials import Polynomial


class Solution(Record, kind="solution"):
    """The coordinates by name: `s["x"]`, `s[x]` or `s.x`.

    One is an `int`, a `Fraction` or an `Approximation`, and over a finite field a constant `Polynomial`.
    """

    __slots__ = ()

    def _fields(self) -> dict[str, Handle]:
        return dict(self._handle.fields()[:-1])

    def __getitem__(self, variable: str | Polynomial) -> Any:
        return super().__getitem__(str(variable))

    @property
    def multiplicity(self) -> int:
        """That of the point in its ideal."""
        return to_python(self._handle.fields()[-1][1])

    def coordinates(self) -> List[Any]:
        """In the order of the variables."""
        return List(map(to_python, self._fields().values()))


def _array(values: list[Any]) -> numpy.typing.NDArray[Any]:
    import numpy

    residues = [value for value in values if isinstance(value, Object) and not isinstance(value, Approximation)]
    if not residues:
        is_real = all(value.is_real for value in values if isinstance(value, Approximation))
        return numpy.array([float(value) if is_real else complex(value) for value in values])
    try:
        integers = [int(value) for value in values]
    except ValueError:
        return numpy.array(values, dtype=object)
    return numpy.array(integers, dtype=numpy.int64 if all(abs(own) < 2**63 for own in integers) else object)


class Solutions(List[Solution]):
    """A list of solutions, the real ones first."""

    __slots__ = ("names",)
    names: tuple[str, ...]
    """The unknowns."""

    def __init__(self, solutions: Iterable[Solution] = (), names: Iterable[str] = ()) -> None:
        super().__init__(solutions)
        self.names = tuple(self[0] if self else names)

    def __repr__(self) -> str:
        return _display.plain(to_handle(self))

    def to_numpy(self) -> numpy.typing.NDArray[Any]:
        """A row for each solution: floats, complex numbers if any needs them, or over GF(p) integers."""
        values = [value for solution in self for value in solution.coordinates()]
        return _array(values).reshape(len(self), len(self.names))

    def __array__(self, dtype: Any = None, copy: bool | None = None) -> numpy.typing.NDArray[Any]:
        array = self.to_numpy()
        return array if dtype is None else array.astype(dtype)

    def to_pandas(self) -> pandas.DataFrame:
        """A column for each unknown, typed as in `to_numpy`, and one for the multiplicity."""
        import numpy
        import pandas

        rows = [solution.coordinates() for solution in self]
        columns = {name: _array([row[place] for row in rows]) for place, name in enumerate(self.names)}
        last = "multiplicity"
        while last in columns:
            last += "_"
        return pandas.DataFrame({**columns, last: numpy.array([own.multiplicity for own in self], dtype=int)})
