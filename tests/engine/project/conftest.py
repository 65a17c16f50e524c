from tests.engine.clearance.conftest import fixed_date  # noqa: F401
