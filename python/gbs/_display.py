"""Values as a notebook shows them. A string never becomes markup."""

from __future__ import annotations

from html import escape

from ._engine import value_of
from ._native import Handle

WIDTH = 100
LONGEST_TEXT = 20_000
# A browser takes seconds to set a longer formula.
LONGEST_FORMULA = 5_000
MOST_ROWS = 200

_FORMULAS = {"number", "approximation", "polynomial", "ideal", "module", "ring", "betti", "matrix", "vector"}


def plain(handle: Handle) -> str:
    return handle.laid_out(WIDTH, LONGEST_TEXT)


def _exported(handle: Handle, format: str) -> str:
    return str(value_of(f'export(_1, "{format}")', [handle]))


def _is_formula(handle: Handle) -> bool:
    if handle.kind in ("list", "dictionary"):
        return all(_is_formula(entry) for entry in handle.entries())
    if handle.kind in ("record", "solution"):
        return all(_is_formula(value) for _, value in handle.fields())
    return handle.kind in _FORMULAS


def _formula(handle: Handle) -> str | None:
    text = handle.laid_out(WIDTH, LONGEST_FORMULA)
    if len(text) > LONGEST_FORMULA or not _is_formula(handle):
        return None
    if "\n" not in text or handle.kind not in ("list", "ideal"):
        return _exported(handle, "latex")
    # A formula does not break by itself.
    is_ideal = handle.kind == "ideal"
    entries = (value_of("gens(_1)", [handle]) if is_ideal else handle).entries()
    opening, closing = (r"\langle", r"\rangle") if is_ideal else ("[", "]")
    rows = r", \\ & ".join(_exported(entry, "latex") for entry in entries)
    return rf"\begin{{aligned}} {{{opening}}}\, & {rows} \,{closing} \end{{aligned}}"


def latex(handle: Handle) -> str | None:
    formula = _formula(handle)
    return None if formula is None else rf"$\displaystyle {formula}$"


def _cell(handle: Handle) -> str:
    formula = None if handle.kind in ("number", "approximation") else _formula(handle)
    # MathJax leaves code alone, so a dollar sign in a string stays one.
    content = rf"\({escape(formula)}\)" if formula else f"<code>{escape(handle.laid_out(10**6, 2000))}</code>"
    return f'<td style="white-space: pre">{content}</td>'


def table(handle: Handle) -> str | None:
    """HTML, for a list of solutions or of records with the same fields."""
    if handle.kind != "list" or not handle.count:
        return None
    if any(entry.kind not in ("record", "solution") for entry in handle.each()):
        return None
    entries = handle.entries()
    rows = [entry.fields() for entry in entries]
    names = [name for name, _ in rows[0]]
    if any([name for name, _ in row] != names for row in rows):
        return None
    if all(entry.kind == "solution" for entry in entries) and all(str(row[-1][1]) == "1" for row in rows):
        names.pop()
    heading = "".join(f"<th><code>{escape(name)}</code></th>" for name in names)
    body = "".join(
        f"<tr><th>{number}</th>{''.join(_cell(value) for _, value in row[: len(names)])}</tr>"
        for number, row in enumerate(rows[:MOST_ROWS], 1)
    )
    rest = f"<p>and {len(rows) - MOST_ROWS} more</p>" if len(rows) > MOST_ROWS else ""
    return f"<table><thead><tr><th></th>{heading}</tr></thead><tbody>{body}</tbody></table>{rest}"


def rich(handle: Handle) -> dict[str, str]:
    """The best form besides plain text, by its MIME type."""
    if handle.kind == "picture":
        return {"image/svg+xml": _exported(handle, "svg")}
    if handle.kind == "steps":
        steps = handle.markdown() or ""
        return {"text/markdown": steps} if len(steps) <= 10 * LONGEST_TEXT else {}
    if html := table(handle):
        return {"text/html": html}
    formula = latex(handle)
    return {"text/latex": formula} if formula else {}
