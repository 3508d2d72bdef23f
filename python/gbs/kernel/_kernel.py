"""Jupyter's requests, put to a session."""

from __future__ import annotations

import re
from typing import Any

from ipykernel.kernelbase import Kernel

from .._cells import Bundle, run_cell
from .._errors import Exit, GbsError
from .._native import VERSION
from .._session import Session

Reply = dict[str, Any]


def _topic_at(code: str, cursor: int) -> list[str]:
    """The word under the cursor, and then the calls that are open there, the innermost first."""
    words = [word[0] for word in re.finditer(r"\w+", code) if word.start() <= cursor <= word.end()]
    calls: list[str] = []
    for bracket in re.finditer(r'"(?:[^"\\]|\\.)*"|#.*|(\w*)\(|\)', code[:cursor]):
        if bracket[0] == ")":
            del calls[-1:]
        elif bracket[1] is not None:
            calls.append(bracket[1])
    return words + [name for name in reversed(calls) if name]


class GbsKernel(Kernel):
    implementation = "gbs"
    implementation_version = VERSION
    banner = f"gbs {VERSION}. ?word searches the help."
    language_info = {  # noqa: RUF012
        "name": "gbs",
        "version": VERSION,
        "mimetype": "text/x-gbs",
        "file_extension": ".gbs",
        # Its comments, strings and most keywords are those of gbs.
        "codemirror_mode": "python",
        "pygments_lexer": "text",
    }

    def __init__(self, **settings: Any) -> None:
        super().__init__(**settings)
        self._gbs = Session()
        self._is_silent = False

    def _publish(self, kind: str, content: Reply) -> None:
        if not self._is_silent:
            self.send_response(self.iopub_socket, kind, content)

    def write_stream(self, name: str, text: str) -> None:
        self._publish("stream", {"name": name, "text": text})

    def show(self, bundle: Bundle, display_id: str | None = None) -> None:
        transient = {"display_id": display_id} if display_id else {}
        self._publish("display_data", {"data": bundle, "metadata": {}, "transient": transient})

    def update(self, bundle: Bundle, display_id: str) -> None:
        self._publish("update_display_data", {"data": bundle, "metadata": {}, "transient": {"display_id": display_id}})

    def _finish(self, bundle: Bundle) -> None:
        self._publish("execute_result", {"data": bundle, "metadata": {}, "execution_count": self.execution_count})

    async def do_execute(
        self,
        code: str,
        silent: bool,
        store_history: bool = True,
        user_expressions: Any = None,
        allow_stdin: bool = False,
        *,
        cell_meta: Any = None,
        cell_id: Any = None,
    ) -> Reply:
        self._is_silent = silent
        try:
            run_cell(self._gbs, code, self, self._finish)
        except (GbsError, KeyboardInterrupt) as error:
            if not (isinstance(error, Exit) and error.status == 0):
                text = str(error) if isinstance(error, GbsError) else "interrupted"
                failure = {
                    "ename": type(error).__name__,
                    "evalue": text.partition("\n")[0],
                    "traceback": [f"error: {text}"],
                }
                self._publish("error", failure)
                return {"status": "error", "execution_count": self.execution_count, **failure}
        return {"status": "ok", "execution_count": self.execution_count, "payload": [], "user_expressions": {}}

    async def do_complete(self, code: str, cursor_pos: int) -> Reply:
        with self._gbs._turn:
            before, matches = self._gbs._engine.completions(code[:cursor_pos])
        return {
            "status": "ok",
            "matches": matches,
            "cursor_start": len(before),
            "cursor_end": cursor_pos,
            "metadata": {},
        }

    def _explained(self, name: str) -> str | None:
        """The help of exactly this name."""
        try:
            page = self._gbs.help(name)
        except GbsError:
            return None
        # A search gives an index instead, in which each entry is indented under its topic.
        is_index = re.match(r"[A-Z][^\n.]*\n  \S+  +", page)
        return None if is_index else page

    async def do_inspect(self, code: str, cursor_pos: int, detail_level: int = 0, omit_sections: Any = ()) -> Reply:
        page = next(filter(None, map(self._explained, _topic_at(code, cursor_pos))), None)
        return {"status": "ok", "found": page is not None, "data": {"text/plain": page} if page else {}, "metadata": {}}

    async def do_is_complete(self, code: str) -> Reply:
        with self._gbs._turn:
            is_unfinished = self._gbs._engine.is_unfinished(code)
        return {"status": "incomplete", "indent": ""} if is_unfinished else {"status": "complete"}
