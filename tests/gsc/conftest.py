"""Every test here runs on both engines, unless it is marked `chooses_engine`."""

import pytest

from scriptlangs.gsc import settings


def pytest_generate_tests(metafunc):
    if not metafunc.definition.get_closest_marker("chooses_engine"):
        metafunc.parametrize("engine", ["python", "native"], indirect=True)


@pytest.fixture(autouse=True)
def engine(request, monkeypatch):
    """It holds in this process. A test that starts another passes it on with `--engine`."""
    name = getattr(request, "param", "auto")
    monkeypatch.setattr(settings, "DEFAULT_ENGINE", name)
    return name
