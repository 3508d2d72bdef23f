"""gbs.sympy against SymPy."""

import importlib
import pickle
import random
import warnings
from fractions import Fraction
from itertools import pairwise

import pytest
import sympy
from sympy import GF, QQ, ZZ, Dummy, Eq, I, Poly, Rational, Symbol, sqrt
from sympy.abc import a, b, x, y, z
from sympy.polys.orderings import ProductOrder, grevlex, ilex, lex

import gbs
from gbs.sympy import from_sympy, groebner, ring_for, ring_groebner, solve, to_sympy

BLOCKS = ProductOrder((lex, lambda m: m[:1]), (grevlex, lambda m: m[1:]))
DOMAINS = [
    ([1, -2, 3], {}),
    ([1, Rational(-2, 3), 10**20], {}),
    ([1, -2, 3], {"domain": QQ}),
    ([1, -2, 3], {"field": True}),
    ([1, -2, 7], {"modulus": 7}),
    ([1, -1], {"modulus": 2, "symmetric": False}),
    ([1, -2, 5], {"domain": GF(2**89 - 1)}),
    ([1, -a, 2 * b - a], {}),
    ([Rational(1, 2), a, 1 - 3 * a], {}),
    ([1, 1 / a, 2 - b], {}),
    ([3, a, 2 - a], {"domain": "ZZ[b, a]"}),
    ([Rational(1, 2), -2 * a, b], {"domain": "QQ(b, a)"}),
    ([Rational(1, 2), -a, 1 / (1 - 2 * a)], {"domain": "QQ(a)"}),
    ([1, sqrt(2), Rational(1, 2) - sqrt(2)], {"extension": True}),
    ([1, sqrt(2), sqrt(3)], {"domain": QQ.algebraic_field(sqrt(2), sqrt(3))}),
    ([2, I, 1 - 3 * I], {}),
    ([2, I / 3, 1 + I], {"gaussian": True}),
]


def assert_equal(*arguments, **options):
    with warnings.catch_warnings():
        warnings.simplefilter("error", gbs.GbsWarning)
        ours = groebner(*arguments, **options)
    theirs = sympy.groebner(*arguments, **options)
    assert ours == theirs and type(ours) is type(theirs), (arguments, options)
    assert (str(ours), list(ours)) == (str(theirs), list(theirs))


@pytest.mark.parametrize(("coefficients", "options"), DOMAINS, ids=str)
def test_random_systems_give_equal_bases(coefficients, options):
    chance = random.Random(str(coefficients))
    for order in ["lex", "grlex", "grevlex", BLOCKS] * 3:
        monomials = [1, x, y, z, x * y, y**2, x * z, (x - 1) * y]
        system = [sum(chance.choice(coefficients) * m for m in chance.sample(monomials, 3)) for _ in range(2)]
        assert_equal(system, x, y, z, order=order, **options)


def test_parameters_over_a_prime_field():
    """SymPy's fractions have no canonical form there, so only their values can agree."""
    system, field = [2 * x * z - a * x + 2 * z, (a + 1) * x * z + 2 * x * y - a], GF(5).frac_field(a)
    ours, theirs = (own(system, x, y, z, order="grlex", domain=field).polys for own in (groebner, sympy.groebner))
    assert all((f - g).is_zero for f, g in zip(ours, theirs, strict=True))
    assert groebner([(2 * a + 2) * x - 2], x, domain=GF(5)[a]) == [(a + 1) * x - 1]


def test_the_forms_of_a_call():
    for system in (
        [x**2 - y, x * y - 1],
        [Eq(x**2, y), x],
        [Poly(x * y - 1), Poly(x**2, x)],
        (x * (x + 1) - x**2 + y * (a - 1) - a * y,),
    ):
        assert_equal(system)
        assert_equal(system, y, x, polys=True, method="f5b")
        assert_equal(system, [x, y], order=grevlex)
        assert_equal(system, wrt="y")
    for system in (
        [],
        [0],
        [x - x],
        [1, x],
        [sympy.Integer(3)],
        sympy.Matrix([x, y]),
        [y],
        [sympy.Add(x, x, -y, evaluate=False)],
    ):
        assert_equal(system, x, y)
    assert_equal([sympy.sin(x) ** 2 + sympy.cos(x) ** 2 - 1, sympy.sin(x) - y])
    assert_equal([x - 1 / y, x**2])
    assert_equal([x - sympy.pi, x * y], x, y)
    assert groebner(iter([x, y]), x, y) == [x, y]
    assert groebner([x**2 - y], x, y).reduce(x**4) == ([x**2 + y], y**2)


@pytest.mark.parametrize(
    ("arguments", "options"),
    [
        (([1],), {}),
        (([x], x, x), {}),
        (([x / 2], x), {"domain": ZZ}),
        (([1 / x], x), {}),
        (([x],), {"method": "f4"}),
        (([x],), {"order": "best"}),
        (([x],), {"frac": True}),
    ],
)
def test_the_same_errors(arguments, options):
    with pytest.raises(Exception) as theirs:
        sympy.groebner(*arguments, **options)
    with pytest.raises(theirs.type):
        groebner(*arguments, **options)


def test_what_gbs_lacks_is_left_to_sympy():
    for system, options in (([x - 0.5 * y], {}), ([x - sqrt(2), y], {}), ([x, y], {"order": ilex})):
        with pytest.warns(gbs.GbsWarning, match="SymPy computes"):
            assert groebner(system, x, y, **options) == sympy.groebner(system, x, y, **options)


def test_a_symbol_may_have_any_name():
    symbols = [
        Symbol("exit(1)"),
        Symbol("if"),
        Dummy("x"),
        Dummy("x"),
        Symbol("v0", positive=True),
        Symbol(r"\alpha b"),
    ]
    system = [s * t - 1 for s, t in pairwise(symbols)]
    assert_equal(system, *symbols)
    assert_equal(system, *symbols[:4])
    assert to_sympy(from_sympy(system, ring_for(symbols), symbols), symbols) == system
    with pytest.raises(sympy.SympifyError):
        from_sympy("x + 1", ring_for([x]))
    with pytest.raises(ValueError, match="one name"):
        from_sympy(x + Symbol("x", real=True), ring_for([x]))


def test_conversions():
    ring = gbs.Ring("QQ(a)", "x, y")
    f = from_sympy(Eq((x + y / a) ** 2, 0.25), ring)
    assert f == ring("(x + y/a)^2 - 1/4") and to_sympy(f) == x**2 + 2 * x * y / a + y**2 / a**2 - Rational(1, 4)
    assert to_sympy(gbs.Matrix([[1, Fraction(1, 2)]])) == sympy.Matrix([[1, Rational(1, 2)]])
    assert to_sympy(gbs.Ring("GF(4)", "x")("a^2*x")) == a * x + x
    assert ring(x / 3) + z == x / 3 + z and gbs.Ring(QQ, [x, y]) == gbs.Ring("QQ", "x, y")
    with pytest.raises(ValueError, match="looks rounded"):
        from_sympy(x / 3.0, ring)
    for expression in (1 / x, sqrt(2) * x, z):
        with pytest.raises(sympy.PolynomialError):
            from_sympy(expression, ring)


def test_solve():
    assert solve([Eq(2 * x + 2 * y, 3), x - 2 * y, Eq(x, x)]) == [{x: 1, y: Rational(1, 2)}]
    assert abs(solve(x / 3.0 - 1)[0][x] - 3) < 1e-14 and solve(x / 3.0 - 1)[0][x].is_Float
    found = solve(x**3 - 2, x, digits=40)
    assert len(found) == 3 and all(abs(sympy.expand(s[x] ** 3 - 2)) < 1e-38 for s in found)
    assert solve([x**3 - 2], [x], real=True, digits=40) == found[:1]
    p, n = Symbol("p", positive=True), Symbol("n", integer=True)
    assert solve([p**2 - 4, (n**2 - 2) * (n - 1) * (2 * n - 1)]) == [{p: 2, n: 1}]
    assert solve([x, x - 1]) == []
    with pytest.raises(gbs.GbsError, match="infinitely many"):
        solve(x * y)
    assert pickle.loads(pickle.dumps(found)) == found


def sympys_own_tests():
    """Those of its two suites whose code reaches `groebner`."""
    for name, ours in (("test_polytools", groebner), ("test_groebnertools", ring_groebner)):
        module = importlib.import_module(f"sympy.polys.tests.{name}")
        for test_name, test in vars(module).items():
            names = getattr(getattr(test, "__code__", None), "co_names", ())
            if test_name.startswith("test_") and any(own == "groebner" or own.startswith("_do_test") for own in names):
                yield pytest.param(module, test, ours, id=f"{name}.{test_name}")


@pytest.mark.parametrize(("module", "test", "ours"), list(sympys_own_tests()))
@pytest.mark.filterwarnings("ignore::gbs.GbsWarning")
def test_sympys_own(module, test, ours, monkeypatch):
    calls = []
    monkeypatch.setattr(module, "groebner", lambda *given, **named: calls.append(0) or ours(*given, **named))
    test()
    assert calls
