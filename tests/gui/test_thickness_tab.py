from PySide6.QtCore import QPointF, Qt

from engine.methods.catalogue import METHODS
from gui.commands.tools import ToolMenu
from gui.plots.view import FigureView


def test_dragging_the_line_reads_necessity_and_possibility(user):
    user.window.deck.show_method(METHODS["thickness"])
    user.choose(user.window.menus.example)
    assert user.overview("Verdict")[::2] == ["certainly enough", "certainly not enough"]
    user.choose(user.window.deck.tab.findChild(ToolMenu).actions()[0])  # the paper's example
    assert user.overview("Verdict")[:2] == ["not decided", "possibly not enough (Π = 0.25)"]
    user.open_page("Any value")
    view = user.shown(FigureView)
    user.qtbot.wait(20)
    view.grab()
    start, end = (view.mapFromScene(view.chart.plot.getViewBox().mapViewToScene(QPointF(x, 0.4))) for x in (2.2, 1.85))
    for step in (user.qtbot.mouseMove, user.qtbot.mousePress):
        step(view.viewport(), *([Qt.MouseButton.LeftButton] if step == user.qtbot.mousePress else []), pos=start)
    for point in ((start + end) / 2, end):
        user.qtbot.wait(20)
        user.qtbot.mouseMove(view.viewport(), pos=point)
    user.qtbot.mouseRelease(view.viewport(), Qt.MouseButton.LeftButton, pos=end)
    assert "m [0, 0.75]" in view.chart.legend.entries[-1].name
