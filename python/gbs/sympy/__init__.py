"""SymPy's `groebner` on the kernel of gbs, a polynomial `solve`, and conversions. No text is evaluated.

>>> from sympy.abc import x, y
>>> groebner([x**2 - y, x*y - 1], x, y)
GroebnerBasis([x - y**2, y**3 - 1], x, y, domain='ZZ', order='lex')
"""

from ._expressions import from_sympy, ring_for, to_sympy
from ._groebner import groebner, ring_groebner
from ._solve import solve

__all__ = ["from_sympy", "groebner", "ring_for", "ring_groebner", "solve", "to_sympy"]
