import json
import os
from pathlib import Path

import pytest
from hypothesis import settings

from engine.base import cache
from engine.base.i18n import set_language
from engine.methods.catalogue import METHODS
from tests.support import edited

os.environ.setdefault("QT_QPA_PLATFORM", "offscreen")
settings.register_profile("seeded", derandomize=True, database=None, deadline=None, max_examples=60)
settings.load_profile("seeded")


@pytest.fixture(autouse=True)
def english():
    set_language("en")
    yield
    set_language("en")


@pytest.fixture(scope="session", autouse=True)
def cache_of_its_own(tmp_path_factory):
    os.environ[cache.FOLDER_SETTING] = str(tmp_path_factory.mktemp("cache"))


@pytest.fixture
def shared_cases():
    folder = Path(__file__).resolve().parents[2] / "shared" / "cases"
    if not folder.is_dir():
        pytest.skip("the folder shared/cases is not beside the project")
    return folder


@pytest.fixture
def short_study(monkeypatch):
    """Two runs for each class in the slope's example, in place of a hundred."""
    slope, example = METHODS["slope"], METHODS["slope"].example
    monkeypatch.setattr(slope, "example", lambda: edited(slope, example(), "settings", runs={0: 2.0}))


@pytest.fixture
def run(capsys):
    """Runs a method from the command line, and gives its exit status and JSON."""
    from main import main

    def run(method, path, *options):
        status = main(["run", method, str(path), "--json", "--lang", "en", *map(str, options)])
        return status, json.loads(capsys.readouterr().out)

    return run
