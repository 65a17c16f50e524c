"""Gets a tree's decision diagram without stalling the window, and does not build a large one twice running."""

import threading
from collections import deque
from contextlib import suppress

from engine.base.parallel import run_in_processes
from engine.base.progress import Progress
from engine.methods.faulttree.maths import bdd
from engine.methods.faulttree.maths.tree import Tree

_last_large = deque[tuple[Tree, bdd.Diagram | None]](maxlen=1)  # None for one that is too large


def _build_large(_: object, tree: Tree, progress: Progress) -> bdd.Diagram | None:
    with suppress(bdd.TooLarge):
        return bdd.build(tree, progress)
    return None


def _large(tree: Tree, progress: Progress) -> bdd.Diagram | None:
    for known, diagram in list(_last_large):
        if known == tree:
            return diagram
    if threading.current_thread() is threading.main_thread():
        diagram = _build_large(None, tree, progress)
    else:  # OxiDD holds the interpreter for up to a second while it writes a diagram out
        (diagram,) = run_in_processes(tuple, tuple, _build_large, [tree], progress)
    _last_large.append((tree, diagram))
    return diagram


def diagram_of(tree: Tree, progress: Progress) -> bdd.Diagram:
    with suppress(bdd.TooLarge):
        return bdd.build(tree, progress.part(0, 0), bdd.FEW_NODES)
    if (diagram := _large(tree, progress)) is None:
        raise bdd.TooLarge
    return diagram
