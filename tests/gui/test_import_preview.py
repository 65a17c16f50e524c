import pytest
from PySide6.QtCore import Qt
from PySide6.QtWidgets import QApplication, QDialogButtonBox

from engine.methods.catalogue import METHODS
from engine.project.project import Project
from engine.project.storage import save_project
from engine.sheets.corrections import Correction, signature
from gui.commands.import_columns import READ_AS, UNIT
from tests.support import FLOOD_HEADER, TUNNEL_RISKS, TUNNELS, workbook


def pick(user, box, text):
    box.setCurrentText(text)
    box.activated.emit(box.currentIndex())
    user.wait()


def test_a_corrected_column_and_unit_are_remembered(user, tmp_path):

    rows = [[*FLOOD_HEADER[:3], "面积A", *FLOOD_HEADER[4:]], *([*row[:3], 100 * row[3], *row[4:]] for row in TUNNELS)]
    user.choose(user.window.menus.import_, workbook(tmp_path / "a.xlsx", rows), accept=False)
    preview = user.preview()
    assert "lacks: Catchment area" in preview.outcome.toPlainText()
    assert not preview.buttons.button(QDialogButtonBox.StandardButton.Ok).isEnabled()
    assert preview.columns.cellWidget(4, UNIT).text() == "cm/s"
    pick(user, preview.columns.cellWidget(3, READ_AS), "Catchment area (km²)")
    assert "km2 is assumed" in preview.outcome.toPlainText()
    user.qtbot.keyClicks(unit := preview.columns.cellWidget(3, UNIT), "ha")
    unit.editingFinished.emit()
    user.wait()
    user.accept_import()
    assert user.overview("Risk value U") == [f"{risk:.3f}" for risk in TUNNEL_RISKS]
    user.choose(user.window.menus.import_, workbook(tmp_path / "next.xlsx", [["Next week"], rows[0], rows[3]]))
    assert user.overview("Risk value U") == ["0.390"]


def test_a_table_that_was_not_recognised_can_be_named(user, tmp_path):
    user.window.deck.show_method(METHODS["thickness"])
    user.choose(user.window.menus.import_, workbook(tmp_path / "a.xlsx", [["Where", "Rock"], ["S", 2]]), accept=False)
    preview = user.preview()
    pick(user, preview.table, "Sections · Is the rock wall thick enough?")
    pick(user, preview.columns.cellWidget(1, READ_AS), "Wall thickness (m)")
    user.accept_import()
    assert user.window.document.project.topics["thickness"]["sections"].cell(0, "wall") == 2


def test_pasted_text_finds_its_tab(user):
    QApplication.clipboard().setText("断面\t围岩级别\t开挖方法\nS\tⅢ级\t台阶法\n")
    user.window.commands.imports.import_clipboard()
    user.wait()
    user.accept_import()
    assert (user.window.bench.method.key, user.overview("Section")) == ("collapse", ["S"])


def test_experts_in_rows_find_their_tab_from_the_overview(user, tmp_path):
    user.control(Qt.Key.Key_1)
    rows = [["专家", "权重", "断层", "岩溶"], ["甲", 0.6, "高", "低"], ["乙", 0.4, "中等", "低"]]
    user.choose(user.window.menus.import_, workbook(tmp_path / "a.xlsx", rows))
    assert (user.window.bench.method.key, user.overview("Event")) == ("faulttree", ["断层", "岩溶"])


def test_bad_cells_are_counted_before_the_import(user, tmp_path):
    rows = [FLOOD_HEADER, ["A", "800-900", None, *TUNNELS[0][3:]], TUNNELS[1], ["```"]]
    user.choose(user.window.menus.import_, workbook(tmp_path / "a.xlsx", rows), accept=False)
    text = user.preview().outcome.toPlainText()
    assert "cannot be read: 2." in text and "taken for a remark" in text


AREA = "indicator:Catchment area"
SURVEY = [
    ["断面", "年降水量(mm)", "入渗系数", "面积A", "渗透系数(cm/s)", "单位涌水量(L/s/m)"],
    ["一号", 2450, 0.44, 293, 3e-3, 4.73],
]


def area_in(unit, topic="flood"):
    return {topic: {signature(SURVEY[0]): Correction("sections", {3: (AREA, unit)})}}


def area(user):
    return user.window.document.project.topics["flood"]["sections"].cell(0, AREA)


def test_a_correction_goes_into_the_project_and_is_undone_with_the_import(user, tmp_path):
    user.choose(user.window.menus.import_, workbook(tmp_path / "a.xlsx", SURVEY), accept=False)
    preview, document = user.preview(), user.window.document
    preview.remember.setChecked(False)
    pick(user, preview.columns.cellWidget(3, READ_AS), "Catchment area (km²)")
    user.accept_import()
    assert document.project.corrections == area_in("")
    assert not any(user.window.bench.preferences.corrections.values())
    document.undo()
    assert document.project.corrections == {}


@pytest.mark.parametrize("remembered", [{}, area_in("m2"), area_in("m", "thickness")])
def test_a_projects_corrections_outrank_this_machines_and_leave_them_alone(user, tmp_path, remembered):
    preferences = user.window.bench.preferences
    preferences.remember_corrections({}, remembered)
    save_project(Project(corrections=area_in("ha")), tmp_path / "a.trisk")
    user.choose(user.window.menus.open, tmp_path / "a.trisk")
    user.choose(user.window.menus.import_, workbook(tmp_path / "a.xlsx", SURVEY))
    assert (area(user), user.window.document.project.corrections) == (2.93, area_in("ha"))
    assert {topic: own for topic, own in preferences.corrections.items() if own} == remembered


def test_reset_takes_a_correction_out_though_the_sheet_can_then_not_be_read(user, tmp_path):
    preferences, document = user.window.bench.preferences, user.window.document
    preferences.remember_corrections({}, area_in("ha"))
    user.choose(user.window.menus.import_, sheet := workbook(tmp_path / "a.xlsx", SURVEY))
    assert document.project.corrections == area_in("ha")
    user.choose(user.window.menus.import_, sheet, accept=False)
    user.preview().buttons.button(QDialogButtonBox.StandardButton.Reset).click()
    user.wait()
    user.accept_import()
    assert (area(user), document.project.corrections, any(preferences.corrections.values())) == (2.93, {}, False)
    document.undo()
    assert document.project.corrections == area_in("ha")
