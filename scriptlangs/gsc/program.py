"""A compiled gsc script."""

import re
from collections.abc import Mapping
from functools import lru_cache
from typing import Unpack

from scriptlangs.core import program
from scriptlangs.core.compiling import compiling
from scriptlangs.core.errors import UsageError
from scriptlangs.core.program import RunOptions, execute
from scriptlangs.core.result import Result
from scriptlangs.core.source import Source
from scriptlangs.core.values import format_integer, parse_integer
from scriptlangs.gsc import nodes
from scriptlangs.gsc.analysis import Variables
from scriptlangs.gsc.checker import HostFunction, Script, check
from scriptlangs.gsc.codegen import Module
from scriptlangs.gsc.parser import parse
from scriptlangs.gsc.runtime import inputs
from scriptlangs.gsc.runtime.reader import check_encoding


class Program(program.Program):
    """A compiled script; `gsc.compile` makes one."""

    def __init__(self, source: Source, functions: Mapping[str, HostFunction] | None = None) -> None:
        for name, function in (functions or {}).items():
            if not re.fullmatch(r"[$#]\w+", name) or name in ("$substr", "#length"):
                raise UsageError(f"'{name}' cannot name a function; write it as $slug or #count")
            if not callable(function):
                raise UsageError(f"the value for '{name}' is not a function")
        with compiling(source) as report:
            script = check(parse(report), report, dict(functions or {}))
        super().__init__(source.filename, report.diagnostics)

        @lru_cache(16)
        def generate(quiet: bool, presets: tuple[tuple[str, str | int], ...]) -> Module:
            with compiling(source):
                return Module(source, _overriding(script, dict(presets)), quiet, dict(presets))

        self._generate = generate

    def run(
        self,
        input: str | bytes | None = None,
        *,
        quiet: bool = False,
        variables: Mapping[str, str | int] | None = None,
        encoding: str | None = None,
        **options: Unpack[RunOptions],
    ) -> Result:
        """Run on `input`, on the stream `stdin`, or on the files that `args` names.

        `quiet`, `variables` and `encoding` are the command's `-n`, `--var` and `--encoding`.
        """
        module = self._module(quiet, to_presets(variables or {}))
        checked = check_encoding(encoding)
        reads_str = isinstance(input, str) and not options.get("args")
        return execute(
            lambda context: inputs.run(module, context, "utf-8" if reads_str else checked),
            input,
            **options,
        )

    def _module(self, quiet: bool, presets: Variables) -> Module:
        """The code depends on which variables are global and on what they hold."""
        return self._generate(bool(quiet), tuple(sorted(presets.items())))


def compile(
    source: str | bytes,
    filename: str = "<script>",
    *,
    functions: Mapping[str, HostFunction] | None = None,
) -> Program:
    """Compile a script. Raises `CompileError`.

    `functions` offers Python functions to it, under names such as "$slug" or "#count".
    """
    return Program(Source(source, filename), functions)


def run(
    source: str | bytes,
    input: str | bytes | None = None,
    *,
    functions: Mapping[str, HostFunction] | None = None,
    quiet: bool = False,
    variables: Mapping[str, str | int] | None = None,
    encoding: str | None = None,
    **options: Unpack[RunOptions],
) -> Result:
    """Compile a script and run it once."""
    program = compile(source, functions=functions)
    return program.run(input, quiet=quiet, variables=variables, encoding=encoding, **options)


def to_presets(variables: Mapping[str, str | int]) -> dict[str, str | int]:
    """`$name` for each variable, and `#name` for each that is a number."""
    presets: dict[str, str | int] = {}
    for name, value in variables.items():
        if not re.fullmatch(r"\w+", name):
            raise UsageError(f"'{name}' cannot name a variable; write it without $ or #")
        if not isinstance(value, str | int):
            raise UsageError(f"the value for '{name}' is neither a text nor an integer")
        text = presets[f"${name}"] = value if isinstance(value, str) else format_integer(int(value))
        if (number := parse_integer(text)) is not None:
            presets[f"#{name}"] = number
    return presets


def _overriding(script: Script, presets: Variables) -> Script:
    """The script without its top-level `set`s of the presets, but for those that read them."""

    def is_overridden(statement: nodes.Statement) -> bool:
        match statement:
            case nodes.Command(_, "set", nodes.Variable(_, name), [value]):
                return name in presets and name not in nodes.variables_in(value)
        return False

    return script._replace(setup=[each for each in script.setup if not is_overridden(each)])
