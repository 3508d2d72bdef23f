"""The engines behind the methods. Each call borrows one, so threads never wait for each other."""

from __future__ import annotations

import os
import sys
import warnings
from collections.abc import Callable, Sequence
from dataclasses import dataclass, field
from typing import Any, TypedDict, TypeVar

from ._errors import GbsError, Timeout
from ._native import Engine, Handle

T = TypeVar("T")


class Options(TypedDict, total=False):
    """What every method that computes takes."""

    timeout: float | None
    """Seconds, after which `Timeout` is raised."""
    certify: bool
    """Whether the answer must rest on no random choice."""


@dataclass
class _Pool:
    threads: int | None = None
    timeout: float | None = None
    max_memory: int | None = None
    idle: list[Engine] = field(default_factory=list)


_pool = _Pool()

if hasattr(os, "register_at_fork"):
    os.register_at_fork(after_in_child=lambda: _pool.idle.clear())


def configure(*, threads: int | None = None, timeout: float | None = None, max_memory: int | None = None) -> None:
    """Sets the limits of all later calls and operators. What is left out has its default again.

    `threads` is for each call, and by default every core. `max_memory` is in bytes, for the whole process, and by
    default what the machine can spare.
    """
    global _pool
    _pool = _Pool(threads, timeout, max_memory, [Engine(threads, None, False, max_memory)])


def _borrowing(work: Callable[[Engine, float | None], T], timeout: float | None) -> T:
    pool = _pool
    try:
        engine = pool.idle.pop()
    except IndexError:
        engine = Engine(pool.threads, None, False, pool.max_memory)
    try:
        result = work(engine, pool.timeout if timeout is None else timeout)
    except GbsError as error:
        # An engine that was stopped may still be winding down, so it is let go.
        if not isinstance(error, Timeout):
            pool.idle.append(engine)
        raise
    pool.idle.append(engine)
    return result


def warn(warning: Warning) -> None:
    """Blames the first caller outside this package."""
    level, frame = 1, sys._getframe()
    while frame.f_back and frame.f_globals.get("__name__", "").partition(".")[0] == "gbs":
        level, frame = level + 1, frame.f_back
    warnings.warn(warning, stacklevel=level)


def show_plainly(kind: str, content: Any) -> None:
    if kind == "line":
        print(content)
    elif kind == "warning":
        warn(content)


def apply(code: str, arguments: Sequence[Handle] = (), timeout: float | None = None) -> Handle | None:
    """The value of gbs code in which `_1`, `_2` and so on are the arguments."""
    return _borrowing(lambda engine, limit: engine.apply(code, arguments, limit, show_plainly), timeout)


def value_of(code: str, arguments: Sequence[Handle] = (), timeout: float | None = None) -> Handle:
    handle = apply(code, arguments, timeout)
    if handle is None:
        raise GbsError("this gives no value")
    return handle


def parse(ring: Handle, text: str) -> Handle:
    return _borrowing(lambda engine, limit: engine.parse(ring, text, limit), None)


def text_of(handle: Handle) -> str:
    """All of it. That of a large value takes long enough to be interrupted."""
    return str(handle if handle.weight < 4096 else value_of("str(_1)", [handle]))
