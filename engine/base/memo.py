"""Keeps what was worked out from objects that never change, such as tables."""

import operator
from collections import deque
from collections.abc import Callable
from functools import wraps
from typing import Any, TypeVar, cast

_Function = TypeVar("_Function", bound=Callable[..., Any])
_KEPT = 4


def by_identity(function: _Function) -> _Function:
    """A call with the very objects of one of the last few gives that one's result. Comparing them would be slower."""
    recent = deque[tuple[tuple[object, ...], object]](maxlen=_KEPT)

    @wraps(function)
    def remembered(*arguments: object) -> object:
        for known, result in list(recent):
            if len(known) == len(arguments) and all(map(operator.is_, known, arguments)):
                return result
        result = function(*arguments)
        recent.appendleft((arguments, result))
        return result

    return cast(_Function, remembered)
