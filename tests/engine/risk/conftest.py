import pytest

from engine.base.clock import set_today
from tests.engine.clearance.sites import TODAY


@pytest.fixture(autouse=True)
def fixed_date():
    set_today(TODAY)
    yield
    set_today(None)
