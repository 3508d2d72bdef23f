"""`groebner`, with SymPy's arguments and results."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from functools import lru_cache
from typing import Any

import sympy
from sympy.polys import groebnertools
from sympy.polys.domains import FractionField, PolynomialRing
from sympy.polys.polyclasses import DMP
from sympy.polys.polyerrors import ComputationFailed, PolificationFailed
from sympy.polys.polyoptions import allowed_flags, build_options
from sympy.polys.polytools import GroebnerBasis, Poly, parallel_poly_from_expr
from sympy.polys.polyutils import _sort_gens

from .. import _native
from .._engine import warn
from .._errors import GbsWarning
from ._domains import Coefficients, Numbers, translation
from ._expressions import NotPolynomial, Reader, Term, plain_ring
from ._orders import order_text

_METHODS = (None, "buchberger", "f5b")
_PLAIN_OPTIONS = {"order", "domain", "modulus", "method", "polys"}


@lru_cache(maxsize=32)
def _polynomials(ground: Any, parameters: tuple[Any, ...]) -> Any:
    """SymPy compiles code for each new ring, which takes longer than a small basis."""
    return ground.poly_ring(*parameters)


def _read_directly(system: Any, gens: tuple[Any, ...], args: dict[str, Any]) -> tuple[list[list[Term]], Any] | None:
    """The terms and SymPy's options, for polynomials in symbols with rational coefficients.

    SymPy's own reading expands each expression, which often takes longer than the basis.
    """
    if not (isinstance(system, list | tuple) and system and _PLAIN_OPTIONS.issuperset(args)):
        return None
    if not all(isinstance(f, sympy.Expr | sympy.Equality) for f in system):
        return None
    options = build_options(gens, args)
    others = set().union(*(f.free_symbols for f in system)).difference(options.gens)
    if not all(isinstance(symbol, sympy.Symbol) and symbol.is_commutative for symbol in (*options.gens, *others)):
        return None
    domain = ground = options.domain
    parameters = _sort_gens(others) if options.gens else ()
    if isinstance(domain, PolynomialRing | FractionField) and options.gens and others.issubset(domain.symbols):
        parameters, ground = domain.symbols, domain.domain
    elif domain is not None and parameters:
        return None
    symbols = (*options.gens, *parameters) or _sort_gens(others)
    if not symbols or not (ground is None or ground.is_ZZ or ground.is_QQ or ground.is_FiniteField):
        return None
    reader = Reader(plain_ring("QQ", len(symbols)), symbols)
    try:
        generators: list[list[Any]] = [_native.terms(reader.read(f)._handle) for f in system]
    except NotPolynomial:
        return None
    # A symbol that cancels is none of SymPy's.
    inferred = range(len(options.gens), len(symbols)) if domain is ground else ()
    if not all(any(term[0][place] for f in generators for term in f) for place in inferred):
        return None
    are_integers = all(term[2] == 1 for f in generators for term in f)
    if not (ground is None or are_integers or ground.is_QQ):
        return None
    if not options.gens:
        options = options.clone({"gens": symbols})
    if domain is None:
        ground = sympy.ZZ if are_integers else sympy.QQ
        options.domain = _polynomials(ground, parameters) if parameters else ground
    if options.polys is None:
        options.polys = False
    return generators, options


def _dense(f: Coefficients, count: int, zero: Any) -> list[Any]:
    """SymPy's nested lists, from the highest power down."""
    zeros: list[Any] = [zero]
    for level in range(1, count):
        zeros.append([zeros[-1]] if level > 1 else [])
    zeros.reverse()
    root: list[Any] = []
    for exponents in sorted(f, reverse=True):
        node = root
        for level, exponent in enumerate(exponents):
            if not node:
                node += [zeros[level]] * (exponent + 1)
            if level == count - 1:
                node[-1 - exponent] = f[exponents]
            else:
                if node[-1 - exponent] is zeros[level]:
                    node[-1 - exponent] = []
                node = node[-1 - exponent]
    return root


def _setting(domain: Any, order: Any, count: int, method: str | None) -> tuple[Numbers, str] | None:
    """The domain and the order in gbs, or `None` to leave the call to SymPy, which also refuses an unknown method."""
    if method not in _METHODS:
        return None
    coefficients, text = translation(domain), order_text(order, count)
    if coefficients is None or text is None or not count:
        warn(GbsWarning(f"gbs has no {domain} in the order {order}, so SymPy computes this basis"))
        return None
    return coefficients, text


def groebner(F: Any, *gens: Any, timeout: float | None = None, **args: Any) -> Any:
    """Takes the arguments of `sympy.groebner`, and gives an equal `GroebnerBasis`. `method` has no effect.

    Floats, the domain EX and local orders are left to SymPy, with a warning.
    """
    allowed_flags(args, ["polys", "method"])
    F = list(F) if isinstance(F, Iterator) else F
    polys = None
    if direct := _read_directly(F, gens, args):
        generators, options = direct
    else:
        try:
            polys, options = parallel_poly_from_expr(F, *gens, **args)
        except PolificationFailed as error:
            raise ComputationFailed("groebner", len(F), error) from None
    domain, count = options.domain, len(options.gens)
    if not (setting := _setting(domain, options.order, count, options.method)):
        return GroebnerBasis(F, *gens, **args)
    coefficients, order = setting
    if polys is not None:
        generators = [coefficients.terms(f.rep.to_dict()) for f in polys]
    basis = coefficients.basis(generators, count, order, timeout)
    elements = [DMP.new(_dense(g, count, domain.zero), domain, count - 1) for g in reversed(basis)]
    return GroebnerBasis._new([Poly.new(g, *options.gens) for g in elements], options)


def ring_groebner(
    seq: Sequence[Any], ring: Any, method: str | None = None, *, timeout: float | None = None
) -> list[Any]:
    """As `sympy.polys.groebnertools.groebner`, for the elements of a `sympy.ring`."""
    if not (setting := _setting(ring.domain, ring.order, ring.ngens, method)):
        return groebnertools.groebner(seq, ring, method)
    coefficients, order = setting
    basis = coefficients.basis([coefficients.terms(f) for f in seq], ring.ngens, order, timeout)
    return [ring.from_dict(g) for g in reversed(basis)]
