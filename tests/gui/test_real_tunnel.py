from PySide6.QtCore import QMimeData, QPointF, Qt, QUrl
from PySide6.QtGui import QDropEvent

from engine.methods.catalogue import METHODS
from engine.project.topics import TUNNEL
from engine.reports.register_tables import register_table
from gui.commands.import_parts import OUTCOME, TAB
from gui.results.drawing_view import DrawingView
from tests.site_sheets import design_workbook, forecast_csv, portals_workbook
from tests.support import FLOOD_HEADER, TUNNELS, pdf_holds, texts, workbook


def drop(user, *paths):
    data = QMimeData()
    data.setUrls([QUrl.fromLocalFile(path) for path in paths])
    no_keys = Qt.MouseButton.LeftButton, Qt.KeyboardModifier.NoModifier
    user.window.dropEvent(QDropEvent(QPointF(), Qt.DropAction.CopyAction, data, *no_keys))
    user.wait()
    parts = user.preview().parts
    return [(parts.item(row, TAB).text(), parts.item(row, OUTCOME).text()) for row in range(parts.rowCount())]


def test_from_the_sites_own_sheets_to_the_printed_report(user, tmp_path):
    window, overview = user.window, user.window.deck.overview.board
    user.control(Qt.Key.Key_1)
    files = (
        design_workbook(tmp_path / "d.xlsx"),
        forecast_csv(tmp_path / "f.csv"),
        portals_workbook(tmp_path / "p.xlsx"),
    )
    assert drop(user, *files) == [
        ("Tunnel", "Ground: rows added, 6"),
        ("Tunnel", "Ground: rows added, 4"),
        ("Is the rock wall thick enough?", "Sections: rows added, 2"),
        ("Will the portal slope stand?", "Slopes: rows added, 2"),
    ]
    user.accept_import()
    assert {row[3] for row in texts(register_table(overview.register.register))} == {
        "Water",
        "Collapse",
        "Rock wall",
        "Portal slope",
    }
    assert any("LXK0+100" in str(spot.tip) for spot in overview.profile.findChildren(DrawingView)[-1].drawing.spots)

    collapse = window.deck.show_method(METHODS["collapse"])
    user.wait()
    assert set(user.overview("Decision")) == {"Not cleared", ""}
    tunnel = window.deck.show_method(TUNNEL)
    user.wait()
    tunnel.inputs.problem_list.activated.emit(tunnel.inputs.problem_list.model().index(0))
    user.type("YK2+970\n")
    tunnel.inputs.show_table("whole")
    user.go_to(0, 0)
    user.type("900\n9\n" + "1\n" * 7)
    window.deck.show_method(collapse.method)
    user.wait()
    assert {"Not decided", ""}.isdisjoint(user.overview("Decision"))

    assert {outcome for _, outcome in drop(user, *files)} == {"Nothing new."}
    user.accept_import()
    user.control(Qt.Key.Key_1)
    user.choose(window.menus.pdf, pdf := tmp_path / "report.pdf")
    assert all(
        pdf_holds(pdf, words) for words in ("risk along the tunnel", "ZK3+220 ~ ZK3+250", "进口仰坡", "Risk register")
    )


def test_a_sheet_for_another_tab_replaces_its_rows_only_when_the_user_says_so(example, tmp_path):
    example.window.deck.show_method(METHODS["slope"])
    ((_, outcome),) = drop(example, workbook(tmp_path / "a.xlsx", [FLOOD_HEADER, ["Lingtou", *TUNNELS[5][1:]]]))
    preview = example.preview()
    preview.accept()
    assert outcome.startswith("Not imported") and preview.isVisible()
    preview.parts.choice(0).activated.emit(0)
    example.wait()
    example.accept_import()
    assert [grade.split()[0] for grade in example.overview("Grade")][:2] == ["IV", "I"]
