"""The public names and the flags of release 0.1.0 are still there, and take what they took."""

import inspect
from importlib import import_module
from pathlib import Path

import click
import pytest

from scriptlangs.cli.application import application

# A line is a name with its parameters, or a command with its flags. Add to it at each release.
LINES = Path(__file__).with_name("released.txt").read_text("utf-8").splitlines()


def spelled(parameter):
    """`name` or `*name` for one that is only a keyword, and `=` after it if it may be left out."""
    mark = {
        parameter.KEYWORD_ONLY: "*",
        parameter.VAR_KEYWORD: "**",
        parameter.VAR_POSITIONAL: "...",
    }
    return (
        mark.get(parameter.kind, "")
        + parameter.name
        + "=" * (parameter.default is not parameter.empty)
    )


@pytest.mark.parametrize("line", [each for each in LINES if ":" in each])
def test_a_public_name(line):
    path, *released = line.split()
    package, names = path.split(":")
    found = import_module(package)
    assert names.split(".")[0] in found.__all__
    for name in names.split("."):
        found = getattr(found, name)
    if released:
        today = [spelled(each) for each in inspect.signature(found).parameters.values()]
        assert [each for each in today if each in released] == released
        positional = [each for each in released if each[0] != "*"]
        assert today[: len(positional)] == positional
        assert all(each.endswith("=") or each[:2] == "**" for each in {*today} - {*released})


@pytest.mark.parametrize("line", [each for each in LINES if ":" not in each])
def test_a_commands_flags(line):
    name, *released = line.split()
    command = application.get_command(click.Context(application), name)
    today = {
        flag + "=" * (not it.is_flag)
        for it in command.params
        if isinstance(it, click.Option)
        for flag in it.opts
    }
    assert {*released} <= today
