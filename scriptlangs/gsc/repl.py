"""The gsc REPL. Globals and functions last; a regex block is tried once on the sample input."""

import os
from collections.abc import Iterable, Sequence
from contextlib import suppress

from scriptlangs.core.compiling import compiling
from scriptlangs.core.context import Context
from scriptlangs.core.driver import ReplCommand, Session
from scriptlangs.core.errors import CompileError, UsageError
from scriptlangs.core.report import Report
from scriptlangs.core.source import Source
from scriptlangs.gsc import nodes
from scriptlangs.gsc.analysis import Variables
from scriptlangs.gsc.checker import BUILT_INS, LOCATIONS, check
from scriptlangs.gsc.codegen import Module
from scriptlangs.gsc.codegen.names import variable_name
from scriptlangs.gsc.lexer import KEYWORDS
from scriptlangs.gsc.parser import parse
from scriptlangs.gsc.runtime.engine import Engine
from scriptlangs.gsc.runtime.inputs import open_reader
from scriptlangs.gsc.runtime.reader import Block


class GscSession(Session):
    def __init__(self, context: Context, quiet: bool, presets: Variables, encoding: str) -> None:
        self._context = context
        self._quiet = quiet
        self._encoding = encoding
        self._variables = dict(presets)
        self._functions: dict[str, nodes.Function] = {}
        self._sample: tuple[str, list[Block]] | None = None
        # Every entry is part of this source, so an error can point into an earlier one.
        self._entries = Source("", "<repl>")

    def is_complete(self, text: str) -> bool:
        try:
            self._parse(Source(""), Source(text))
        except CompileError as error:
            return not error.incomplete
        return True

    def evaluate(self, source: Source) -> None:
        statements = self._parse(self._entries, source)
        defined = {each.name for each in statements if isinstance(each, nodes.Function)}
        earlier = [each for name, each in self._functions.items() if name not in defined]
        with compiling(self._entries) as report:
            script = check([*earlier, *statements], report, {})
            module = Module(self._entries, script, self._quiet, dict(self._variables))
        self._functions = script.functions
        engine = Engine(module, self._context)
        try:
            engine.run_setup()
            if script.rules:
                self._try_on_sample(engine)
            engine.run_ends()
        finally:
            for name in module.analysis.globals:
                self._variables[name] = engine.scope[variable_name(name)]

    def _parse(self, root: Source, entry: Source) -> list[nodes.Statement]:
        """The last semicolon may be left out, and a value on its own is printed."""
        root.include(entry)
        try:
            with compiling(entry):
                statements = parse(Report(root), entry)
        except CompileError as error:
            if error.incomplete:
                ended = Source(f"{entry.text}\n;", entry.filename)
                root.include(ended)
                with suppress(CompileError):
                    return _printing_values(parse(Report(root), ended), calls_too=True)
            raise
        return _printing_values(statements, calls_too=False)

    def _try_on_sample(self, engine: Engine) -> None:
        if self._sample is None:
            raise UsageError("a regex block needs input to work on; give it some with :load FILE")
        name, blocks = self._sample
        engine.start_input(name)
        for block in blocks:
            engine.process(block, self._context.stdout.write)
        if blocks and not (self._quiet or blocks[-1].data.endswith(b"\n")):
            self._context.stdout.write(b"\n")

    def _load(self, path: str) -> None:
        if not os.path.exists(path):
            path = os.path.expanduser(path.strip("\"'"))
        with open_reader(self._context, path, self._encoding) as reader:
            blocks = list(reader.blocks())
        self._sample = (reader.name, blocks)
        if self._context.stdout.is_terminal:
            count = sum(block.data.count(b"\n") or 1 for block in blocks)
            self._context.stdout.write_text(
                f"{count:,} line{'s' * (count != 1)} to try blocks on\n"
            )

    def names(self) -> Iterable[str]:
        return [*KEYWORDS, *LOCATIONS, *BUILT_INS, *self._variables, *self._functions]

    def commands(self) -> Sequence[ReplCommand]:
        return [ReplCommand("load FILE", "Try each regex block on this input.", self._load)]


def _printing_values(statements: list[nodes.Statement], calls_too: bool) -> list[nodes.Statement]:
    match statements:
        case [*others, nodes.Evaluate(at, value)] if calls_too or type(value) is not nodes.Call:
            return [*others, nodes.Print(at, "print", value)]
    return statements
