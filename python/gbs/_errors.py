"""Exceptions and warnings."""

from __future__ import annotations


class GbsError(Exception):
    """The input is wrong, or asks for what cannot be done."""

    message: str = ""
    """What went wrong, without its place and hint."""
    help: str | None = None
    """A fix, if one is known."""
    line: int | None = None
    column: int | None = None


class DivisionByZero(GbsError, ZeroDivisionError):
    """A divisor is 0."""


class Timeout(GbsError, TimeoutError):
    """A call has passed its `timeout`."""


class OutOfMemory(GbsError, MemoryError):
    """The process has passed `max_memory`, or what the machine can spare."""


class Exit(GbsError):
    """gbs code has called `exit`. Python goes on."""

    status: int = 0


class GbsWarning(UserWarning):
    """The input may not mean what it seems to."""


def from_diagnostic(
    kind: str,
    message: str,
    notes: list[str],
    hint: str | None,
    whole: str,
    place: tuple[str, int, int] | None,
    status: int,
) -> Exception:
    # The code of a method's call is not the user's, so its place would only puzzle.
    if place is None or place[0] == "call":
        whole, place = "\n".join([message, *notes, *([f"help: {hint}"] if hint else [])]), None
    text = whole.removeprefix("error: ").removeprefix("warning: ")
    if kind == "warning":
        return GbsWarning(text)
    error: GbsError
    if kind == "exit":
        error = Exit(f"the code called exit({status})")
        error.status = status
    elif kind == "budget":
        error = OutOfMemory(text) if "memory" in message else Timeout(text)
    else:
        error = DivisionByZero(text) if message.startswith("division by zero") else GbsError(text)
    error.message, error.help = message, hint
    if place:
        _, error.line, error.column = place
    return error
