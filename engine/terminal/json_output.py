"""Keeps standard output for the JSON, whatever a library or a worker process prints."""

import json
import os
import sys
from collections.abc import Callable, Iterator, Mapping
from contextlib import ExitStack, contextmanager, redirect_stderr, redirect_stdout, suppress
from functools import partial
from typing import TextIO

_OUTPUT = 1  # the file descriptor that compiled code writes to, and that workers inherit


@contextmanager
def only_json(until_exit: bool) -> Iterator[Callable[[Mapping[str, object]], None]]:
    """Gives the one way to standard output; all else goes to standard error.

    `until_exit` is for a process that ends with the command: compiled code may not empty its buffer before then.
    """
    with ExitStack() as stack:
        if sys.stderr is None:  # it is closed, and `print` would fall back on standard output
            stack.enter_context(redirect_stderr(stack.enter_context(_nowhere())))
        output = _diverted(stack, until_exit) if sys.stdout else stack.enter_context(_nowhere())
        stack.enter_context(redirect_stdout(sys.stderr))
        yield partial(_print_json, output)


def _print_json(output: TextIO, content: Mapping[str, object]) -> None:
    # ASCII only, so that it reads the same through any code page.
    print(json.dumps(content, allow_nan=False), file=output, flush=True)


def _nowhere() -> TextIO:
    return open(os.devnull, "w", encoding="utf-8")  # noqa: PTH123


def _descriptor(stream: TextIO) -> int | None:
    with suppress(OSError, ValueError):
        return stream.fileno()
    return None


def _diverted(stack: ExitStack, until_exit: bool) -> TextIO:
    """Points the descriptor at standard error, and returns a stream to where standard output led."""
    stream, errors = sys.stdout, _descriptor(sys.stderr)
    if _descriptor(stream) != _OUTPUT or errors is None:  # a caller has put streams of its own in their place
        return stream
    kept = stack.enter_context(os.fdopen(os.dup(_OUTPUT), "w", encoding="ascii"))
    if not until_exit:
        stream.flush()
        stack.callback(os.dup2, kept.fileno(), _OUTPUT)
        stack.callback(stream.flush)
    os.dup2(errors, _OUTPUT)
    return kept
