"""Every test here runs on both engines, unless it is marked `chooses_engine`."""

import pytest

from scriptlangs.core.native import Unavailable
from scriptlangs.pascal import executable

ONLY_IN_PYTHON = ("standard Pascal", "it turns pointers into addresses")


def pytest_generate_tests(metafunc):
    if not metafunc.definition.get_closest_marker("chooses_engine"):
        metafunc.parametrize("engine", ["python", "native"], indirect=True)


@pytest.fixture(autouse=True)
def engine(request, monkeypatch):
    """It holds in this process, except for what only the Python engine has."""
    name, run = getattr(request, "param", "auto"), executable.Executable.run

    def run_on_engine(self, context, engine=None):
        try:
            return run(self, context, engine)
        except Unavailable as error:
            if not error.reason.startswith(ONLY_IN_PYTHON):
                raise
        return run(self, context, "python")

    monkeypatch.setattr("scriptlangs.core.run.program.DEFAULT_ENGINE", name)
    if name == "native":
        monkeypatch.setattr(executable.Executable, "run", run_on_engine)
    return name


@pytest.fixture
def folder(tmp_path, monkeypatch):
    """An empty current directory."""
    monkeypatch.chdir(tmp_path)
    return tmp_path
