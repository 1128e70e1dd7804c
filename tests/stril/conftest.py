import pytest


@pytest.fixture(autouse=True)
def folder(tmp_path, monkeypatch):
    """Programs create files freely, so each test runs in a folder of its own."""
    monkeypatch.chdir(tmp_path)
    return tmp_path
