"""Runs a module over its inputs, and sends each one's result where the options say."""

import os
from collections.abc import Iterator
from contextlib import contextmanager
from typing import Literal

from scriptlangs.core.context import Context
from scriptlangs.core.errors import RunError, UsageError, describe
from scriptlangs.core.streams import open_input
from scriptlangs.gsc.codegen import Module
from scriptlangs.gsc.runtime.engine import Engine
from scriptlangs.gsc.runtime.reader import Reader

Destination = Literal["stdout", "in place", "diff"]


def run(
    module: Module, context: Context, encoding: str, destination: Destination = "stdout"
) -> None:
    """The inputs are the context's arguments. The user named them, so a sandbox allows them."""
    paths = context.args or ["-"]
    total_size = _total_size(paths) if destination == "in place" else 0
    engine = Engine(module, context)
    engine.run_setup()
    script = module.analysis.script
    done = 0
    for path in paths if script.rules or script.ends else ():
        with open_reader(context, path, encoding) as reader:
            engine.start_input(reader.name)
            if destination == "stdout":
                for block in reader.blocks():
                    engine.process(block, context.stdout.write)
            elif destination == "diff":
                from scriptlangs.gsc.runtime.diff import write_diff

                write_diff(engine, reader, context.stdout.write)
            else:
                from scriptlangs.gsc.runtime.in_place import rewriting

                with rewriting(path, reader) as write:
                    for block in reader.blocks():
                        engine.process(block, write, to_file=True)
                        context.progress(done + reader.size_read, total_size, path)
            done += reader.size_read
    engine.run_ends()


@contextmanager
def open_reader(context: Context, path: str, encoding: str) -> Iterator[Reader]:
    if path == "-":
        yield Reader(context.stdin.read1, "<stdin>", encoding, context.warn)
        return
    with _reading(path):
        file = context.wait(lambda: open(path, "rb", buffering=0))  # noqa: SIM115
    with file:
        yield Reader(open_input(file, context.wait).read1, path, encoding, context.warn)


def _total_size(paths: list[str]) -> int:
    """Also makes sure, before any file is changed, that all of them can be."""
    if "-" in paths:
        raise UsageError("--in-place needs files to edit; it cannot edit standard input")
    size = 0
    for path in paths:
        with _reading(path):
            size += os.path.getsize(path)
            if not os.path.isfile(path):
                raise RunError(f"cannot edit '{path}': it is not a regular file")
            open(path, "rb").close()
    return size


@contextmanager
def _reading(path: str) -> Iterator[None]:
    try:
        yield
    except OSError as error:
        hint = "options stand before the script" if path.startswith("-") else None
        raise RunError(f"cannot read '{path}': {describe(error)}", hint) from None
    except ValueError:
        raise RunError(f"cannot read {path!r}: no file can have that name") from None
