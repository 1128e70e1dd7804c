"""Takes blocks of lines through the regex blocks, by the stages' shortcuts where they apply."""

import io
from collections.abc import Callable, Iterable
from functools import cached_property
from typing import TYPE_CHECKING, Any

from scriptlangs.core.context import Context
from scriptlangs.core.diagnostics import quote
from scriptlangs.core.encodings import decode_utf8
from scriptlangs.core.errors import RunError
from scriptlangs.gsc.runtime.reader import Block
from scriptlangs.gsc.runtime.writer import Write, Writer

if TYPE_CHECKING:
    from scriptlangs.gsc.codegen import Module
    from scriptlangs.gsc.runtime.pipeline import Pipeline

# A smaller block goes line by line: it would not repay loading and compiling for PCRE2.
SHORTCUT_SIZE = 4096
# Lines are counted this far into an input for error messages, and beyond only if the script asks.
_COUNTED_SIZE = 1 << 18

LineFunction = Callable[[Iterable[Any], Callable[[str], object], Callable[[str], object]], None]


class Engine:
    """The state of one run of a module."""

    def __init__(self, module: "Module", context: Context) -> None:
        self.module = module
        self.writer = Writer(context.stdout, context.stderr)
        self.scope = module.instantiate(self.writer)
        # For an error message: how many lines of the current block have been started on.
        self.lines_taken: Callable[[], int] = lambda: 0
        self._context = context
        self.start_input("")

    def run_setup(self) -> None:
        self.scope["_setup"]()

    def run_ends(self) -> None:
        self.writer.write_lines = self.writer.write_printed = self._context.stdout.write
        self.scope["_end"]()

    def start_input(self, name: str) -> None:
        self._name = name
        self._first = 1  # the number of the next line, while lines are counted
        self._size = 0

    def process(self, block: Block, write: Write, to_file: bool = False) -> None:
        """Lines get their own line ends back; what is printed gets them only in a file."""
        data, ending, is_valid = block
        writer = self.writer
        restored = write if ending == b"\n" else lambda lines: write(lines.replace(b"\n", ending))
        writer.write_printed = restored if to_file else write
        writer.write_lines = writer.write_printed if self.module.quiet else restored
        is_counted = self.module.analysis.counts_lines or self._size < _COUNTED_SIZE
        takes_shortcuts = (
            len(data) >= SHORTCUT_SIZE and is_valid and data.endswith(b"\n") and b"\0" not in data
        )
        try:
            if takes_shortcuts:
                self._context.call(lambda: self._pipeline.run(data, self._first))
            else:
                every_block = self.scope["_blocks"]
                self._context.call(lambda: self.run_lines(every_block, data, self._first, is_valid))
        except RunError as error:
            is_whole = not (takes_shortcuts and self.module.plan.loses_lines)
            error.notes.append(self._describe_line(data, is_counted, is_whole))
            raise
        self._size += len(data)
        if is_counted:
            self._first += data.count(b"\n")

    @cached_property
    def _pipeline(self) -> "Pipeline":
        from scriptlangs.gsc.runtime.pipeline import Pipeline

        return Pipeline(self)

    def run_lines(
        self, function: LineFunction, data: bytes, first: int, is_valid: bool = True
    ) -> None:
        """The plain way: every line in turn."""
        stream = io.BytesIO(data)
        self.lines_taken = lambda: data.count(b"\n", 0, max(stream.tell() - 1, 0)) + 1
        lines: Iterable[Any] = map(bytes.decode if is_valid else decode_utf8, stream)
        self.feed(function, enumerate(lines, first) if self.module.analysis.counts_lines else lines)

    def feed(self, function: LineFunction, lines: Iterable[Any]) -> None:
        writer, analysis = self.writer, self.module.analysis
        if analysis.may_split_lines:
            lines = writer.with_created_lines(lines, analysis.counts_lines)
        emit = writer.pending.append
        prints_as_lines = writer.write_printed is writer.write_lines
        try:
            function(lines, emit, emit if prints_as_lines else writer.print_now)
        finally:
            writer.flush()

    def _describe_line(self, data: bytes, is_counted: bool, is_whole: bool) -> str:
        if not is_whole:
            return f"while reading {self._name}"
        taken = self.lines_taken()
        text = decode_utf8(data.split(b"\n", taken)[taken - 1][:1000])
        place = f"line {self._first + taken - 1}" if is_counted else "a line"
        return f"while reading {place} of {self._name}: {quote(text)}"
