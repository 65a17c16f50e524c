"""Reads the lines of a DXF file's model space, with those of its blocks."""

import math
from collections import defaultdict
from collections.abc import Container, Iterable, Iterator, Sequence
from itertools import groupby, pairwise
from pathlib import Path
from typing import NamedTuple

import numpy as np
from ezdxf.entities.arc import Arc
from ezdxf.entities.dxfgfx import DXFGraphic
from ezdxf.entities.ellipse import Ellipse
from ezdxf.entities.insert import Insert
from ezdxf.entities.line import Line
from ezdxf.entities.lwpolyline import LWPolyline
from ezdxf.entities.polyline import Polyline
from ezdxf.entities.spline import Spline
from ezdxf.lldxf.const import VTX_SPLINE_FRAME_CONTROL_POINT, DXFError
from ezdxf.math import Vec3

from engine.base.disk import read_bytes
from engine.base.i18n import T
from engine.base.problems import FileError
from engine.base.progress import Cancelled, Progress
from engine.methods.common.cad.dxf_file import load_drawing, readable_name
from engine.methods.common.cad.lines import CadDrawing, CadLine, chained
from engine.tables.columns import storable
from engine.uncertainty.arrays import Array

_METRES = {1: 0.0254, 2: 0.3048, 4: 0.001, 5: 0.01, 6: 1.0, 7: 1000.0, 14: 0.1}  # by $INSUNITS
_ARC_STEP = math.radians(0.5)  # its chord strays by a hundred-thousandth of the radius
_CURVE_POINTS = 720
_MAX_POINTS, _MAX_STROKES = 5_000_000, 300_000
_OF_ITS_INSERT = "0"  # in a block, this layer stands for that of the reference


class _Stroke(NamedTuple):
    layer: str
    points: Array
    chains: bool  # a single line or arc; a polyline is whole as it was drawn


def _bulged(vertices: Sequence[Sequence[float]], closed: bool) -> Iterator[complex]:
    """From x, y and bulge, which is the tangent of a quarter of the angle that the next side sweeps."""
    corners = [(complex(x, y), bulge) for x, y, bulge in (*vertices, *vertices[: int(closed)])]
    for (start, bulge), (end, _) in pairwise(corners):
        yield start
        sweep = 4 * math.atan(bulge)
        if (count := math.ceil(abs(sweep) / _ARC_STEP)) > 1:
            turns = np.expm1(1j * sweep * np.arange(1, count) / count) / np.expm1(1j * sweep)
            yield from start + (end - start) * turns
    yield from (point for point, _ in corners[-1:])


def _in_world(entity: DXFGraphic, points: Iterable[complex], elevation: float) -> Iterable[Vec3]:
    """A flat entity has coordinates of its own, which mirroring turns over."""
    return entity.ocs().points_to_wcs(Vec3(point.real, point.imag, elevation) for point in points)


class _NoCurve(Exception):
    """CAD programs keep splines that define no curve, so one does not show that the file is damaged."""


def _along_spline(spline: Spline) -> list[Vec3]:
    spline.fit_points = [point for point, _ in groupby(map(Vec3, spline.fit_points))]  # a double click repeats one
    try:
        curve = spline.construction_tool()
        return list(curve.approximate(max(_CURVE_POINTS, 16 * curve.count)))
    except (ValueError, IndexError, ArithmeticError, DXFError) as error:
        raise _NoCurve from error


def _points_of(entity: DXFGraphic) -> Iterable[Vec3]:
    if isinstance(entity, Line):
        return entity.dxf.start, entity.dxf.end
    if isinstance(entity, Arc):
        sweep = math.radians((entity.dxf.end_angle - entity.dxf.start_angle) % 360 or 360)
        return entity.vertices(entity.angles(math.ceil(sweep / _ARC_STEP) + 1))
    if isinstance(entity, LWPolyline):
        return _in_world(entity, _bulged(entity.get_points("xyb"), entity.closed), entity.dxf.elevation)
    if isinstance(entity, Polyline) and (entity.is_2d_polyline or entity.is_3d_polyline):
        on_line = [vertex.dxf for vertex in entity.vertices if not vertex.dxf.flags & VTX_SPLINE_FRAME_CONTROL_POINT]
        if entity.is_3d_polyline:
            return [vertex.location for vertex in (*on_line, *on_line[: int(entity.is_closed)])]
        corners = [(vertex.location.x, vertex.location.y, vertex.bulge) for vertex in on_line]
        return _in_world(entity, _bulged(corners, entity.is_closed), Vec3(entity.dxf.elevation).z)
    if isinstance(entity, Spline):
        return _along_spline(entity)
    if isinstance(entity, Ellipse):
        return entity.vertices(entity.params(_CURVE_POINTS))
    return ()


class _Reader:
    def __init__(self, name: str, progress: Progress) -> None:
        self._name, self._progress = name, progress
        self._blocks: dict[str, list[_Stroke]] = {}
        self.unread_layers: set[str] = set()

    def strokes(self, entities: Iterable[DXFGraphic]) -> list[_Stroke]:
        found, count = [], 0
        for stroke in (stroke for entity in entities for stroke in self._of_entity(entity)):
            found.append(stroke)
            count += len(stroke.points)
            if count > _MAX_POINTS or len(found) > _MAX_STROKES:
                message = T("{name} holds too many lines. Copy the section into a drawing of its own.", name=self._name)
                raise FileError(message)
        return found

    def _of_entity(self, entity: DXFGraphic) -> Iterator[_Stroke]:
        self._progress.check()
        if not isinstance(entity, DXFGraphic) or entity.dxf.get("invisible"):
            return
        if isinstance(entity, Insert):
            for copy in entity.multi_insert() if entity.mcount > 1 else [entity]:
                yield from self._inserted(copy)
            return
        try:
            points = np.array([point.xyz for point in _points_of(entity)])
        except _NoCurve:
            self.unread_layers.add(entity.dxf.layer)
            return
        if not np.isfinite(points).all():
            raise ValueError(f"{entity.dxftype()}: {points[~np.isfinite(points)][0]}")
        if len(points) > 1:
            yield _Stroke(entity.dxf.layer, points, isinstance(entity, Line | Arc))

    def _inserted(self, insert: Insert) -> Iterator[_Stroke]:
        self._progress.check()
        if (block := insert.block()) is None:
            raise ValueError(f"INSERT: {insert.dxf.name}")
        if block.name not in self._blocks:
            self._blocks[block.name] = []  # for a block that holds itself
            self._blocks[block.name] = self.strokes(block)
        matrix = np.array(list(insert.matrix44().rows()))
        for layer, points, chains in self._blocks[block.name]:
            placed = points @ matrix[:3, :3] + matrix[3, :3]
            yield _Stroke(insert.dxf.layer if layer == _OF_ITS_INSERT else layer, placed, chains)


def _lines(strokes: Iterable[_Stroke], hidden: Container[str], progress: Progress) -> Iterator[CadLine]:
    def line(layer: str, points: Array) -> CadLine:
        return CadLine(readable_name(layer), points, layer.lower() in hidden)

    loose = defaultdict(list)
    for layer, points, chains in (stroke for stroke in strokes if np.ptp(stroke.points, axis=0).any()):
        if chains:
            loose[layer].append(points)
        else:
            yield line(layer, points)
    for layer, own in progress.track(loose.items(), len(loose)):
        yield from (line(layer, points) for points in chained(own))


def read_dxf(path: Path, progress: Progress) -> CadDrawing:
    """A damaged file is refused whole: a line that had lost a point would look like any other."""
    content, reader = read_bytes(path), _Reader(path.name, progress)
    try:
        drawing = load_drawing(content, path.name, progress)
        strokes = reader.strokes(drawing.modelspace())
        hidden = {layer.dxf.name.lower() for layer in drawing.layers if layer.is_off() or layer.is_frozen()}
    except (FileError, Cancelled):
        raise
    except Exception as error:  # on a damaged file ezdxf raises errors of many kinds beside its own
        cause = storable(str(error) if isinstance(error, DXFError | ValueError) else repr(error)).strip()[:200]
        message = T(
            "{name} is damaged ({cause}). Open it in your CAD program and save it again.", name=path.name, cause=cause
        )
        raise FileError(message) from error

    lines = list(_lines(strokes, hidden, progress))
    if not lines:
        message = T(
            "{name} has no lines or polylines in its model space. If the section is an object of another program, "
            "explode it first.",
            name=path.name,
        )
        raise FileError(message)
    unit = _METRES.get(drawing.units) if b"$INSUNITS" in content else None  # or ezdxf would supply one
    return CadDrawing(path.name, lines, unit, sorted(map(readable_name, reader.unread_layers)))
