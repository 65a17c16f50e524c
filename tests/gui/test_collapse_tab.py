from PySide6.QtCore import Qt

from engine.methods.catalogue import METHODS
from gui.commands.tools import ToolMenu
from gui.results.drawing_view import DrawingView


def test_a_click_on_the_network_sets_and_clears_evidence(user):
    tab = user.window.deck.show_method(METHODS["collapse"])
    user.choose(user.window.menus.example)
    user.go_to(3, 0)
    user.open_page("Network")
    for expected in ("IV", None):
        view = user.shown(DrawingView)
        spot = next(spot for spot in view.drawing.spots if str(spot.tip).startswith("IV much standing water"))
        user.qtbot.mouseClick(view.viewport(), Qt.MouseButton.LeftButton, pos=view.position_of(spot).toPoint())
        user.wait()
        assert tab.assessment.inputs["sections"].cell(3, "state:X11") == expected
        assert user.overview("Grade")[3].startswith("III" if expected else "II ")


def test_the_tools_export_the_network(user, tmp_path):
    tab = user.window.deck.show_method(METHODS["collapse"])
    user.choose(tab.findChild(ToolMenu).actions()[2], tmp_path / "a.xdsl")
    assert b"<parents>X1 X2 X3 X4</parents>" in (tmp_path / "a.xdsl").read_bytes()
