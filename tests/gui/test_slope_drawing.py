from dataclasses import replace

import ezdxf
import pytest
from PySide6.QtCore import QPoint, QPointF, Qt
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication
from pytest import approx

from engine.methods.catalogue import METHODS
from engine.presentation.handles import HandleLine
from engine.tables.table import Table
from gui.commands.line_dialog import LineDialog
from gui.commands.tools import ToolMenu
from gui.plots.editable_view import EditableView
from gui.plots.view import FigureView, record

SLOPE, LEFT = METHODS["slope"], Qt.MouseButton.LeftButton
DRY = {**SLOPE.example(), "rain": Table(), "intervals": Table()}
SOIL = "section", "height", "angle", "weight", "cohesion", "friction"


class Section:
    def __init__(self, user, inputs):
        self.user, self.document = user, user.window.document
        user.window.resize(1366, 705)
        self.tab = user.window.deck.show_method(SLOPE)
        self.document.apply("", self.document.project.with_inputs(SLOPE, inputs))
        self.settle()

    def settle(self):
        self.user.wait()
        QApplication.processEvents()

    @property
    def view(self):
        return next(view for view in self.tab.findChildren(EditableView) if view.isVisible())

    def rows(self, key, *columns):
        return list(zip(*map(self.document.project.inputs(SLOPE)[key].column, columns), strict=True))

    def pixel(self, point):
        return self.view.mapFromScene(self.view.chart.plot.getViewBox().mapViewToScene(QPointF(*point)))

    def hold(self, start, end, modifier=Qt.KeyboardModifier.NoModifier):
        self._port, self._end = self.view.viewport(), self.pixel(end)
        QTest.mousePress(self._port, LEFT, modifier, self.pixel(start))
        QTest.mouseMove(self._port, self._end)

    def drop(self):
        QTest.mouseRelease(self._port, LEFT, pos=self._end)
        self.settle()

    @property
    def factor(self):
        return self.tab.assessment.result.first.found.history.factor

    def drag(self, *way):
        self.hold(*way)
        self.drop()


def test_a_drag_is_one_step_that_edits_one_row_and_keeps_the_view(user):
    section = Section(user, DRY)
    steps, toe, factor = len(section.document.done), section.pixel((12, 10)), section.factor
    section.hold((45, 24), (41, 21))
    assert section.view.dragging.reading.textItem.toPlainText().startswith("Surface: (4")
    assert section.view.sceneRect().contains(section.view.dragging.reading.sceneBoundingRect())
    assert len(section.document.done) == steps
    section.drop()
    *others, moved = section.rows("surface", "x", "y")
    assert others == [(0, 10), (12, 10), (26, 22)] and moved == approx((41, 21), abs=0.2)
    assert moved == tuple(round(value, 1) for value in moved) and len(section.document.done) == steps + 1
    assert user.window.menus.undo.text() == "&Undo moving a point of “Surface”"
    assert section.factor != factor
    assert (section.pixel((12, 10)) - toe).manhattanLength() <= 1
    user.choose(user.window.menus.undo)
    assert section.document.project.inputs(SLOPE) == DRY and (section.pixel((12, 10)) - toe).manhattanLength() <= 1


def test_with_a_storm_a_drag_moves_the_water_table_that_it_starts_from(user):
    section = Section(user, {**DRY, "rain": SLOPE.example()["rain"].only([0])})
    section.drag((45, 14), (45, 17))
    assert section.rows("water", "x", "level") == [(0, 9), (12, 9.5), (45, approx(17, abs=0.2))]


def test_escape_and_a_bare_click_change_nothing(user):
    section = Section(user, DRY)
    project, crest = section.document.project, section.pixel((26, 22))
    section.hold((26, 22), (30, 18))
    user.press(Qt.Key.Key_Escape)
    QTest.mouseMove(section.view.viewport(), crest + QPoint(80, 40))
    assert not section.view.dragging.reading.isVisible()
    section.drop()
    section.drag((26, 22), (26.05, 22))
    assert section.document.project is project and section.pixel((26, 22)) == crest


def test_a_point_stops_short_of_its_neighbour_and_shift_takes_the_one_beneath(user):
    section = Section(user, {**DRY, "water": Table.from_rows(("x", "level"), [(0, 9), (12, 10), (45, 14)])})
    section.drag((12, 10), (12, 8), Qt.KeyboardModifier.ShiftModifier)
    section.drag((26, 22), (5, 22))
    assert section.rows("water", "x", "level")[1] == (12, approx(8, abs=0.2))
    assert section.rows("surface", "x", "y") == [(0, 10), (12, 10), (12.01, 22), (45, 24)]


@pytest.mark.parametrize(
    ("along", "index", "by", "lands"),
    [
        ([30, 20, 10], 1, 50, 29.99),
        ([30, 20, 10], 2, 50, 19.99),
        ([30, 20, 10], 0, 50, 80),
        ([5], 0, -9.03, -4),
        ([0, 0.005, 0.01], 1, 5, 0.005),
        ([0, 10, 30, 20, 40], 2, -15, 15),
        ([0, 10, 30, 20, 40], 2, 5, 30),
    ],
)
def test_the_room_of_a_point_on_falling_tight_and_faulty_lines(along, index, by, lands):
    assert HandleLine("", [(x, 1.234) for x in along], None, 0.01).dragged(index, (by, 0.1), 0.08) == (lands, 1.234)


def test_a_sketch_is_mended_by_dragging(user):
    section = Section(user, {**DRY, "surface": DRY["surface"].with_cells({"x": {1: 30.0}})})
    assert section.tab.assessment.result is None
    section.drag((30, 10), (12, 10))
    assert section.tab.assessment.result and section.rows("surface", "x")[1] == approx((12,), abs=0.2)


def test_each_slope_edits_its_own_rows_and_stays_in_front(user):
    slopes = Table.from_rows(SOIL, [("Steep", 20, 70, 19, 5, 25), ("Drawn", None, None, 19, 20, 30)])
    drawn = Table.from_rows(("x", "y", "slope"), [(0, 10, "Drawn"), (12, 10, "Drawn"), (26, 22, "Drawn")])
    section = Section(user, {**DRY, "slopes": slopes, "surface": drawn.followed_by(DRY["surface"])})
    overview = section.tab.results.overview
    assert overview.item == 0 and user.shown(FigureView).figure.handles is None
    for item, row, level in ((2, 5, 20), (1, 2, 18)):
        overview.select(item)
        section.settle()
        before = section.rows("surface", "x", "y", "slope")
        section.drag((26, 22), (26, level))
        before[row] = (26, approx(level, abs=0.2), before[row][2])
        assert section.rows("surface", "x", "y", "slope") == before and overview.item == item


def test_a_faulty_slope_among_sound_ones_shows_its_sketch(user):
    slopes, layers = (
        Table.from_rows(SOIL, [("Cut", 10, 40, 19, 20, 30)]),
        DRY["layers"].with_cells({"weight": {0: "?"}}),
    )
    section = Section(user, {**DRY, "slopes": slopes, "layers": layers})
    section.tab.results.overview.select(1)
    section.settle()
    section.drag((18, 7), (22, 7))
    assert section.rows("boundaries", "x", "top")[1] == (approx(22, abs=0.2), 7)
    assert str(section.view.figure.title) == "Illustrative portal cut: The section"


def test_a_stale_picture_edits_nothing(user):
    section = Section(user, DRY)
    late = section.view.figure.handles.lines[0].move(2, (30.0, 18.0))
    section.hold((26, 22), (30, 18))
    section.document.edit_table("", SLOPE, "surface", DRY["surface"].without_rows([0]))
    project = section.document.project
    section.drop()
    section.tab.results.page.change_asked.emit(late)
    assert section.tab.assessment and section.document.project is project


def test_a_saved_picture_has_no_handles(user):
    section = Section(user, DRY)
    figure = section.view.figure
    assert record(figure, 600).data() == record(replace(figure, handles=None), 600).data()
    shown = section.view.image()
    section.hold((26, 22), (30, 18))
    assert section.view.image() == shown
    section.drop()


@pytest.fixture
def drawing(tmp_path):
    document = ezdxf.new(units=4)
    space = document.modelspace()
    space.add_lwpolyline([(50e3, 14e3), (24e3, 12e3), (10e3, 0), (0, 0)], dxfattribs={"layer": "地面线"})
    space.add_lwpolyline([(0, -2e3), (45e3, 3e3)], dxfattribs={"layer": "水位"})
    space.add_lwpolyline([(-9e3, -9e3), (60e3, -9e3), (60e3, 30e3)], close=True, dxfattribs={"layer": "图框"})
    document.saveas(tmp_path / "a.dxf")
    return tmp_path / "a.dxf"


def open_import(section, path):
    section.user.choose(section.tab.findChild(ToolMenu).actions()[0], path)
    return next((one for one in section.tab.findChildren(LineDialog) if one.isVisible()), None)


def test_lines_are_imported_one_step_each_with_the_same_offsets(user, drawing):
    section = Section(user, DRY)
    dialog, steps = open_import(section, drawing), len(section.document.done)
    assert dialog.form.unit.currentText() == "mm" and dialog.tree.currentItem().parent().text(0) == "地面线 (1)"
    dialog.form.offsets[1].lineEdit().setText("10")
    dialog.ok_button.click()
    section.settle()
    assert section.rows("surface", "x", "y") == [(0, 10), (10, 10), (24, 22), (50, 24)]
    dialog = open_import(section, drawing)
    dialog.tree.setCurrentItem(dialog.tree.topLevelItem(2).child(0))
    assert "closed" in str(dialog.preview.blocks[1].text)
    dialog.tree.clearSelection()
    assert not dialog.ok_button.isEnabled()
    dialog.tree.setCurrentItem(dialog.tree.topLevelItem(1).child(0))
    dialog.role.setCurrentText("Water table")
    dialog.ok_button.click()
    section.settle()
    assert section.rows("water", "x", "level") == [(0, 8), (45, 13)] and section.tab.assessment.result
    assert len(section.document.done) == steps + 2
    assert user.window.menus.undo.text() == "&Undo importing “Water table” from a.dxf"


def test_the_left_end_of_one_line_places_all_the_lines_of_a_surveyed_drawing(user, tmp_path):
    document, (east, north) = ezdxf.new(units=4), (38_512_345_600, 3_401_234_500)
    for layer, points in {"ground": [(0, 0), (10, 0), (24, 12), (50, 14)], "water": [(5, -2), (45, 3)]}.items():
        placed = [(east + 1000 * x, north + 1000 * y) for x, y in points]
        document.modelspace().add_lwpolyline(placed, dxfattribs={"layer": layer})
    document.saveas(path := tmp_path / "a.dxf")
    section = Section(user, DRY)
    dialog = open_import(section, path)
    assert not dialog.ok_button.isEnabled() and dialog.form.left_end[0].text() == "38512345.6"
    for box, text in zip(dialog.form.left_end, ("0", "10"), strict=True):
        box.selectAll()
        QTest.keyClicks(box, text)
        QTest.keyClick(box, Qt.Key.Key_Return)
        assert dialog.isVisible()
    dialog.ok_button.click()
    section.settle()
    dialog = open_import(section, path)
    dialog.tree.setCurrentItem(dialog.tree.topLevelItem(1).child(0))
    dialog.role.setCurrentText("Water table")
    dialog.ok_button.click()
    section.settle()
    assert section.rows("surface", "x", "y") == [(0, 10), (10, 10), (24, 22), (50, 24)]
    assert section.rows("water", "x", "level") == [(5, 8), (45, 13)]


def test_a_cancelled_import_and_a_dwg_change_nothing(user, drawing):
    section = Section(user, DRY)
    project = section.document.project
    open_import(section, drawing).reject()
    drawing.write_bytes(b"AC1027" + bytes(100))
    assert open_import(section, drawing) is None and "is a DWG file" in user.messages()[0]
    assert section.document.project is project
