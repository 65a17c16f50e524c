from PySide6.QtCore import Qt

from engine.methods.catalogue import METHODS
from gui.commands.tools import ToolMenu
from gui.results.drawing_view import DrawingView

LEFT = Qt.MouseButton.LeftButton


def test_from_a_click_in_the_matrix_to_the_fault_tree(user):
    tab = user.window.deck.show_method(METHODS["factors"])
    user.choose(user.window.menus.example)
    tab.inputs.show_table("relations")
    user.editor.scrollTo(cell := user.editor.cells.index(18, 17))  # N19 affects N17
    user.qtbot.wait(10)
    user.qtbot.mouseClick(user.editor.viewport(), LEFT, pos=user.editor.visualRect(cell).center())
    user.wait()
    assert user.overview("Level")[18] == "3"
    user.choose(tab.findChild(ToolMenu).actions()[0])
    assert user.window.deck.tab.method.key == "faulttree" and user.editor.cells.grid.text(11, 1) == "Monitoring"


def test_a_gate_folds_at_a_click(user):
    user.window.deck.show_method(METHODS["faulttree"])
    user.choose(user.window.menus.example)
    user.open_page("Tree")
    view = user.shown(DrawingView)
    assert len(view.drawing.spots) == 12
    user.qtbot.mouseClick(view.viewport(), LEFT, pos=view.position_of(view.drawing.spots[-1]).toPoint())
    assert len(view.drawing.spots) == 1
