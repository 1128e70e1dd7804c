"""A compiled gsc script."""

import re
from collections.abc import Mapping
from decimal import Decimal
from typing import Any, Unpack

from scriptlangs.core.errors import UsageError
from scriptlangs.core.run import program
from scriptlangs.core.run.outcomes import Result
from scriptlangs.core.run.program import RunOptions, execute
from scriptlangs.core.syntax.source import Source
from scriptlangs.gsc.builtins import RESERVED
from scriptlangs.gsc.compiled import Parsed
from scriptlangs.gsc.running import Destination
from scriptlangs.gsc.runtime.host import HostFunction
from scriptlangs.gsc.settings import Options, Settings, make_presets, make_settings


class _RunOptions(RunOptions, Options, total=False):
    variables: Mapping[str, str | int | Decimal] | None


class Program(program.Program):
    """A compiled script; `gsc.compile` makes one."""

    def __init__(self, source: Source, functions: Mapping[str, HostFunction] | None = None) -> None:
        for name, function in (functions or {}).items():
            if not re.fullmatch(r"[$#]\w+", name) or name in RESERVED:
                raise UsageError(f"'{name}' cannot name a function; write it as $slug or #count")
            if not callable(function):
                raise UsageError(f"the value for '{name}' is not a function")
        self._parsed = Parsed(source, dict(functions or {}))
        super().__init__(source.filename, self._parsed.check({}, Settings()).warnings)

    def run(self, input: str | bytes | None = None, **options: Unpack[_RunOptions]) -> Result:
        """Run on `input`, on the stream `stdin`, or on the files that `args` names.

        `variables` is the command's `--var`. `quiet`, `encoding`, `separator`, `csv`, `header`,
        `skip`, `record`, `line_ends` and `engine` are its options of those names.
        """
        common: dict[str, Any] = {**options}
        presets = make_presets(common.pop("variables", None) or {})
        settings = make_settings(options)
        for name in Options.__annotations__:
            common.pop(name, None)
        if isinstance(input, str) and not options.get("args"):
            settings = settings._replace(encoding="utf-8")
        return execute(
            lambda context: self._parsed.run(context, presets, settings, Destination()),
            input,
            **common,
        )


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
    **options: Unpack[_RunOptions],
) -> Result:
    """Compile a script and run it once."""
    return compile(source, functions=functions).run(input, **options)
