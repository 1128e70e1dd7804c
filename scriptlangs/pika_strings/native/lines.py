"""Lends the module the lines that have already arrived, so that `input` need not leave it."""

from scriptlangs.pika_strings.native.module import Module
from scriptlangs.pika_strings.runtime.machine import Machine

# In bytes. A loan ends whenever the module returns, so a large one would often be wasted.
_MOST = 2048


class LinesAhead:
    def __init__(self, module: Module, machine: Machine) -> None:
        self._module = module
        self._machine = machine
        self._lines, self._taken = map(module.register, ("lines_ahead", "lines_taken"))
        self._lent, self._encoding = "", ""

    def lend(self) -> None:
        """Right after Python's `input`. Only lines that `Files.decode` would do no more to."""
        files = self._machine.files
        data = files.input_ahead[: files.input_ahead.rfind(b"\n", 0, _MOST) + 1]
        is_decoded = not (files.all_was_ascii or files.reads_raw)
        self._encoding = "latin-1" if files.are_bytes else "utf-8" if is_decoded else "ascii"
        try:
            lines = data.decode(self._encoding)
        except UnicodeDecodeError as error:
            lines = data[: error.start].decode(self._encoding)
        if lines := lines.partition("\ufeff")[0]:
            self._lent = lines
            self._module.words[self._lines] = self._module.new_string(lines)

    def settle(self) -> None:
        """Reads what the module has taken, and ends the loan."""
        if self._lent:
            words, lent, self._lent = self._module.words, self._lent, ""
            lines, taken = words[self._lines], words[self._taken]
            words[self._lines] = words[self._taken] = 0
            self._module.enter("drop", lines)
            self._machine.context.stdin.read(len(lent[:taken].encode(self._encoding)))
