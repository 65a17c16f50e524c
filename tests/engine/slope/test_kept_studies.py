"""A new Slope stands for a new run of the program."""

import pytest

from engine.base import cache
from engine.base.progress import Progress
from engine.methods.slope.method import Slope
from engine.project.project import Project
from engine.project.storage import load_project, save_project
from tests.support import assess, edited


@pytest.fixture(scope="module", params=["storm", "dry"])
def studied(request, tmp_path_factory):
    slope = Slope()
    inputs = edited(slope, slope.example(), "settings", runs={0: 2.0})
    if request.param == "dry":
        inputs = {**inputs, "rain": slope.blank()["rain"]}
    with pytest.MonkeyPatch.context() as patch:
        patch.setenv(cache.FOLDER_SETTING, str(tmp_path_factory.mktemp("kept")))
        yield inputs, slope.work_further(assess(slope, inputs), Progress()).result.to_json()


def awaits_study(inputs):
    return Slope().further_work(assess(Slope(), inputs)) is not None


def test_a_reopened_project_has_its_study(studied, tmp_path):
    save_project(Project().with_inputs(Slope(), studied[0]), tmp_path / "a.trisk")
    again = assess(Slope(), load_project(tmp_path / "a.trisk").inputs(Slope()))
    assert Slope().further_work(again) is None and again.result.to_json() == studied[1]


def test_other_inputs_or_another_program_do_not_get_it(studied, monkeypatch):
    assert awaits_study(edited(Slope(), studied[0], "water", level={2: 15.0}))
    with cache.bypassed():
        assert awaits_study(studied[0])
    monkeypatch.setattr(cache, "_program", lambda: "mended")
    assert awaits_study(studied[0])


def test_a_damaged_file_is_passed_over(tmp_path, monkeypatch):
    monkeypatch.setenv(cache.FOLDER_SETTING, str(tmp_path))
    cache.keep("a", [[1.5] * 100])
    assert cache.recall("a")[0].tolist() == [1.5] * 100
    (path,) = tmp_path.iterdir()
    whole = path.read_bytes()
    for damaged in (b"", whole[:300], whole[:400] + b"\1" + whole[401:]):
        path.write_bytes(damaged)
        assert cache.recall("a") is None


def test_a_folder_that_cannot_be_written_stops_nothing(tmp_path, monkeypatch):
    (tmp_path / "file").touch()
    monkeypatch.setenv(cache.FOLDER_SETTING, str(tmp_path / "file" / "below"))
    cache.keep("a", [[1.0]])
    assert cache.recall("a") is None


def test_only_the_newest_are_kept_and_other_files_are_left(tmp_path, monkeypatch):
    monkeypatch.setenv(cache.FOLDER_SETTING, str(tmp_path))
    monkeypatch.setattr(cache, "MOST_FILES", 2)
    (tmp_path / "mine.npz").touch()
    for key in "abcd":
        cache.keep(key, [[1.0]])
    assert len(list(tmp_path.iterdir())) == 3 and (tmp_path / "mine.npz").exists()
