"""The menus and the tool bar."""

from collections.abc import Callable
from functools import partial
from typing import TYPE_CHECKING

from PySide6.QtCore import QSize, Qt
from PySide6.QtGui import QAction, QKeySequence
from PySide6.QtWidgets import QApplication, QMenu, QMenuBar, QMessageBox, QToolBar

from engine import VERSION
from engine.base.i18n import LANGUAGES, T, Words, current_language, tr
from engine.methods.common.titles import TITLES
from gui import dialogs, theme
from gui.commands.all import Commands
from gui.editor.view import COMMANDS, TableEditor
from gui.guide import Guide
from gui.results.table import ResultView
from gui.tabs.deck import Deck
from gui.widgets import Shortcut, action, without_marks, without_mnemonic
from gui.workbench import Workbench

if TYPE_CHECKING:
    from gui.tabs.method_tab import MethodTab
    from gui.tabs.today.tab import TodayTab

Key = QKeySequence.StandardKey
_ABOUT = T("Hazard assessment for tunnel sites. It supports an engineer's judgement and does not replace it.")


class Menus(QMenuBar):
    def __init__(
        self,
        bench: Workbench,
        commands: Commands,
        deck: Deck,
        speak: Callable[[str], None],
        switch_theme: Callable[[], None],
    ) -> None:
        super().__init__()
        self._switch_theme = switch_theme
        self._bench, self._commands, self._deck, self._speak = bench, commands, deck, speak
        self._add_file_menu()
        self._add_edit_menu()
        self._add_view_menu()
        self._add_report_menu()
        self._add_language_menu()
        about: list[Words] = [f"TunnelRisk {VERSION}", _ABOUT]
        help_menu = self.addMenu(tr("&Help"))
        self._add(help_menu, T("&User guide"), lambda: Guide(self.window()).show(), "F1")
        self._add(
            help_menu, T("&About TunnelRisk"), lambda: dialogs.tell(self.window(), about, QMessageBox.Icon.Information)
        )

    def _add(self, menu: QMenu, name: Words, run: Callable[[], object], *shortcuts: Shortcut) -> QAction:
        def finish_and_run() -> None:
            self._bench.finish_editing()
            run()

        made = action(self, name, finish_and_run, *shortcuts)
        made.setIconText(without_marks(name))
        menu.addAction(made)
        return made

    def _add_file_menu(self) -> None:
        menu, commands, project = self.addMenu(tr("&File")), self._commands, self._commands.project
        self._add(menu, T("&New project"), project.new, Key.New)
        self.open = self._add(menu, T("&Open project…"), project.choose_and_open, Key.Open)
        self.recent = menu.addMenu(tr("&Recent files"))
        self.recent.aboutToShow.connect(self._list_recent)
        self.save = self._add(menu, T("&Save project"), project.save, Key.Save)
        self._add(menu, T("Save project &as…"), project.save_as, "Ctrl+Shift+S")
        menu.addSeparator()
        self.import_ = self._add(menu, T("&Import Excel…"), lambda: commands.imports.choose_and_import(), "Ctrl+I")
        self._add(menu, T("Import from the &clipboard…"), lambda: commands.imports.import_clipboard(), "Ctrl+Shift+V")
        self.merge = self._add(menu, T("Add another &laptop's records…"), lambda: commands.shift.choose_and_merge())
        self.export = self._add(menu, T("&Export Excel…"), lambda: commands.workbooks.export(), "Ctrl+E")
        self.template = self._add(menu, T("Save a &blank template…"), lambda: commands.workbooks.save_template(False))
        self.example_template = self._add(
            menu, T("Save an example &template…"), lambda: commands.workbooks.save_template(True)
        )
        self.example = self._add(menu, T("Open the e&xample"), lambda: commands.workbooks.open_example())
        self.whole_example = self._add(menu, T("Open the made-up example t&unnel"), project.open_example)
        menu.addSeparator()
        self._add(menu, T("&Quit"), lambda: self.window().close(), "Ctrl+Q")

    def _list_recent(self) -> None:
        self.recent.clear()
        for path in self._bench.preferences.recent:
            self.recent.addAction(
                action(self.recent, without_mnemonic(str(path)), partial(self._commands.open_files, path))
            )

    def _add_edit_menu(self) -> None:
        menu = self.addMenu(tr("&Edit"))
        self.undo = self._add(menu, "", lambda: self._deck.step(self._bench.document.undo), Key.Undo)
        self.redo = self._add(menu, "", lambda: self._deck.step(self._bench.document.redo), "Ctrl+Y", "Ctrl+Shift+Z")
        self.undo.setIconText(tr("Undo"))
        self.redo.setIconText(tr("Redo"))
        menu.addSeparator()
        for name, command, shortcuts in COMMANDS:
            self._add(menu, name, partial(self._edit, command), *shortcuts)
        menu.addSeparator()
        self.release = self._add(menu, T("Re&lease the face…"), self._release, "Ctrl+L")
        self._add(menu, T("Assess &again"), self._assess, "F5")

    def _edit(self, command: Callable[[TableEditor], object]) -> None:
        focus = QApplication.focusWidget()
        if isinstance(focus, TableEditor):
            command(focus)
        elif isinstance(focus, ResultView):
            if command is TableEditor.copy:
                focus.copy()
        elif (tab := self._deck.tab) and tab.inputs.editor.isVisible():
            command(tab.inputs.editor)

    def _release(self) -> None:
        if self._today:
            self._today.release()

    def _assess(self) -> None:
        if tab := self._deck.tab:
            tab.assess()
        (self._today or self._deck.overview).follow_document()

    def _add_view_menu(self) -> None:
        menu = self.addMenu(tr("&View"))
        titles: list[Words] = [T("Today"), T("Overview"), *(one.question for one in TITLES.values())]
        for index, title in enumerate(titles):
            self._add(menu, title, partial(self._show_tab, index), f"Ctrl+{index}" if index < 10 else "Ctrl+M")
        menu.addSeparator()
        self._turning = [
            self._add(menu, T("Next input table or face"), partial(self._turn, 1), "Ctrl+PgDown"),
            self._add(menu, T("Previous input table or face"), partial(self._turn, -1), "Ctrl+PgUp"),
        ]
        self._in_tab = [
            self._add(menu, name, partial(self._with_tab, command), key)
            for name, command, key in (
                (T("Open the Tools menu"), lambda tab: tab.inputs.show_tools(), "Ctrl+T"),
                (T("Enlarge or restore the result page"), lambda tab: tab.enlarge(), "F11"),
            )
        ]
        self._add(menu, T("Next pane"), self._next_pane, "F6")
        menu.addSeparator()
        self.dark = self._add(menu, T("&Dark theme"), self._switch_theme)
        self.dark.setCheckable(True)
        self.dark.setChecked(self._bench.preferences.is_dark)

    def _show_tab(self, index: int) -> None:
        self._deck.setCurrentIndex(index)
        if tab := self._deck.tab:
            tab.inputs.front.setFocus()
        elif today := self._today:
            today.form.setFocus()
        else:
            self._deck.overview.front.setFocus()

    def _next_pane(self) -> None:
        (self._deck.tab or self._today or self._deck.overview).next_pane()

    @property
    def _today(self) -> "TodayTab | None":
        return None if self._bench.face is None else self._deck.today

    def _turn(self, step: int) -> None:
        if tab := self._deck.tab:
            tab.inputs.turn(step)
        elif self._today:
            self._today.faces.turn(step)

    def _with_tab(self, command: Callable[["MethodTab"], None]) -> None:
        if tab := self._deck.tab:
            command(tab)

    def _add_report_menu(self) -> None:
        menu, commands = self.addMenu(tr("&Report")), self._commands
        self.details = self._add(menu, T("Project &details…"), self._commands.project.edit_details)
        self.text = self._add(menu, T("Report &text…"), lambda: commands.risks.write_text())
        self.preview = self._add(menu, T("Pre&view report…"), lambda: commands.reports.preview(), "Ctrl+R")
        self.print = self._add(menu, T("&Print…"), lambda: commands.reports.print(), Key.Print)
        self.pdf = self._add(menu, T("&Save as PDF…"), lambda: commands.reports.save(word=False), "Ctrl+Shift+P")
        self.word = self._add(menu, T("Save as &Word…"), lambda: commands.reports.save(word=True))
        menu.addSeparator()
        self.full_report = self._add(menu, T("&Full report…"), lambda: commands.reports.full(), "Ctrl+Shift+R")
        self.notice = self._add(menu, T("&Notice for the face…"), lambda: commands.reports.notice(self._bench.face))
        self.export_register = self._add(menu, T("&Export the register…"), lambda: commands.workbooks.export_register())

    def _add_language_menu(self) -> None:
        # In both languages, for whoever cannot read the current one.
        self.languages = self.addMenu("&Language / 语言")
        for code, name in LANGUAGES.items():
            choice = self._add(self.languages, name, partial(self._speak, code))
            choice.setCheckable(True)
            choice.setChecked(code == current_language())

    def tool_bar(self) -> QToolBar:
        bar = QToolBar(tr("Tool bar"), movable=False)
        bar.toggleViewAction().setVisible(False)
        bar.setToolButtonStyle(Qt.ToolButtonStyle.ToolButtonTextBesideIcon)
        bar.setIconSize(QSize(16, 16))
        for group in (
            {"folder-open": self.open, "save": self.save},
            {"file-input": self.import_, "file-output": self.export},
            {"undo-2": self.undo, "redo-2": self.redo},
            {"clipboard-list": self.details, "eye": self.preview, "printer": self.print, "file-text": self.pdf},
        ):
            for name, command in group.items():
                command.setIcon(theme.icon(name))
                bar.addAction(command)
            bar.addSeparator()
        return bar

    def follow(self) -> None:
        """Offers only what can be done now."""
        bench, document = self._bench, self._bench.document
        self.undo.setText(tr("&Undo {edit}", edit=document.done[-1].label if document.done else ""))
        self.redo.setText(tr("&Redo {edit}", edit=document.undone[-1].label if document.undone else ""))
        self.undo.setEnabled(bool(document.done))
        self.redo.setEnabled(bool(document.undone))
        self.recent.setEnabled(bool(bench.preferences.recent))
        # A file that is being written takes its words from the current language.
        self.languages.setEnabled(not any(task.writes for task in bench.tasks.running))
        self.dark.setEnabled(self.languages.isEnabled())  # either stops the work that is running
        tab = self._deck.tab
        for command in (self.preview, self.print, self.pdf, self.word):
            command.setEnabled(bool(tab.assessment and tab.assessment.result) if tab else bench.has_data)
        for command in (self.text, self.full_report, self.notice, self.export_register):
            command.setEnabled(bench.has_data)
        for command in (self.example, self.template, self.example_template, *self._in_tab):
            command.setEnabled(tab is not None)
        for command in self._turning:
            command.setEnabled(bool(tab or self._today))
        self.release.setEnabled(bool(self._today))
        self.export.setEnabled(tab is not None or bench.has_data)
