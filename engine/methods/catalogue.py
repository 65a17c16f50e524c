"""The methods, in the order of their tabs."""

from engine.methods.collapse.method import Collapse
from engine.methods.common.method import Method
from engine.methods.factors.method import Factors
from engine.methods.faulttree.method import FaultTree
from engine.methods.flood.method import Flood
from engine.methods.monitoring.method import Monitoring
from engine.methods.risk.method import Risk
from engine.methods.slope.method import Slope
from engine.methods.thickness.method import Thickness

METHODS: dict[str, Method] = {
    method.key: method
    for method in (Flood(), Collapse(), Factors(), FaultTree(), Thickness(), Slope(), Monitoring(), Risk())
}
