from PySide6.QtCore import Qt
from PySide6.QtWidgets import QApplication, QDialogButtonBox

from engine.methods.catalogue import METHODS
from gui.commands.import_preview import READ_AS, UNIT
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
