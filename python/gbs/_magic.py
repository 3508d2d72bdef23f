"""The cell magic `%%gbs`."""

from __future__ import annotations

import argparse
import sys
from typing import Any, NoReturn

from IPython.core.error import UsageError
from IPython.display import display, update_display

from ._cells import Bundle, run_cell
from ._errors import GbsError
from ._session import Session


class _Parser(argparse.ArgumentParser):
    def error(self, message: str) -> NoReturn:
        raise UsageError(f"{message}\n{self.format_usage()}")


class _Page:
    def write_stream(self, name: str, text: str) -> None:
        print(text, end="", file=getattr(sys, name), flush=True)

    def show(self, bundle: Bundle, display_id: str | None = None) -> None:
        display(bundle, raw=True, display_id=display_id)

    def update(self, bundle: Bundle, display_id: str) -> None:
        update_display(bundle, raw=True, display_id=display_id)


def register(shell: Any) -> None:
    session, page, parser = Session(), _Page(), _Parser(prog="%%gbs", add_help=False)
    parser.add_argument("-i", "--input", nargs="+", action="extend", default=[], metavar="NAME")
    parser.add_argument("-o", "--output", nargs="+", action="extend", default=[], metavar="NAME")
    parser.add_argument("--timeout", type=float, metavar="SECONDS")

    def gbs(line: str, cell: str) -> None:
        """Runs the cell as gbs code. `-i f g` takes names from Python, `-o G` gives names back, and `--timeout` stops it."""
        options = parser.parse_args(line.split())
        for name in options.input:
            if name not in shell.user_ns:
                raise UsageError(f"Python has no name {name}")
            session[name] = shell.user_ns[name]
        try:
            run_cell(session, cell, page, page.show, options.timeout)
        except GbsError as error:
            # IPython then shows the place in the cell, and not the frames of this package.
            lines = [f"error: {error}"]
            setattr(error, "_render_traceback_", lambda: lines)  # noqa: B010
            raise
        shell.user_ns.update({name: session[name] for name in options.output})

    shell.register_magic_function(gbs, "cell")
