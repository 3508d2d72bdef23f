"""Ideals."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Mapping
from typing import TYPE_CHECKING, Any

from ._objects import List, Picture, Record, Steps, call, evaluate, operate
from ._polynomials import Polynomial, substituted
from ._quotients import Presentation
from ._rings import Element, Ring, to_order
from ._solutions import Solution, Solutions

if TYPE_CHECKING:
    from typing_extensions import Unpack

    from ._engine import Options
    from ._matrices import Matrix
    from ._modules import Module


class Ideal(Presentation, kind="ideal"):
    """An ideal, with + * ** and `in`, and `<=` for containment. It remembers its Gröbner bases.

    The generators are polynomials, or with a `ring` also text. Wherever a method takes a polynomial, text serves too.

    >>> I = Ideal(["x^2 + y^2 = 5", "x*y = 2"], Ring("QQ", "x, y"))
    >>> I.dim(), I.degree(), I.solve()[0].coordinates()
    (0, 4, [-2, -1])
    """

    __slots__ = ()

    def __init__(self, generators: Iterable[Element], ring: Ring | None = None) -> None:
        generators = [generators] if isinstance(generators, str) else list(generators)
        ring = ring or next((f.ring for f in generators if isinstance(f, Polynomial)), None)
        if ring is None:
            raise ValueError("no generator tells the ring; give it as the second argument")
        self._handle = ring.ideal(generators)._handle

    def __iter__(self) -> Iterator[Polynomial]:
        return iter(self.gens())

    def __len__(self) -> int:
        return call("len", self)

    def __contains__(self, f: Element) -> bool:
        return self.member(f)

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Ideal) and self.ring == other.ring and operate("==", self, other)

    def __le__(self, other: Ideal) -> bool:
        return operate("<=", self, other)

    def __lt__(self, other: Ideal) -> bool:
        return operate("<", self, other)

    def __add__(self, other: Ideal | Polynomial) -> Ideal:
        return operate("+", self, other)

    def __radd__(self, other: Polynomial) -> Ideal:
        return operate("+", other, self)

    def __mul__(self, other: Ideal | Polynomial) -> Ideal:
        return operate("*", self, other)

    def __rmul__(self, other: Polynomial) -> Ideal:
        return operate("*", other, self)

    def __pow__(self, other: int) -> Ideal:
        return operate("^", self, other)

    def __and__(self, other: Ideal) -> Ideal:
        return self.intersect(other)

    def subs(self, values: Mapping[Any, Any] | None = None, /, **named: object) -> Ideal:
        """Replaces variables or parameters in the generators, all at once."""
        return substituted(self, values, named)

    def _solutions(self, name: str, digits: int | None, lists: dict[str, Any], options: Options) -> Solutions:
        lists = {label: self._read(value) for label, value in lists.items()}
        unknowns = lists["unknowns"]
        names = (
            self.ring.names if unknowns is None else map(str, unknowns if isinstance(unknowns, list) else [unknowns])
        )
        return Solutions(call(name, self, digits=digits, **lists, **options), names)

    def solve(
        self,
        digits: int | None = None,
        *,
        unknowns: Iterable[Element] | None = None,
        nonzero: Iterable[Element] | None = None,
        **options: Unpack[Options],
    ) -> Solutions:
        """Each distinct solution: over QQ the complex ones, to 15 digits, and over a finite field those in it.

        `unknowns` leaves out variables that do not occur, and `nonzero` the solutions where a polynomial vanishes.
        """
        return self._solutions("solve", digits, {"unknowns": unknowns, "nonzero": nonzero}, options)

    def real_solutions(
        self,
        digits: int | None = None,
        *,
        unknowns: Iterable[Element] | None = None,
        nonzero: Iterable[Element] | None = None,
        positive: Iterable[Element] | None = None,
        **options: Unpack[Options],
    ) -> Solutions:
        """As `solve`, but only the real ones at which each of `positive` is so. That is decided exactly."""
        return self._solutions(
            "real_solutions", digits, {"unknowns": unknowns, "nonzero": nonzero, "positive": positive}, options
        )

    def is_groebner(self, order: str | None = None, **options: Unpack[Options]) -> bool:
        """Whether the generators are a Gröbner basis."""
        return call("is_groebner", self.gens(), order=to_order(order), **options)

    def jacobian(self) -> Matrix:
        """A row for each generator, of its derivatives by each variable."""
        return evaluate("matrix(jacobian(gens(_1)))", self)

    def plot(
        self, window: Iterable[float] | None = None, title: str | None = None, **options: Unpack[Options]
    ) -> Picture:
        """The real plane curve of each generator, and their common points. The window is left, right, bottom and top."""
        edges = None if window is None else [float(f"{float(edge):.12g}") for edge in window]
        return call("plot", self, window=edges, title=title, **options)

    def gens(self, **options: Unpack[Options]) -> List[Polynomial]:
        """The generators."""
        return call("gens", self, **options)

    def groebner(self, order: str | None = None, **options: Unpack[Options]) -> List[Polynomial]:
        """The reduced Gröbner basis, in the ring's order or another."""
        return call("groebner", self, order=to_order(order), **options)

    def leading_ideal(self, order: str | None = None, **options: Unpack[Options]) -> Ideal:
        """The ideal of the leading terms of all members."""
        return call("leading_ideal", self, order=to_order(order), **options)

    def groebner_cases(self, **options: Unpack[Options]) -> List[Record]:
        """A Gröbner basis at each value of the parameters, as records with zero, nonzero and basis."""
        return call("groebner_cases", self, **options)

    def is_proved(self, **options: Unpack[Options]) -> bool:
        """Whether its Gröbner basis rests on no random choice."""
        return call("is_proved", self, **options)

    def reduce(self, f: Element, order: str | None = None, **options: Unpack[Options]) -> Polynomial:
        """The normal form of f."""
        return call("reduce", self._read(f), self, order=to_order(order), **options)

    def member(self, f: Element, **options: Unpack[Options]) -> bool:
        """Whether f lies in it."""
        return call("member", self._read(f), self, **options)

    def congruent(self, a: Element, b: Element, **options: Unpack[Options]) -> bool:
        """Whether a - b lies in it."""
        return call("congruent", self._read(a), self._read(b), self, **options)

    def radical_member(self, f: Element, **options: Unpack[Options]) -> bool:
        """Whether a power of f lies in it."""
        return call("radical_member", self._read(f), self, **options)

    def lift(self, f: Element, **options: Unpack[Options]) -> List[Polynomial]:
        """Cofactors that give f from the generators."""
        return call("lift", self._read(f), self, **options)

    def quotient(self, other: Ideal | Element, **options: Unpack[Options]) -> Ideal:
        """The ideal quotient I : J."""
        return call("quotient", self, self._read(other), **options)

    def saturate(self, other: Ideal | Element, **options: Unpack[Options]) -> Ideal:
        """The saturation I : J^∞."""
        return call("saturate", self, self._read(other), **options)

    def saturation_index(self, other: Ideal | Element, **options: Unpack[Options]) -> int:
        """The least k for which I : J^k is the saturation."""
        return call("saturation_index", self, self._read(other), **options)

    def intersect(self, *others: Ideal, **options: Unpack[Options]) -> Ideal:
        """The intersection."""
        return call("intersect", self, *others, **options)

    def eliminate(self, variables: Element | Iterable[Element], **options: Unpack[Options]) -> Ideal:
        """The ideal of the members in which none of the variables occurs."""
        return call("eliminate", self, self._read(variables), **options)

    def contract(self, polynomials: Iterable[Element], **options: Unpack[Options]) -> Any:
        """Generators of the members that are polynomials in these."""
        return call("contract", self, self._read(polynomials), **options)

    def tangent_cone(self, at: Iterable[Element] | Solution | None = None, **options: Unpack[Options]) -> Ideal:
        """The ideal of the lowest forms around a point, or else around the origin."""
        return call("tangent_cone", self, at=self._read(at), **options)

    def affine_hilbert(self, d: int, **options: Unpack[Options]) -> int:
        """The number of independent residues of degree at most d."""
        return call("affine_hilbert", self, d, **options)

    def basis(self, **options: Unpack[Options]) -> List[Polynomial]:
        """The standard monomials, in dimension 0."""
        return call("basis", self, **options)

    def multiplication_table(self, **options: Unpack[Options]) -> List[List[Polynomial]]:
        """The normal forms of the products of the standard monomials."""
        return call("multiplication_table", self, **options)

    def multiplication_matrix(self, f: Element, **options: Unpack[Options]) -> Matrix:
        """The matrix of the multiplication by f on `basis`."""
        return call("multiplication_matrix", self._read(f), self, **options)

    def triangulate(self, factor: bool | None = None, **options: Unpack[Options]) -> List[List[Polynomial]]:
        """Triangular sets, in lex, whose zeros make up the ideal's."""
        return call("triangulate", self, factor=factor, **options)

    def parametrization(self, **options: Unpack[Options]) -> Record:
        """The solutions as rational functions of the roots of one polynomial."""
        return call("parametrization", self, **options)

    def radical(self, **options: Unpack[Options]) -> Ideal:
        """The radical."""
        return call("radical", self, **options)

    def minimal_primes(self, **options: Unpack[Options]) -> List[Ideal]:
        """The prime ideals of the components."""
        return call("minimal_primes", self, **options)

    def primary_decomposition(self, **options: Unpack[Options]) -> List[Ideal]:
        """Primary ideals whose intersection this is."""
        return call("primary_decomposition", self, **options)

    def is_prime(self, **options: Unpack[Options]) -> bool:
        """Whether it is prime."""
        return call("is_prime", self, **options)

    def minimal_generators(self, **options: Unpack[Options]) -> Any:
        """As few generators as possible, of a homogeneous ideal."""
        return call("minimal_generators", self, **options)

    def gjunter(self, **options: Unpack[Options]) -> Any:
        """Minimal generators that depend only on the homogeneous ideal."""
        return call("gjunter", self, **options)

    def short_generators(self, **options: Unpack[Options]) -> Any:
        """Generators of which none can be spared."""
        return call("short_generators", self, **options)

    def homogenize(self, h: Element | Iterable[Element], **options: Unpack[Options]) -> Ideal:
        """The equivalent homogeneous ideal, with a variable that does not occur."""
        return call("homogenize", self, self._read(h), **options)

    def ambient(self, **options: Unpack[Options]) -> Ideal:
        """Its preimage in the polynomial ring."""
        return call("ambient", self, **options)

    def syzygies(self, **options: Unpack[Options]) -> Module:
        """The relations among the generators."""
        return call("syzygies", self, **options)

    def steps(self, order: str | None = None, **options: Unpack[Options]) -> Steps:
        """Buchberger's algorithm, step by step."""
        return call("steps", self, order=to_order(order), **options)

    def staircase(self, order: str | None = None, title: str | None = None, **options: Unpack[Options]) -> Picture:
        """A picture of the leading ideal, in two or three variables."""
        return call("staircase", self, order=to_order(order), title=title, **options)
