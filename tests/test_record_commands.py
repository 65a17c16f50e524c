"""Notices on record, and two laptops, from the command line."""

from engine.project.amendments import amendments
from engine.project.storage import load_project, save_project
from main import main
from tests.engine.clearance.sites import entry, logged
from tests.support import pdf_pages, site_with


def tunnelrisk(*words):
    return main([*map(str, words), "--lang", "en"])


def test_an_issued_notice_reprints_the_same_after_the_ground_has_changed(tmp_path, capsys):
    path, first, again = (tmp_path / name for name in ("a.trisk", "first.pdf", "again.pdf"))
    save_project(logged(entry("K1+500", 60)), path)
    assert tunnelrisk("report", path, "--notice", first) == 0 and not load_project(path).journal
    assert tunnelrisk("report", path, "--notice", first, "--issue", "--date", "2026-01-01") == 2
    assert tunnelrisk("report", path, "--notice", first, "--issue", "Site engineer") == 0
    journal = load_project(path).journal
    assert journal.column("by") == ("Site engineer",)
    save_project(site_with(project=load_project(path), log=entry("K1+500", 59, incident="塌方")), path)
    assert tunnelrisk("report", path, "--notice", again, "--reprint", journal.cell(0, "time")[:10]) == 0
    assert pdf_pages(again) == pdf_pages(first) and "NOT CLEARED" in pdf_pages(again)[0]
    assert tunnelrisk("report", path, "--notice", again, "--reprint", "2001-01-01") == 2
    assert "No notice was issued at 2001-01-01" in capsys.readouterr().err


def test_the_other_laptops_project_is_added_once_and_a_conflict_is_told(tmp_path, capsys):
    start, mine, theirs = logged(entry("K1+500", 61)), tmp_path / "mine.trisk", tmp_path / "theirs.trisk"
    save_project(site_with(project=start, log=entry("K1+502", 60)), mine)
    save_project(site_with(project=start, log=entry("K1+502", 60, rock_class="Ⅴ")), theirs)
    assert tunnelrisk("import", mine, theirs) == 3
    assert "Rock class Ⅲ / Ⅴ" in capsys.readouterr().err
    merged = mine.read_bytes()
    assert tunnelrisk("import", mine, theirs) == 0 and mine.read_bytes() == merged
    assert len(load_project(mine).site.inputs["log"]) == 3


def test_entries_that_an_import_replaces_stay_on_record(tmp_path):
    path, sheet = tmp_path / "a.trisk", tmp_path / "log.csv"
    for incident in ("collapse", ""):
        sheet.write_text(f"Date,Face,Chainage,Rock class,Incident\n2026-01-05,West,K1+500,III,{incident}\n")
        assert tunnelrisk("import", path, sheet, "--replace") == 0
    assert [one.old["incident"] for one in amendments(load_project(path).journal)] == ["collapse"]
