"""Pickles. Each is a call of `load` with a version, a kind and plain parts, so that later releases can read it.

Polynomials and rings are stored as the text that they print, and no Gröbner basis is stored.
"""

from __future__ import annotations

import pickle
import sys
from functools import lru_cache
from typing import Any

from ._approximations import Approximation
from ._ideals import Ideal
from ._matrices import Matrix, Vector
from ._modules import Module
from ._native import Handle, module_rank
from ._objects import List, Record, to_handle, to_python
from ._polynomials import Polynomial
from ._rings import Ring, RingMap, declared
from ._solutions import Solution, Solutions

VERSION = 1


def _parts(value: object) -> tuple[Any, ...]:
    match value:
        case Ring():
            # Equal strings are then one object, which is stored once.
            return "ring", sys.intern(str(value._handle))
        case Polynomial():
            return "polynomial", value.ring, str(value)
        case Ideal():
            return "ideal", value.ring, [str(f) for f in value]
        case Module():
            vectors = [[str(f) for f in vector] for vector in value]
            degrees = [value.degrees] if ", degrees: " in str(value._handle) else []
            return "module", value.ring, vectors, module_rank(value._handle), *degrees
        case RingMap():
            return "map", value.source, list(value.images)
        case Matrix():
            return "matrix", [list(row) for row in value]
        case Vector():
            return "vector", list(value)
        case Approximation():
            return "approximation", value._handle.plain()
        case Record():
            fields = [(name, to_python(field)) for name, field in value._handle.fields()]
            return "solution" if isinstance(value, Solution) else "record", fields
        case Solutions():
            return "solutions", list(value), value.names
        case List():
            return "list", list(value)
    raise pickle.PicklingError(f"a {type(value).__name__} of gbs cannot be pickled; its export can")


def reduced(value: object) -> tuple[Any, ...]:
    return load, (VERSION, *_parts(value))


@lru_cache(maxsize=32)
def _ring(definition: str) -> Ring:
    return Ring._of(declared(definition))


def _fields(fields: list[tuple[str, object]]) -> Handle:
    return Handle.of_fields([(name, to_handle(value)) for name, value in fields])


_MAKERS: dict[str, Any] = {
    "ring": _ring,
    "polynomial": Ring.__call__,
    "ideal": Ring.ideal,
    "module": Ring.module,
    "map": Ring.ring_map,
    "matrix": Matrix,
    "vector": Vector,
    "approximation": lambda digits: Approximation._of(Handle.decimal(digits)),
    "record": lambda fields: Record._of(_fields(fields)),
    "solution": lambda fields: Solution._of(_fields(fields)),
    "solutions": Solutions,
    "list": List,
}


def load(version: int, kind: str, *parts: object) -> Any:
    if version != VERSION or kind not in _MAKERS:
        raise pickle.UnpicklingError("a later version of gbs made this pickle")
    return _MAKERS[kind](*parts)
