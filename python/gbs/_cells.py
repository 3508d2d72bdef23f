"""Runs a notebook's cell, for the kernel and for the magic."""

from __future__ import annotations

import re
import uuid
from collections.abc import Callable
from typing import Any, Protocol

from . import _display
from ._native import Handle
from ._session import Session

Bundle = dict[str, str]

# Shorter work needs no progress, which would only flicker.
PATIENCE = 1.0
REDRAW = 0.25


class Page(Protocol):
    """Where the output of a cell goes."""

    def write_stream(self, name: str, text: str) -> None: ...
    def show(self, bundle: Bundle, display_id: str | None = None) -> None: ...
    def update(self, bundle: Bundle, display_id: str) -> None: ...


def bundle_of(handle: Handle) -> Bundle:
    return {"text/plain": _display.plain(handle), **_display.rich(handle)}


class _Listener:
    """Holds the latest result back, since it may be the cell's own, and sends lines in batches."""

    def __init__(self, page: Page) -> None:
        self.page = page
        self.lines: list[str] = []
        self.latest: Handle | None = None
        self.progress_id: str | None = None
        self.next_flush = REDRAW

    def flush_lines(self) -> None:
        if self.lines:
            text, self.lines = "".join(self.lines), []
            self.page.write_stream("stdout", text)

    def flush_result(self) -> None:
        if self.latest is not None:
            result, self.latest = self.latest, None
            self.page.show(bundle_of(result))

    def progress(self, seconds: float, status: str) -> None:
        if seconds < self.next_flush:
            return
        self.next_flush = seconds + REDRAW
        self.flush_lines()
        if seconds < PATIENCE:
            return
        self.flush_result()
        line = {"text/plain": f"{seconds:.0f} s  {status}"}
        if self.progress_id:
            self.page.update(line, self.progress_id)
        else:
            self.progress_id = uuid.uuid4().hex
            self.page.show(line, self.progress_id)

    def __call__(self, kind: str, content: Any) -> None:
        if kind == "progress":
            return self.progress(*content)
        self.flush_result()
        if kind == "line":
            return self.lines.append(f"{content}\n")
        self.flush_lines()
        if kind == "result":
            self.latest = content
        else:
            self.page.write_stream("stderr", f"warning: {content}\n")


def run_cell(
    session: Session, code: str, page: Page, finish: Callable[[Bundle], object], timeout: float | None = None
) -> None:
    """`finish` gets the last result, if nothing was shown after it."""
    if question := re.fullmatch(r"\s*(?:\?|:help\b)(.*?)\s*|\s*(\w+)\?\s*", code):
        return page.write_stream("stdout", session.help((question[1] or question[2] or "functions").strip()) + "\n")
    listener = _Listener(page)
    try:
        session._stream(code, timeout, listener)
    except BaseException:
        listener.flush_result()
        raise
    finally:
        listener.flush_lines()
        if listener.progress_id:
            page.update({"text/plain": ""}, listener.progress_id)
    if listener.latest is not None:
        finish(bundle_of(listener.latest))
