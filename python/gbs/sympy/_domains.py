"""SymPy's domains. A polynomial travels as its terms, in which parameters and generators are further variables."""

from __future__ import annotations

import math
from collections.abc import Mapping, Sequence
from fractions import Fraction
from functools import lru_cache
from typing import Any

import sympy
from sympy.polys.domains import FractionField, PolynomialRing

from .. import _native
from .._engine import value_of
from .._native import Handle
from .._rings import Ring
from ._expressions import Term, plain_ring

Monomial = tuple[int, ...]
Coefficients = dict[Monomial, Any]


class Numbers:
    """ZZ, QQ or GF(p). As in SymPy, a basis over a ring is that over its field, with the denominators cleared."""

    extra = 0

    def __init__(self, domain: Any) -> None:
        self.domain = self.ground = domain

    @property
    def base(self) -> str:
        return f"GF({self.ground.characteristic()})" if self.ground.is_FiniteField else "QQ"

    def _term(self, exponents: Monomial, number: Any) -> Term:
        if self.ground.is_FiniteField:
            return exponents, int(number), 1
        return exponents, int(number.numerator), int(number.denominator)

    def _numbers(self, f: Handle) -> Coefficients:
        make, terms = self.ground.dtype, _native.terms(f)
        if self.ground.is_QQ:
            return {exponents: make(top, bottom) for exponents, top, bottom in terms}
        return {exponents: make(top) for exponents, top, _ in terms}

    def terms(self, f: Mapping[Monomial, Any]) -> list[Term]:
        return [self._term(exponents, number) for exponents, number in f.items()]

    def _computed(self, each: str, ring: Ring, generators: Sequence[list[Term]], timeout: float | None) -> list[Handle]:
        """`each` is code for an element g of the basis, in which `_1` is the ring that terms travel in."""
        flat = plain_ring(self.base, len(ring.names), self.extra) if self.extra else ring
        given = Handle.of_entries([_native.polynomial(flat._handle, terms) for terms in generators])
        code = f"[{each} for g in groebner({'_3(_2)' if self.extra else '_2'})]"
        return value_of(code, [flat._handle, given, ring._handle], timeout).entries()

    def basis(
        self, generators: Sequence[list[Term]], count: int, order: str, timeout: float | None
    ) -> list[Coefficients]:
        """From the least leading monomial to the greatest."""
        ring = plain_ring(self.base, count, 0, order)
        return list(
            map(self._numbers, self._computed("numerator(g)" if self.ground.is_ZZ else "g", ring, generators, timeout))
        )


def _grouped(flat: Coefficients, count: int) -> dict[Monomial, Coefficients]:
    groups: dict[Monomial, Coefficients] = {}
    for exponents, number in flat.items():
        groups.setdefault(exponents[:count], {})[exponents[count:]] = number
    return groups


class Parameters(Numbers):
    """Polynomials or rational functions over ZZ, QQ or GF(p)."""

    def __init__(self, domain: Any) -> None:
        self.domain, self.ground, self.extra = domain, domain.domain, domain.ngens
        self.polynomials = domain.field.ring if domain.is_Field else domain.ring

    def terms(self, f: Mapping[Monomial, Any]) -> list[Term]:
        if self.domain.is_Field:
            common = self.polynomials.one
            for denominator in {fraction.denom for fraction in f.values()}:
                common *= denominator
            f = {exponents: own.numer * common.exquo(own.denom) for exponents, own in f.items()}
        return [self._term(outer + inner, number) for outer, own in f.items() for inner, number in own.items()]

    def _fraction(self, term: Handle, count: int) -> tuple[Monomial, Any]:
        (exponents, top), (_, bottom) = (_grouped(self._numbers(part), count).popitem() for part in term.entries())
        top, bottom = self.polynomials.from_dict(top), self.polynomials.from_dict(bottom)
        if self.ground.is_FiniteField:
            return exponents, self.domain.field.new(top, bottom)
        return exponents, self.domain.field.raw_new(*((-top, -bottom) if bottom.LC < 0 else (top, bottom)))

    def _primitive(self, pair: Handle, count: int) -> Coefficients:
        whole, denominator = (_grouped(self._numbers(part), count) for part in pair.entries())
        # The element was monic, so its denominator is now its leading coefficient.
        lead = self.polynomials.from_dict(denominator.popitem()[1]).LC
        unit = lead if self.ground.is_Field else self.ground(-1 if lead < 0 else 1)
        return {exponents: self.polynomials.from_dict(own).quo_ground(unit) for exponents, own in whole.items()}

    def basis(
        self, generators: Sequence[list[Term]], count: int, order: str, timeout: float | None
    ) -> list[Coefficients]:
        ring = plain_ring(f"{self.base}({', '.join(f'p{i}' for i in range(self.extra))})", count, 0, order)
        pair = "[_1(numerator({0})), _1(denominator({0}))]"
        if not self.domain.is_Field:
            return [self._primitive(g, count) for g in self._computed(pair.format("g"), ring, generators, timeout)]
        elements = self._computed(f"[{pair.format('t')} for t in terms(g)]", ring, generators, timeout)
        return [dict(self._fraction(term, count) for term in g.entries()) for g in elements]


@lru_cache(maxsize=32)
def _over_number_field(modulus: tuple[Fraction, ...], count: int, order: str) -> Ring:
    """The modulus starts with its constant term."""
    line = plain_ring("QQ", 0, 1)
    field = line / line.ideal(line({(power,): number for power, number in enumerate(modulus)}))
    return Ring(field, [f"v{i}" for i in range(count)], order)


class Algebraic(Numbers):
    """A number field, or the Gaussian integers."""

    extra = 1

    def __init__(self, domain: Any) -> None:
        self.domain, self.ground, self.field = domain, sympy.QQ, domain.get_field()
        modulus = domain.mod.to_list()[::-1] if domain.is_AlgebraicField else [1, 0, 1]
        self.modulus = tuple(Fraction(int(number.numerator), int(number.denominator)) for number in modulus)

    def terms(self, f: Mapping[Monomial, Any]) -> list[Term]:
        def coordinates(own: Any) -> list[Any]:
            return own.to_list()[::-1] if self.domain.is_AlgebraicField else [own.x, own.y]

        return [
            self._term((*exponents, power), number)
            for exponents, own in f.items()
            for power, number in enumerate(coordinates(own))
        ]

    def _element(self, powers: Coefficients) -> Any:
        coordinates = [powers.get((power,), sympy.QQ.zero) for power in range(len(self.modulus) - 1)]
        return self.field.new(coordinates[::-1]) if self.domain.is_AlgebraicField else self.field(*coordinates)

    def _cleared(self, g: Coefficients) -> Coefficients:
        common = math.lcm(*(int(part.denominator) for own in g.values() for part in (own.x, own.y)))
        return {
            exponents: self.domain(*((part * common).numerator for part in (own.x, own.y)))
            for exponents, own in g.items()
        }

    def basis(
        self, generators: Sequence[list[Term]], count: int, order: str, timeout: float | None
    ) -> list[Coefficients]:
        found = self._computed("_1(g)", _over_number_field(self.modulus, count, order), generators, timeout)
        monic = [
            {exponents: self._element(own) for exponents, own in _grouped(self._numbers(g), count).items()}
            for g in found
        ]
        return monic if self.domain.is_Field else list(map(self._cleared, monic))


def _are_numbers(domain: Any) -> bool:
    return domain.is_ZZ or domain.is_QQ or (domain.is_FiniteField and sympy.isprime(domain.characteristic()))


def translation(domain: Any) -> Numbers | None:
    """`None` for a domain that gbs does not have."""
    if _are_numbers(domain):
        return Numbers(domain)
    if isinstance(domain, PolynomialRing | FractionField) and _are_numbers(domain.domain):
        return Parameters(domain)
    if domain.is_ZZ_I or domain.is_QQ_I or (domain.is_AlgebraicField and domain.dom.is_QQ):
        return Algebraic(domain)
    return None
