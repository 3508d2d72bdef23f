"""How long Python waits for a `KeyboardInterrupt` after Ctrl-C, at several moments of several kinds of work.

`python benches/python_interrupts.py`, with the wheel installed.
"""

import os
import signal
import subprocess
import time
from collections.abc import Callable

import gbs

MOMENTS = (0.1, 0.5, 1.5)


def library(code: str) -> gbs.Ideal:
    ideal: gbs.Ideal = gbs.Session().eval(f"load benchmarks; {code}")
    return ideal


WORK: dict[str, Callable[[], object]] = {
    "groebner over GF(p)": lambda: library("cyclic(11, GF(32003))").groebner(),
    "lex over QQ": lambda: library("katsura(11)").groebner("lex"),
    "solve": lambda: library("katsura(8)").solve(5000),
    "a power of a polynomial": lambda: gbs.Ring("QQ", "a..e")("a + b + c + d + 7e + 1") ** 70,
    "huge numbers": lambda: gbs.Session().eval("a = 3^(5*10^7); b = a * a; b // (a + 1)"),
    "a loop": lambda: gbs.Session().eval("while true {}"),
    "a long list into Python": lambda: gbs.Session().eval("1..10^7"),
}


def delay(work: Callable[[], object], moment: float) -> float:
    # Another process sends the signal, since a thread would have to wait for the GIL.
    start = time.perf_counter()
    sender = subprocess.Popen(["sh", "-c", f"sleep {moment}; kill -s INT {os.getpid()}"])
    try:
        work()
    except KeyboardInterrupt:
        return time.perf_counter() - start - moment
    finally:
        sender.kill()
        sender.wait()
    raise SystemExit("the work was over too soon")


if __name__ == "__main__":
    signal.signal(signal.SIGINT, signal.default_int_handler)
    for name, each in WORK.items():
        print(f"{name}: at most {1000 * max(delay(each, moment) for moment in MOMENTS):.0f} ms", flush=True)
