"""The example's storm, from its steady start, beside xslope's transient seepage on as many nodes."""

import numpy as np
from scipy.interpolate import LinearNDInterpolator

from engine.base.progress import Progress
from engine.methods.catalogue import METHODS
from engine.methods.slope.maths.mesh import mesh_for
from engine.methods.slope.maths.storm_flow import storm_flow
from engine.methods.slope.maths.strata import Strata
from tests.benchmarks.measure import report, seconds
from tests.benchmarks.xslope_peer import meshed_storm, transient_seepage
from tests.support import assess

SLOPE = METHODS["slope"]


def run():
    case = assess(SLOPE, SLOPE.example()).result.first.model.case

    def ours():
        mesh = mesh_for(case.ground, case.storm.cell_width, case.storm.cell_height)
        return mesh, storm_flow(
            Strata(case.ground, mesh, case.hydraulics[:, 0]), case.storm, case.hydraulics, Progress()
        )

    meshed, found = meshed_storm(case), []
    theirs = seconds(lambda: found.extend(transient_seepage(meshed)), 1)
    (x, z, heads), (mesh, flow) = found, ours()
    gap = np.abs(flow.heads - LinearNDInterpolator(np.column_stack([x, z]), heads.T)(mesh.x, mesh.z).T)
    print(
        f"({len(mesh.z)} cells, {len(x)} nodes, {len(gap)} times. The heads differ by {np.median(gap):.3f} m at the "
        f"median, {np.sqrt(np.mean(gap**2)):.3f} m as a root mean square and {gap.max():.2f} m at most. "
        f"The storm raises them by up to {(flow.heads - flow.heads[0]).max():.2f} m.)"
    )
    return report("storm seepage", seconds(ours, 9), "xslope", theirs, 1 / 100)
