"""A user's formula. It is parsed into a tree of arithmetic, and is never run as code."""

import ast
import math
import operator
import re
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property, reduce
from typing import Any

import numpy as np

from engine.base.i18n import T, Text, joined
from engine.tables.numbers import plain
from engine.uncertainty.arrays import Array
from engine.uncertainty.intervals import ONE, TWO, ZERO, Interval

MAX_LENGTH = 400
_SIGNS = str.maketrans(
    {
        "×": "*",
        "·": "*",
        "⋅": "*",
        "÷": "/",
        "^": "**",
        "[": "(",
        "]": ")",
        "π": "pi",
        "μ": "mu",
        "ν": "mu",
        "√": "sqrt",
        "∛": "cbrt",
    }
)
_NAME = re.compile(r"(?<![\w.])[^\W\d]\w*")
_OPERATORS: dict[type, str] = {ast.Add: "+", ast.Sub: "-", ast.Mult: "*", ast.Div: "/", ast.Pow: "^"}
_ARITHMETIC: dict[str, Callable[..., Any]] = {
    "+": operator.add,
    "-": operator.sub,
    "*": operator.mul,
    "/": operator.truediv,
    "^": operator.pow,
    "negative": operator.neg,
    "abs": abs,
}


@dataclass(frozen=True)
class _Function:
    on_points: Callable[..., Any]
    on_intervals: Callable[..., Interval]
    slope: Callable[[Interval, Interval], Interval] | None = None  # from the argument and the value


def _rising(function: Callable[[Array], Array], slope: Callable[[Interval, Interval], Interval]) -> _Function:
    return _Function(function, lambda x: x.rising(function), slope)


def _either(function: Callable[..., Array]) -> _Function:
    return _Function(function, lambda a, b: Interval(function(a.low, b.low), function(a.high, b.high)))


_FUNCTIONS = {
    "sqrt": _rising(np.sqrt, lambda x, y: ONE / (TWO * y)),
    "cbrt": _rising(np.cbrt, lambda x, y: ONE / (Interval.point(3) * y**TWO)),
    "exp": _rising(np.exp, lambda x, y: y),
    "ln": _rising(np.log, lambda x, y: ONE / x),
    "log10": _rising(np.log10, lambda x, y: ONE / (x * Interval.point(math.log(10)))),
    "atan": _rising(np.arctan, lambda x, y: ONE / (ONE + x**TWO)),
    "sin": _Function(np.sin, Interval.sin, lambda x, y: x.cos()),
    "cos": _Function(np.cos, Interval.cos, lambda x, y: -x.sin()),
    "tan": _Function(np.tan, Interval.tan, lambda x, y: ONE + y**TWO),
    "abs": _Function(np.abs, abs, lambda x, y: x.sign()),
    "min": _either(np.minimum),
    "max": _either(np.maximum),
}


class FormulaError(Exception):
    def __init__(self, reason: Text) -> None:
        super().__init__(reason)
        self.reason = reason


@dataclass(frozen=True)
class Term:
    kind: str  # an operator, a function, "symbol" or "number"
    text: str
    parts: tuple["Term", ...] = ()
    value: float = 0  # of a number; not NaN, which would make equal terms unequal

    @cached_property
    def symbols(self) -> list[str]:
        """Each time that one appears."""
        return [self.text] if self.kind == "symbol" else [symbol for part in self.parts for symbol in part.symbols]

    def at(self, values: Mapping[str, Array]) -> Array:
        if not self.parts:
            return values[self.text] if self.kind == "symbol" else np.asarray(self.value)
        function = _ARITHMETIC.get(self.kind) or _FUNCTIONS[self.kind].on_points
        return np.asarray(function(*(part.at(values) for part in self.parts)))

    def over(self, boxes: Mapping[str, Interval]) -> Interval:
        """Holds every value in the boxes; it is their exact range if no symbol appears twice."""
        if not self.parts:
            return boxes[self.text] if self.kind == "symbol" else Interval.point(self.value)
        return self._apply([part.over(boxes) for part in self.parts])

    def _apply(self, arguments: Sequence[Interval]) -> Interval:
        result: Interval = (_ARITHMETIC.get(self.kind) or _FUNCTIONS[self.kind].on_intervals)(*arguments)
        poison = 0 * (result.low + result.high)  # an end that is undefined or infinite makes both NaN
        if self.kind == "^":
            poison = poison + 0 * arguments[0].low + 0 * arguments[1].low  # NaN to the power of 0 is 1
        return Interval(result.low + poison, result.high + poison)

    def with_slopes(self, boxes: Mapping[str, Interval]) -> tuple[Interval, Interval]:
        """`over`, and the range of its derivative by each symbol of `boxes` along a new first axis."""
        if not self.parts:
            seed = np.array([[self.kind == "symbol" and name == self.text] for name in boxes], dtype=np.float64)
            return self.over(boxes), Interval.point(seed)
        arguments, slopes = zip(*(part.with_slopes(boxes) for part in self.parts), strict=True)
        value = self._apply(arguments)
        return value, _chain_rule(self.kind, arguments, slopes, value)

    def angles(self) -> list["Term"]:
        """The arguments of its sines, cosines and tangents."""
        own = list(self.parts) if self.kind in ("sin", "cos", "tan") else []
        return [*own, *(angle for part in self.parts for angle in part.angles())]

    def undefined_part(self, boxes: Mapping[str, Interval]) -> "Term":
        """The innermost term that has no value somewhere in the boxes."""
        failing = (part for part in self.parts if np.isnan(part.over(boxes).low).any())
        return next((part.undefined_part(boxes) for part in failing), self)


def _chain_rule(kind: str, x: Sequence[Interval], d: Sequence[Interval], value: Interval) -> Interval:
    if kind in ("+", "-", "negative"):
        return _ARITHMETIC[kind](*d)  # type: ignore[no-any-return]
    if kind == "*":
        return d[0] * x[1] + x[0] * d[1]
    if kind == "/":
        return (d[0] - value * d[1]) / x[1]
    if kind == "^" and x[1].constant:
        return x[1] * x[0] ** (x[1] - ONE) * d[0] if x[1].low else ZERO * d[0]
    if kind == "^":
        return value * (d[1] * x[0].rising(np.log) + x[1] * d[0] / x[0])
    if slope := _FUNCTIONS[kind].slope:
        return slope(x[0], value) * d[0]
    # A min or a max follows one of its two arguments.
    return Interval(np.minimum(d[0].low, d[1].low), np.maximum(d[0].high, d[1].high))


def normal_spelling(text: str) -> str:
    return plain(text).translate(_SIGNS)


def parse(text: str) -> Term:
    if len(text) > MAX_LENGTH:
        raise FormulaError(T("the formula is longer than {count} characters.", count=MAX_LENGTH))
    source = re.sub(r"^\w*\s*=", "", " ".join(normal_spelling(text).split())).strip()
    try:
        if "#" in source:
            raise SyntaxError
        # The prefix lets a symbol be a word that Python keeps for itself, such as lambda.
        return _term(ast.parse(_NAME.sub(r"_\g<0>", source), mode="eval").body)
    except (SyntaxError, ValueError, RecursionError, MemoryError, OverflowError) as error:
        raise FormulaError(T("this is not a formula. Check its brackets, and write * for every product.")) from error


def _term(node: ast.expr) -> Term:
    text = _NAME.sub(lambda name: name[0][1:], ast.unparse(node)).replace(" ** ", "^")
    match node:
        case ast.Constant(value=int() | float() as value):
            return Term("number", text, value=float(value))
        case ast.Name():
            return Term("number", text, value=math.pi) if text == "pi" else Term("symbol", text)
        case ast.UnaryOp(op=ast.UAdd()):
            return _term(node.operand)
        case ast.UnaryOp(op=ast.USub()):
            return Term("negative", text, (_term(node.operand),))
        case ast.BinOp() if type(node.op) in _OPERATORS:
            return Term(_OPERATORS[type(node.op)], text, (_term(node.left), _term(node.right)))
        case ast.Call(func=ast.Name(id=name), args=[first, *rest], keywords=[]) if name[1:].lower() in _FUNCTIONS:
            kind = name[1:].lower()
            if bool(rest) == (kind in ("min", "max")):
                pairs = reduce(lambda left, right: Term(kind, text, (left, _term(right))), rest, _term(first))
                return pairs if rest else Term(kind, text, (pairs,))
    raise FormulaError(
        T("“{text}” is not arithmetic. Use + − * / ^, pi and: {functions}.", text=text, functions=joined(_FUNCTIONS))
    )
