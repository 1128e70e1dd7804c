"""Every test here runs on both engines, unless it is marked `chooses_engine`."""

import pytest

from scriptlangs.gsc.backends.native import building


def pytest_generate_tests(metafunc):
    if not metafunc.definition.get_closest_marker("chooses_engine"):
        metafunc.parametrize("engine", ["python", "native"], indirect=True)


@pytest.fixture(autouse=True)
def engine(request, monkeypatch):
    """It holds in this process. A test that starts another passes it on with `--engine`."""
    name = getattr(request, "param", "auto")
    monkeypatch.setattr("scriptlangs.core.run.program.DEFAULT_ENGINE", name)
    return name


@pytest.fixture(scope="session", autouse=True)
def compiled_once():
    """Many tests run one script on many inputs, and compiling would take most of their time."""
    compile, known = building._compile, {}

    def remembering(source, script, settings, is_diff):
        names = [each.name for each in script.globals]
        key = source.text, *names, building.variant_of(settings, is_diff)
        if key not in known:
            if len(known) > 50:
                known.clear()
            known[key] = compile(source, script, settings, is_diff)
        return known[key]

    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(building, "_compile", remembering)
        yield
