"""JSON in pieces. `json.dumps` would hold the interpreter, and so the window, and `iterencode` is ten times slower."""

import json
from collections.abc import Iterator, Mapping

from engine.base.progress import give_way

_CELLS_AT_ONCE = 2000


def json_pieces(value: object, encoder: json.JSONEncoder) -> Iterator[str]:
    """Together they are `encoder.encode(value)`. A tuple is a column of cells."""
    if isinstance(value, Mapping):
        yield "{"
        for place, key in enumerate(sorted(value) if encoder.sort_keys else value):
            yield f"{', ' * bool(place)}{encoder.encode(key)}: "
            yield from json_pieces(value[key], encoder)
        yield "}"
    elif isinstance(value, list | tuple):
        yield "["
        step = _CELLS_AT_ONCE if isinstance(value, tuple) else 1
        for start in range(0, len(value), step):
            give_way()
            yield ", " * bool(start)
            if isinstance(value, tuple):
                yield encoder.encode(value[start : start + step])[1:-1]
            else:
                yield from json_pieces(value[start], encoder)
        yield "]"
    else:
        yield encoder.encode(value)
