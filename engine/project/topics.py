"""Everything that has a tab of its own, in their order."""

from engine.methods.catalogue import METHODS
from engine.methods.common.method import Method
from engine.methods.risk.inputs.scheme import KEY, Scheme, scheme_of
from engine.project.project import Project
from engine.project.tunnel import Tunnel

TUNNEL, RISK = Tunnel(), METHODS[KEY]
TOPICS: dict[str, Method] = {TUNNEL.key: TUNNEL, **METHODS}


def risk_scheme(project: Project) -> Scheme:
    return scheme_of(project.inputs(RISK))
