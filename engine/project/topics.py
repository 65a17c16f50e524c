"""Everything that has a tab of its own, in their order."""

from functools import partial

from engine.methods.catalogue import METHODS, Catalogue
from engine.methods.risk.inputs.scheme import KEY, Scheme, scheme_of
from engine.project.project import Project
from engine.project.tunnel import Tunnel

TUNNEL, RISK = Tunnel(), METHODS[KEY]
TOPICS = Catalogue(**{TUNNEL.key: lambda: TUNNEL}, **{key: partial(METHODS.__getitem__, key) for key in METHODS})


def risk_scheme(project: Project) -> Scheme:
    return scheme_of(project.inputs(RISK))
