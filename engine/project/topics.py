"""Everything that has a tab of its own, in their order."""

from engine.methods.catalogue import METHODS
from engine.methods.common.method import Method
from engine.project.tunnel import Tunnel

TUNNEL = Tunnel()
TOPICS: dict[str, Method] = {TUNNEL.key: TUNNEL, **METHODS}
