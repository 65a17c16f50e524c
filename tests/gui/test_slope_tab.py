from engine.methods.catalogue import METHODS
from engine.presentation.figures import Figure
from gui.plots.view import FigureView
from gui.results.blocks import SelectorView

SLOPE = METHODS["slope"]


def test_the_section_is_drawn_as_it_is_typed(user):
    tab = user.window.deck.show_method(SLOPE)
    tab.inputs.show_table("surface")
    user.go_to(0, 0)
    user.type("0\t0\n10\t5\n")
    user.wait()
    assert isinstance(tab.assessment.sketch[0], Figure) and tab.findChildren(FigureView)[-1].isVisible()


def test_the_single_run_comes_first_and_the_study_on_request(user):
    tab = user.window.deck.show_method(SLOPE)
    user.choose(user.window.menus.example)
    user.open_page("Storm")
    user.shown(SelectorView).control.setValue(5)
    assert str(user.shown(FigureView).figure.title).endswith("at 5 h")
    user.window.document.edit_table(
        "", SLOPE, "settings", tab.assessment.inputs["settings"].with_cells({"runs": {0: 2.0}})
    )
    user.wait()
    tab.further_button.click()
    user.wait()
    assert user.overview("Runs") == ["4", "2", "2"] and tab.further_button.isHidden()
