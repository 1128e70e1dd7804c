"""Helpers for every test module."""

import os
import shutil
import subprocess
import sys
from pathlib import Path
from typing import NamedTuple

import pytest
from click.testing import CliRunner

from scriptlangs.cli.application import application

ROOT = Path(__file__).parent.parent
ACCEPTING = os.environ.get("ACCEPT") == "1"  # see `make accept`
COMMAND = [sys.executable, "-m", "scriptlangs"]


class Outcome(NamedTuple):
    stdout: str
    stderr: str
    status: int


def _text(data):
    return data.decode("utf-8", "surrogateescape")


def _bytes(data):
    return data.encode("utf-8", "surrogateescape") if isinstance(data, str) else data


def cli(*words, input=b""):
    """Run the command in this process, which is quick."""
    result = CliRunner().invoke(
        application, list(map(str, words)), input=_bytes(input), catch_exceptions=False
    )
    return Outcome(_text(result.stdout_bytes), _text(result.stderr_bytes), result.exit_code)


def spawn(*words, input=b"", **options):
    """Run the command as a process of its own."""
    done = subprocess.run(
        [*COMMAND, *map(str, words)],
        input=_bytes(input),
        capture_output=True,
        timeout=120,
        **options,
    )
    return Outcome(_text(done.stdout), _text(done.stderr), done.returncode)


def missing(reason):
    """Skip a test for want of a tool. CI installs every tool, so there it is a failure."""
    if os.environ.get("CI") == "true":
        pytest.fail(reason)
    pytest.skip(reason)


def need_program(name):
    """The path of a program that the test needs."""
    path = shutil.which(name) or shutil.which(name, path="/usr/sbin:/usr/local/sbin")
    return path or missing(f"{name} is not installed")


def row_for(name, table):
    """A language's row in a shared test's table. A new language is told where to add one."""
    if name not in table:
        pytest.fail(f"add a row for '{name}' to the table at the top of this test's file", False)
    return table[name]


def fuzz_examples(quick):
    """How many examples a fuzz test tries; `make fuzz` multiplies the quick number."""
    return quick * int(os.environ.get("FUZZ_FACTOR", "1"))
