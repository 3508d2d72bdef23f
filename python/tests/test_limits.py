"""Time-outs, Ctrl-C, threads, processes, and input that must not end the interpreter."""

import multiprocessing
import signal
import subprocess
import sys
import threading
from concurrent.futures import ThreadPoolExecutor

import pytest

import gbs


def cyclic(n):
    return gbs.Session().eval(f"load benchmarks; cyclic({n}, GF(32003))")


@pytest.fixture
def python():
    children = []

    def start(code):
        command = [sys.executable, "-uc", code]
        children.append(subprocess.Popen(command, stdout=subprocess.PIPE, stderr=subprocess.STDOUT, text=True))
        return children[-1]

    yield start
    for child in children:
        child.kill()


def test_a_timeout_leaves_everything_usable():
    with pytest.raises(TimeoutError, match="F4"):
        cyclic(11).groebner(timeout=0.5)
    session = gbs.Session()
    with pytest.raises(gbs.Timeout):
        session.eval("a = 5; while true {}", timeout=0.05)
    assert session["a"] == 5 and cyclic(5).degree() == 70
    with pytest.raises(ValueError):
        session.eval("1", timeout=-1)
    try:
        gbs.configure(timeout=0.05, threads=1)
        with pytest.raises(gbs.Timeout):
            gbs.Ring("QQ", "a..f")("a + b + c + d + e + f") ** 60
    finally:
        gbs.configure()


@pytest.mark.parametrize(
    "work", ["I.groebner()", "session.eval('while true {}')", "gbs.Ring('QQ', 'a..e')('(a + b + c + d + 7e + 1)^60')"]
)
def test_ctrl_c(work, python):
    child = python(f"""
import gbs, signal, threading
# A job in the background starts with this signal ignored.
signal.signal(signal.SIGINT, signal.default_int_handler)
session = gbs.Session()
I = session.eval("load benchmarks; cyclic(11, GF(32003))")
try:
    threading.Timer(0.3, print, ["another thread runs"]).start()
    {work}
except KeyboardInterrupt:
    print(session.eval("6 * 7"), I.ring("x1") ** 2)
""")
    assert child.stdout.readline() == "another thread runs\n"
    child.send_signal(signal.SIGINT)
    assert (child.communicate(timeout=100)[0], child.returncode) == ("42 x1^2\n", 0)


def test_threads_share_ideals_and_sessions():
    ideal, session = cyclic(6), gbs.Session()
    session.eval("count = 0")

    def work(_):
        session.eval("count = count + 1")
        return ideal.degree(), len(ideal.groebner("lex"))

    with ThreadPoolExecutor(6) as pool:
        assert set(pool.map(work, range(24))) == {(156, 17)}
    assert session["count"] == 24


@pytest.mark.filterwarnings("ignore:This process:DeprecationWarning")
@pytest.mark.parametrize("method", multiprocessing.get_all_start_methods())
def test_processes(method):
    # The parent's threads are running by now.
    assert cyclic(7).degree() == 924
    with multiprocessing.get_context(method).Pool(2) as pool:
        assert pool.map_async(gbs.Ideal.degree, [cyclic(5), cyclic(7)]).get(100) == [70, 924]
        assert pool.apply_async(gbs.Ideal.groebner, [cyclic(4)]).get(100) == cyclic(4).groebner()
        with pytest.raises(gbs.GbsError, match="infinitely many"):
            pool.apply_async(gbs.Ideal.basis, [cyclic(4)]).get(100)


def test_a_session_says_that_it_was_forked(python):
    child = python("""
import gbs, os, warnings
warnings.simplefilter("ignore")
session = gbs.Session()
if os.fork() == 0:
    try:
        session.eval("1")
    except RuntimeError as error:
        print(error)
else:
    os.wait()
""")
    assert "does not survive a fork" in child.communicate(timeout=100)[0]


def test_nothing_ends_the_interpreter():
    session = gbs.Session(max_memory=1 << 30)
    with pytest.raises(gbs.Exit) as caught:
        session.eval("exit(3)")
    assert caught.value.status == 3
    with pytest.raises(MemoryError):
        session.eval("1..10^8")
    assert session.eval("try(1..10^8).kind") == "memory"
    for code in ("fn f() { f() }; f()", "(" * 10**5, "2^(10^12)"):
        with pytest.raises(gbs.GbsError):
            session.eval(code)
    endless = []
    endless.append(endless)
    with pytest.raises(RecursionError):
        session["a"] = endless

    results = []
    before = threading.stack_size(1 << 18)
    thread = threading.Thread(
        target=lambda: results.append(str(session.eval("a = 1; for i in 1..1900 { a = [a] }; a")))
    )
    thread.start()
    threading.stack_size(before)
    thread.join()
    assert results[0].count("[") == 1900


def test_python_may_end_while_a_thread_computes(python):
    child = python("""
import gbs, threading, time
I = gbs.Session().eval("load benchmarks; cyclic(11, GF(32003))")
threading.Thread(target=I.groebner, daemon=True).start()
time.sleep(0.2)
""")
    assert (child.communicate(timeout=100)[0], child.returncode) == ("", 0)
