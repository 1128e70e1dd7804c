"""The gsc REPL. Globals and functions last; a line block is tried once on the sample input."""

import io
from collections.abc import Iterable, Sequence

from scriptlangs.core.errors import UsageError
from scriptlangs.core.run.context import Context
from scriptlangs.core.run.driver import ReplCommand, Session
from scriptlangs.core.run.outcomes import Exit
from scriptlangs.core.syntax.analysis import Analysis, check_source, compiling
from scriptlangs.core.syntax.diagnostics import Diagnostic
from scriptlangs.core.syntax.outline import Outline, outline
from scriptlangs.core.syntax.report import Report
from scriptlangs.core.syntax.source import Source
from scriptlangs.gsc.analysis import analyse
from scriptlangs.gsc.backends.python.codegen import Module
from scriptlangs.gsc.backends.python.engine import Outlet, PythonEngine
from scriptlangs.gsc.builtins import ATTRIBUTES, BUILT_INS
from scriptlangs.gsc.checker import check
from scriptlangs.gsc.io import reader
from scriptlangs.gsc.io.inputs import Input, open_reader
from scriptlangs.gsc.running import Runner
from scriptlangs.gsc.settings import Presets, Settings
from scriptlangs.gsc.state import Run, State
from scriptlangs.gsc.syntax import nodes
from scriptlangs.gsc.syntax.lexer import KEYWORDS, Lexer
from scriptlangs.gsc.syntax.parser import parse


class GscSession(Session):
    def __init__(self, context: Context, settings: Settings, presets: Presets) -> None:
        self._context = context
        self._run = Run(context, settings, {})
        context.flushers.append(self._run.files.flush)
        context.cleanup.callback(self._run.files.close)
        self._state = State(presets)
        self._functions: dict[str, nodes.Function] = {}
        self._warned: set[Diagnostic] = set()
        self._sample: tuple[str, bytes] | None = None
        # Every entry is part of this source, so an error can point into an earlier one.
        self._entries = Source("", "<repl>")

    def is_complete(self, text: str) -> bool:
        return not analyse(Source(text)).is_incomplete

    def outline(self, text: str) -> Outline:
        return outline([each.type for each in Lexer(Report(Source(text)))], ["{"], ["}"])

    def evaluate(self, source: Source) -> None:
        run, state = self._run, self._state
        check_source(source)
        self._entries.include(source)
        analysis = Analysis(
            self._entries,
            lambda report: self._with_earlier_functions(_parse_entry(Lexer(report, source))),
            lambda entry, report: check(
                entry, report, (), (), run.settings.record, state.variables, state.tables
            ),
        )
        script = analysis.checked()
        with compiling(self._entries):
            module = Module(self._entries, script)
        assert analysis.tree
        self._functions = _functions_of(analysis.tree)
        if script.rules:  # in other entries, what is not set yet may be set by the next
            self._warn(analysis.diagnostics)
        engine = PythonEngine(script, module, run, state, Outlet())
        runner = Runner(script, run, engine)
        run.stop = run.input = None
        try:
            runner.set_up()
            if run.stop:
                raise Exit(run.status)
            if script.rules or script.parts["file end"]:
                self._try_on_sample(runner)
            engine.run_part("end")
        finally:
            state.variables = {
                name: value for name, value in engine.variables().items() if name[0] in "$#"
            }

    def _with_earlier_functions(self, entry: nodes.Script) -> nodes.Script:
        defined = _functions_of(entry)
        entry.statements[:0] = [
            function for name, function in self._functions.items() if name not in defined
        ]
        return entry

    def _warn(self, warnings: list[Diagnostic]) -> None:
        """Every entry is checked with the earlier functions, whose warnings are shown once."""
        for each in warnings:
            if each not in self._warned:
                self._context.warn_of(each)
        self._warned.update(warnings)

    def _try_on_sample(self, runner: Runner) -> None:
        if self._sample is None:
            raise UsageError("a line block needs input to work on; give it some with :load FILE")
        path, data = self._sample
        source = reader.Source(io.BytesIO(data).read, size=len(data))
        runner.process(
            path, reader.Reader(source, path, "utf-8", self._context.warn), self._run.stdout
        )
        runner.end_file()
        self._run.stdout.pay_newline()

    def _load(self, path: str) -> None:
        with open_reader(self._context, path, self._run.settings.encoding) as opened:
            whole = Input(path, opened, Settings(), self._context)
            data = b"".join([whole.as_written(block) for block in iter(whole.read, None)])
        self._sample = (path, data)
        if self._context.stdout.is_terminal:
            count = len(data.splitlines())
            self._context.stdout.write_text(
                f"{count:,} line{'s' * (count != 1)} to try blocks on\n"
            )

    def names(self) -> Iterable[str]:
        attributes = [f"{name}.{each}" for name in ("@line", "@match") for each in ATTRIBUTES[name]]
        defined = [*self._state.variables, *self._state.tables, *self._functions]
        return [*KEYWORDS, *ATTRIBUTES, *attributes, *BUILT_INS, *defined]

    def gives_meaning(self, word: str) -> bool:
        """A script's names start with a sign, and the keyword `exit` alone leaves too."""
        return False

    def commands(self) -> Sequence[ReplCommand]:
        return [ReplCommand("load FILE", "Try each line block on this input.", self._load)]


def _functions_of(script: nodes.Script) -> dict[str, nodes.Function]:
    return {each.name: each for each in script.statements if isinstance(each, nodes.Function)}


def _parse_entry(lexer: Lexer) -> nodes.Script:
    """A value on its own is printed; that of a call only if no semicolon follows it."""
    entry = parse(lexer)
    match entry.statements:
        case [*_, nodes.Evaluate(at, value)]:
            if not (isinstance(value, nodes.Call) and lexer.source.text.rstrip().endswith(";")):
                entry.statements[-1] = nodes.Print(at, "print", value, None)
    return entry
