"""Gröbner bases, polynomial ideals and certified solutions.

>>> import gbs
>>> R = gbs.Ring("QQ", "x, y")
>>> x, y = R.vars()
>>> R.ideal(x**2 - y, x*y - 1).groebner("lex")
[y^3 - 1, x - y^2]
"""

from typing import Any

from ._approximations import Approximation
from ._engine import Options, configure
from ._errors import DivisionByZero, Exit, GbsError, GbsWarning, OutOfMemory, Timeout
from ._ideals import Ideal
from ._matrices import Matrix, Vector
from ._modules import Module
from ._native import VERSION
from ._objects import List, Object, Picture, Record, Steps, call
from ._polynomials import Polynomial
from ._rings import Ring, RingMap, read
from ._session import Session
from ._solutions import Solution, Solutions

__version__ = VERSION
__all__ = [
    "Approximation", "DivisionByZero", "Exit", "GbsError", "GbsWarning", "Ideal", "List", "Matrix", "Module", "Object",
    "Options", "OutOfMemory", "Picture", "Polynomial", "Record", "Ring", "RingMap", "Session", "Solution", "Solutions",
    "Steps", "Timeout", "Vector", "call", "configure", "read",
]  # fmt: skip


def load_ipython_extension(shell: Any) -> None:
    """`%load_ext gbs` defines the cell magic `%%gbs`."""
    from ._magic import register

    register(shell)
