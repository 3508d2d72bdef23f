"""The native API."""

import copy
import doctest
import math
import pickle
import re
import subprocess
import sys
from fractions import Fraction
from pathlib import Path

import numpy
import pytest

import gbs
import gbs.sympy

R = gbs.Ring("QQ", "x, y, z")
x, y, z = R.vars()
FIXTURES = Path(__file__).parent / "fixtures"


def test_rings_are_declared_as_in_the_language():
    assert gbs.Ring("QQ[x, y, z]") == gbs.Ring("QQ", "x y z") == gbs.Ring("QQ", ["x", "y", "z"], "lex") == R
    assert gbs.Ring("GF(2^3)", "t[1..2]", "block([1, 1])").names == ("t1", "t2")
    assert gbs.Ring("QQ", "R, R_").names == ("R", "R_")
    ring = gbs.Ring("GF(7)(a)", "u", "lex")
    assert (ring.coefficients, ring.order, ring.parameters()) == ("GF(7)(a)", "lex", [ring("a")])
    line = gbs.Ring("QQ", "i")
    assert gbs.Ring(line / line.ideal("i^2 + 1"), "w")("(w + i)(w - i)").to_dict() == {(2,): 1, (0,): 1}


@pytest.mark.parametrize(
    "arguments", [("GF(exit(1))", "x"), ("QQ", "x]; exit(1); [y"), ("QQ", ["x, y"]), ("QQ", "x", "exit(1)"), ("QQ",)]
)
def test_the_text_of_a_ring_runs_no_code(arguments):
    with pytest.raises(ValueError):
        gbs.Ring(*arguments)


def test_operators_take_python_numbers():
    assert (x + 1) ** 2 - 2 * x == x * x + 1 == R("x^2 + 1") == R({(2, 0, 0): 1, (0, 0, 0): 1})
    assert x / 2 == Fraction(1, 2) * x == 0.5 * x == numpy.float64(0.5) * x == x / numpy.int64(2)
    assert (x**2 - 1) / (x + 1) == -(1 - x)
    assert (10**5000 * x).to_dict() == {(1, 0, 0): 10**5000}
    assert int(R(3)) == 3 and float(R(1) / 4) == 0.25 and not R(0) and x
    assert {x + y: 1, R(2): 2}[gbs.Ring("QQ", "x y z", "lex")("y + x")] == 1 and hash(R(2)) == hash(2)
    assert x != gbs.Ring("GF(5)", "x")("x") and x != "x"
    assert (x * y + z)(2, 3, Fraction(1, 2)) == Fraction(13, 2) and (x * y).subs({x: y}, y=2) == 2 * y


def test_small_and_large_operands_agree_with_the_language():
    session = gbs.Session()
    for ring in (R, gbs.Ring("GF(7)", "x y z"), gbs.Ring("QQ(a)", "x y z"), R / R.ideal("x^3 - y")):
        for power in (1, 3, 14):
            f, g = ring("x + 2y - z/3 + 1") ** power, ring("x - y + 5") ** power
            session["f"], session["g"] = f, g
            assert [f + g, f - 3, f * g, g**2, 2 * f] == session.eval("[f + g, f - 3, f*g, g^2, 2f]")


def test_slips_are_errors():
    with pytest.raises(TypeError, match=r"\*\*"):
        x ^ 2 + 1
    with pytest.raises(ValueError, match="looks rounded"):
        x + 1 / 3
    with pytest.raises(TypeError):
        x + 1j
    with pytest.raises(ZeroDivisionError):
        x / 0
    with pytest.raises(gbs.GbsError, match="not exact") as caught:
        x / y
    assert "_1" not in str(caught.value) and "divide" in caught.value.help
    with pytest.raises(gbs.GbsError):
        x + gbs.Ring("QQ", "t")("t")
    with pytest.raises(gbs.GbsError):
        R.ideal(gbs.Ring("QQ", "t")("t"))
    with pytest.raises(gbs.GbsError) as caught:
        R("x + exit(1)")
    assert caught.value.column == 5
    with pytest.raises(gbs.GbsError):
        R({(1,): 1})
    with pytest.raises(gbs.GbsError):
        x ** (2**40)


def test_ideals():
    cubic = R.ideal(y - x**2, "z = x^3")
    assert cubic == gbs.Ideal([y - x**2, z - x * y]) != R.ideal(x) and len(cubic) == 2 and list(R.ideal()) == []
    assert gbs.Ring("QQ", "x y z", "lex").ideal(cubic.gens()).groebner() == cubic.groebner("lex")
    assert cubic.groebner("lex")[0] == y**3 - z**2 == cubic.eliminate([x]).gens()[0]
    assert (cubic.dim(), cubic.degree(), cubic.is_prime(certify=True), cubic.hilbert().dim) == (1, 3, True, 1)
    assert "y^2 - x*z" in cubic and x not in cubic and cubic**2 < cubic <= cubic + x
    assert R.ideal(x) & R.ideal(y) == R.ideal(x) * y == y * R.ideal(x) == R.ideal(x**2 * y).radical()
    assert R.ideal(x**2 * y).saturate(x) == R.ideal(x * y).quotient("x") == R.ideal(y)
    assert sum(c * g for c, g in zip(cubic.lift(y**3 - z**2), cubic)) == y**3 - z**2
    assert R.ideal(x, y, z).betti().totals == [1, 3, 3, 1]
    assert (x**2 * y).factor() == {"unit": 1, "factors": [[y, 1], [x, 2]]}


def test_modules_matrices_and_maps():
    relations = R.ideal(x, y).syzygies()
    assert relations == gbs.Module([[y, -x]]) == gbs.Matrix([[x, y]]).kernel() and ["y*z", -x * z] in relations
    A = gbs.Matrix([[x, 1], [0, 2]])
    assert (A @ A)[0, 1] == (A**2)[0][-1] == x + 2 and (A + A) / 2 == A == numpy.int64(1) * A and A.shape == (2, 2)
    assert (A * gbs.Vector([1, 1])).tolist() == [x + 1, 2] and A.det() == 2 * x
    assert gbs.Matrix(numpy.array([[1, 2], [3, 4]])).inverse()[1, 0] == Fraction(3, 2)
    t = gbs.Ring("QQ", "t")("t")
    curve = R.ring_map([t, t**2, t**3])
    assert curve("x*y") == t**3 and curve.kernel() == R.ideal(y - x**2, z - x**3)


def test_each_method_runs():
    """Its argument names must be those of the built-in."""
    plane = gbs.Ring("QQ", "u, v")
    u, v = plane.vars()
    ideal, module = plane.ideal(u**2, v**2), plane.module([[u, 0], [v, u]])
    given = {
        "f": u**2, "g": v, "a": u, "b": v, "x": u, "t": v, "d": 2, "k": 1, "other": u, "variables": [u], "monomial": u,
        "polynomials": [u], "divisors": [u], "ideal": ideal, "generators": [u], "vector": [u, 0], "order": "lex",
        "title": "T", "factor": True, "digits": 5, "h": v, "window": [-1, 1, -1, 1 / 3], "at": [0, 0], "i": 1, "length": 2,
    }  # fmt: skip
    ran = 0
    for owner in (ideal, u**2 + u, module, gbs.Matrix([[u, 1], [1, 0]])):
        inherited = vars(type(owner).__base__) if isinstance(owner, gbs.Ideal | gbs.Module) else {}
        for name, method in {**inherited, **vars(type(owner))}.items():
            if not name.startswith("_") and callable(method) and name != "subs":
                code = method.__code__
                arguments = {own: given[own] for own in code.co_varnames[1 : code.co_argcount]}
                target = plane.ideal(u**2 + u) if (owner, name) == (ideal, "homogenize") else owner
                if name == "basis" and owner is module:
                    target = module + ideal * plane.module([[1, 0], [0, 1]])
                if name == "groebner_cases":
                    target = gbs.Ring("QQ(c)", "u").ideal("c*u")
                assert method(target, **arguments) is not None and method.__doc__, name
                ran += 1
    assert ran > 80


def test_each_builtin_on_ideals_and_polynomials_is_a_method():
    session = gbs.Session()
    for name in re.findall(r"^  (\w+) ", session.help("functions"), re.MULTILINE):
        first = re.search(rf"^(?:fn )?{name}\((\w+)", session.help(name), re.MULTILINE)
        if first and first[1] in ("I", "f"):
            assert hasattr(gbs.Ideal, name) or (first[1] == "f" and hasattr(gbs.Polynomial, name)), name


def test_local_rings_gradings_and_modules():
    local = gbs.Ring("QQ", "s, t").localize([1, 0])
    assert local.coefficients == "QQ" and local.ideal("s^2*(s - 1)^3", "t").degree() == 3
    assert local("(s - 1)^3 + t^2").milnor() == 2 and local != local.ambient().extend(["u"])
    graded = gbs.Ring("QQ", "s, t", order="lex", degrees=[2, 3])
    assert graded.order == "lex" and [graded.ideal("s^3 - t^2").hilbert(d) for d in range(4)] == [1, 0, 1, 1]
    dual = graded.ideal("s", "t").ext(2, graded.ideal())
    assert dual.degrees == [-5] and dual.annihilator() == graded.ideal("s", "t")
    copies = pickle.loads(pickle.dumps([local, graded, dual]))
    assert list(map(str, copies)) == [str(local), str(graded), str(dual)] and copies[2].degrees == [-5]


def test_solutions():
    system = R.ideal(x**3 - 2, 2 * y - 1, z**2)
    found = system.solve(digits=30)
    first = found[0]
    assert (first.y, first["z"], first.multiplicity, list(first)) == (Fraction(1, 2), 0, 2, ["x", "y", "z"])
    assert float(first[x]) == 2 ** (1 / 3) and abs(complex(found[1].x) ** 3 - 2) < 1e-14
    assert abs((x**3).subs(first) - 2) < Fraction(1, 10**25) and 1 < first.x < 1.3 and f"{first.x:.2f}" == "1.26"
    assert math.floor(10 * first.x) == 12 and isinstance(first.x + 1j, complex) and first.x.decimal(3) == "1.26"
    with pytest.raises(TypeError):
        float(found[1].x)
    with pytest.raises(gbs.GbsError, match="digits"):
        assert first.x**3 == 2
    assert numpy.array(found).shape == (3, 3) and found.to_numpy().dtype == complex
    assert list(found.to_pandas().dtypes.astype(str)) == ["complex128", "float64", "float64", "int64"]
    assert system.real_solutions().to_numpy().tolist() == [[pytest.approx(2 ** (1 / 3)), 0.5, 0]]
    assert system.real_solutions(positive=["-x"]).to_numpy().shape == (0, 3)
    assert list(R.ideal(1).solve().to_pandas()) == ["x", "y", "z", "multiplicity"]
    assert [s.y for s in (y**2 - 4).solve()] == [-2, 2]
    assert sorted(gbs.Ring("GF(7)", "t")("t^2 - 2").solve().to_numpy().ravel()) == [-3, 3]


def samples():
    line = gbs.Ring("QQ", "i")
    rings = [
        R, gbs.Ring("GF(16)", "x, y, R", "lex"), gbs.Ring("QQ(a, b)", "x, y, α", "weights([1, 2, 3])"), R / R.ideal("x^2 - y"),
        gbs.Ring(line / line.ideal("i^2 + 1"), "x, y, z"), gbs.Ring("Zmod(12)", "x, y, z"),
    ]  # fmt: skip
    polynomials = [
        ring("x^2 - 5y + 1") * (1 + sum(ring.parameters())) / (5 + sum(ring.parameters()[1:])) for ring in rings
    ]
    found = R.ideal(x**3 - 2, y - x / 10**30, 2 * z - 1).solve()
    others = [
        R.ideal(x, y**2),
        R.ideal(),
        R.module([[x, 1]]),
        R.module([], 2),
        gbs.Matrix([[x, 1]]),
        gbs.Vector([1, 2]),
    ]
    return [*rings, *polynomials, *others, R.ring_map([y, z, x]), (x**2).factor(), found, R.ideal(x).groebner()]


def assert_same(copies):
    for value, copied in zip(samples(), copies, strict=True):
        assert type(copied) is type(value) and copied == value
        assert isinstance(value, gbs.Solutions) or str(copied) == str(value)


def test_pickles():
    assert_same(pickle.loads(pickle.dumps(samples())))
    assert_same(copy.deepcopy(samples()))
    found = pickle.loads(pickle.dumps(R.ideal(x**2 + 2, y**2 - 3, z).solve()))
    assert abs((x**2 + y**2).subs(found[0]) - 1) < Fraction(1, 10**12) and not found[0].x.is_real


def test_a_pickle_in_format_1_opens():
    assert_same(pickle.loads((FIXTURES / "pickle-format-1").read_bytes()))


def test_a_session_passes_values_both_ways(capsys):
    session = gbs.Session(seed=1)
    assert session.eval('ring S = QQ[t]; print(t); 1; [1/2, true, "a", {f: 2}]') == [
        Fraction(1, 2),
        True,
        "a",
        {"f": 2},
    ]
    assert capsys.readouterr().out == "t\n" and session.eval("a = 1") is None
    session["I"], session["d"] = R.ideal(x), {(1, 2): "pair"}
    assert (
        session.eval("dim(I)") == 2 and session["d"] == {(1, 2): "pair"} and session.eval("[fn(k) { k }]") == ["fn(k)"]
    )
    with pytest.raises(gbs.GbsError) as caught:
        session.eval("a = 2\ngroebnr(I)")
    assert (caught.value.line, caught.value.help, session["a"]) == (2, "did you mean groebner?", 2)
    assert pickle.loads(pickle.dumps(caught.value)).line == 2
    with pytest.warns(gbs.GbsWarning, match="first power"):
        session.eval("t^1/2")
    with pytest.raises(gbs.GbsError, match="variable of the current ring"):
        session["t"] = 1
    with pytest.raises(KeyError):
        session["missing"]


def test_files(tmp_path):
    assert R.ideal(x, y, z - 1).solve().export("csv") == "x,y,z,multiplicity\n0,0,1,1"
    R.ideal(x**2 - y).write(tmp_path / "a.sing")
    assert gbs.read(tmp_path / "a.sing") == R.ideal(x**2 - y)


def test_the_command_is_installed():
    command = Path(sys.executable).with_name("gbs")
    run = subprocess.run([command, "-e", "6 * 7; exit(5)"], capture_output=True, text=True, check=False)
    assert (run.stdout, run.returncode) == ("42\n", 5)


def test_the_examples_in_docstrings():
    modules = [module for name, module in sys.modules.items() if name.partition(".")[0] == "gbs"]
    results = [doctest.testmod(module) for module in modules]
    assert sum(own.failed for own in results) == 0 and sum(own.attempted for own in results) > 10


def test_the_manual(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    for page in ("README.md", "docs/python.md"):
        text = (Path(__file__).parents[2] / page).read_text(encoding="utf-8").replace("```", "\n")
        result = doctest.DocTestRunner().run(doctest.DocTestParser().get_doctest(text, {}, page, None, 0))
        assert result.attempted and not result.failed
