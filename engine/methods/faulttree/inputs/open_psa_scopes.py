"""The names of an Open-PSA model: where each is defined, and which definition a reference means."""

from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from xml.etree.ElementTree import Element

Scope = tuple[str, ...]  # the containers, the outermost first
_NAMED_CONTAINERS = ("define-fault-tree", "define-component")
COMMENTS = ("label", "attributes")


@dataclass(frozen=True)
class Definition:
    element: Element
    scope: Scope
    is_public: bool

    @property
    def name(self) -> str:
        return self.element.get("name", "").strip()

    @property
    def path(self) -> str:
        return ".".join((*self.scope, self.name))


def definitions(container: Element, scope: Scope = (), is_public: bool = True) -> Iterator[Definition]:
    """All that the containers hold, whether or not it is understood. An element takes its container's role."""
    for element in (element for element in container if element.tag not in COMMENTS):
        own = Definition(element, scope, {"public": True, "private": False}.get(element.get("role", ""), is_public))
        if element.tag == "model-data":
            yield from definitions(element, scope, is_public)
        elif element.tag in _NAMED_CONTAINERS:
            yield from definitions(element, (*scope, own.name), own.is_public)
        else:
            yield own


class Names:
    """One name space: the events' and gates', or the parameters'."""

    def __init__(self, defined: Sequence[Definition]) -> None:
        self._by_path = {one.path: one for one in defined}
        self._public = {one.name: one for one in defined if one.is_public}
        self._private = {one.name: one for one in defined if not one.is_public}
        self._uses = Counter(one.name for one in defined)

    def find(self, reference: Element, scope: Scope) -> Definition | None:
        """By its path from the nearest container outward, or else by its public name."""
        name = reference.get("name", "").strip()
        for depth in range(len(scope), -1, -1):
            found = self._by_path.get(".".join((*scope[:depth], name)))
            if found and (found.is_public or depth == len(scope) or "." in name):
                return found
        return self._public.get(name)

    def out_of_reach(self, reference: Element, scope: Scope) -> Definition | None:
        """The private one that a bare name would mean in our tables, though it stands outside that one's container."""
        one = self._private.get(reference.get("name", "").strip())
        return one if one and scope[: len(one.scope)] != one.scope and self.in_tables(one) == one.name else None

    def in_tables(self, one: Definition) -> str:
        """A private name that is not the only one of its kind needs its path."""
        return one.name if one.is_public or self._uses[one.name] == 1 else one.path
