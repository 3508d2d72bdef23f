"""The gbs language, from Python."""

from __future__ import annotations

import threading
from collections.abc import Callable
from typing import Any

from ._engine import show_plainly
from ._errors import GbsError
from ._native import Engine, Handle
from ._objects import to_handle, to_python


class Session:
    """Runs gbs code, and keeps its names from one call to the next. `session["f"]` gets or sets one.

    Threads take turns in it. It belongs to the process that made it.

    >>> session = Session()
    >>> session.eval("load benchmarks; degree(cyclic(5))")
    70
    """

    def __init__(
        self,
        *,
        threads: int | None = None,
        seed: int | None = None,
        certify: bool = False,
        max_memory: int | None = None,
    ) -> None:
        self._engine = Engine(threads, seed, certify, max_memory)
        self._turn = threading.RLock()

    def _stream(self, code: str, timeout: float | None, listener: Callable[[str, Any], object]) -> None:
        with self._turn:
            self._engine.stream(code, timeout, listener)

    def eval(self, code: str, *, timeout: float | None = None) -> Any:
        """The last value that the code gives, or `None`. After an error the session goes on with what it had."""
        results: list[Handle] = []

        def listen(kind: str, content: Any) -> None:
            if kind == "result":
                results[:] = [content]
            show_plainly(kind, content)

        self._stream(code, timeout, listen)
        return to_python(results[0]) if results else None

    def __getitem__(self, name: str) -> Any:
        if not name.isidentifier():
            raise KeyError(name)
        try:
            with self._turn:
                handle = self._engine.apply(name, [], None, show_plainly)
        except GbsError as error:
            raise KeyError(name) from error
        return None if handle is None else to_python(handle)

    def __setitem__(self, name: str, value: object) -> None:
        with self._turn:
            self._engine.set(name, to_handle(value))

    def help(self, words: str = "functions") -> str:
        """The help of a function, a module or a keyword, or else a search for the words."""
        with self._turn:
            return self._engine.help(words)
