"""The methods, in the order of their tabs. Each is loaded when it is first asked for, to keep start-up short."""

from collections.abc import Callable, Iterator, Mapping

from engine.methods.common.method import Method


class Catalogue(Mapping[str, Method]):
    def __init__(self, **loaders: Callable[[], Method]) -> None:
        self._loaders, self._loaded = loaders, dict[str, Method]()

    def __getitem__(self, key: str) -> Method:
        # Two threads may load one at once, and both must get the same.
        return self._loaded.get(key) or self._loaded.setdefault(key, self._loaders[key]())

    def __iter__(self) -> Iterator[str]:
        return iter(self._loaders)

    def __len__(self) -> int:
        return len(self._loaders)


def _flood() -> Method:
    from engine.methods.flood.method import Flood

    return Flood()


def _collapse() -> Method:
    from engine.methods.collapse.method import Collapse

    return Collapse()


def _factors() -> Method:
    from engine.methods.factors.method import Factors

    return Factors()


def _faulttree() -> Method:
    from engine.methods.faulttree.method import FaultTree

    return FaultTree()


def _thickness() -> Method:
    from engine.methods.thickness.method import Thickness

    return Thickness()


def _slope() -> Method:
    from engine.methods.slope.method import Slope

    return Slope()


def _monitoring() -> Method:
    from engine.methods.monitoring.method import Monitoring

    return Monitoring()


def _risk() -> Method:
    from engine.methods.risk.method import Risk

    return Risk()


METHODS = Catalogue(
    flood=_flood,
    collapse=_collapse,
    factors=_factors,
    faulttree=_faulttree,
    thickness=_thickness,
    slope=_slope,
    monitoring=_monitoring,
    risk=_risk,
)
