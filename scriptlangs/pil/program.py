"""Compiling and running, as the library offers them."""

import os
from collections.abc import Callable, Mapping
from functools import partial
from typing import Unpack, cast

from scriptlangs.core.errors import UsageError
from scriptlangs.core.run import program
from scriptlangs.core.run.context import Context
from scriptlangs.core.run.outcomes import Result
from scriptlangs.core.run.program import RunOptions
from scriptlangs.core.run.watchdog import call_host
from scriptlangs.core.syntax.source import Source
from scriptlangs.pil.analysis import analyse
from scriptlangs.pil.codegen.statements import ENTRY, generate
from scriptlangs.pil.host import Host
from scriptlangs.pil.offline import OfflineHost, State
from scriptlangs.pil.runtime import Resources, Runtime
from scriptlangs.pil.runtime.functions import NAMESPACE
from scriptlangs.pil.runtime.parameters import Parameters

_Path = str | os.PathLike[str]


class Script:
    """A compiled source. Call `main` inside `Context.call`."""

    def __init__(self, source: Source) -> None:
        """Raises `CompileError`."""
        analysis = analyse(source)
        self.warnings = analysis.diagnostics
        self.unit = generate(analysis.checked(), source)
        self.main: Callable[[Runtime], None] = self.unit.execute(NAMESPACE)[ENTRY]


class _CallersHost:
    def __init__(self, host: Host) -> None:
        self._host = host

    def __getattr__(self, name: str) -> object:
        vars(self)[name] = method = partial(call_host, getattr(self._host, name))
        return method


def make_runtime(
    context: Context,
    host: Host | None,
    state: _Path | None,
    drives: Mapping[str, str],
    seed: int | None,
) -> Runtime:
    if state is not None:
        from scriptlangs.pil.state_file import load_state

        if host is not None:
            raise UsageError("give either host or state, not both")
        host = OfflineHost(context.stdout, load_state(state))
    elif host is None:
        host = OfflineHost(context.stdout, State())
    else:
        host = cast(Host, _CallersHost(host))
    return Runtime(host, Parameters(context.args), Resources(context, drives, seed))


class Program(program.Program):
    """A compiled PIL script, from `compile`."""

    def __init__(self, script: Script) -> None:
        super().__init__(script.unit.source.filename, script.warnings)
        self._main = script.main

    def run(
        self,
        input: str | bytes | None = None,
        *,
        host: Host | None = None,
        state: _Path | None = None,
        drives: Mapping[str, _Path] | None = None,
        seed: int | None = None,
        **options: Unpack[RunOptions],
    ) -> Result:
        """Run the script, with `args` as its parameters. Raises `RunError`.

        Without a `host`, its lines and commands go to stdout, and the TOML file `state` may
        describe the connection to pretend. `drives` maps drive letters to folders, and `seed`
        makes `random` repeatable. PIL has no way to read `input`.
        """
        from scriptlangs.pil.runtime.drives import check_drives

        folders = check_drives(drives or {})

        def main(context: Context) -> None:
            self._main(make_runtime(context, host, state, folders, seed))

        return program.execute(main, input, **options)


def compile(source: str | bytes, filename: str = "<script>") -> Program:
    """Compile a script. Raises `CompileError`, which lists every error."""
    return Program(Script(Source(source, filename)))


def run(
    source: str | bytes,
    input: str | bytes | None = None,
    *,
    host: Host | None = None,
    state: _Path | None = None,
    drives: Mapping[str, _Path] | None = None,
    seed: int | None = None,
    **options: Unpack[RunOptions],
) -> Result:
    """Compile a script and run it once; see `Program.run`."""
    return compile(source).run(input, host=host, state=state, drives=drives, seed=seed, **options)
