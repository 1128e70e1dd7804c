from textwrap import dedent

import pytest


@pytest.fixture
def save(tmp_path, monkeypatch):
    """Writes a file into the current folder, and gives its name."""
    monkeypatch.chdir(tmp_path)

    def write(name, text):
        (tmp_path / name).write_text(dedent(text).lstrip("\n"), encoding="utf-8")
        return name

    return write
