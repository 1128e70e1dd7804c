"""Opening an input, and reading what stands before its first record."""

import io
import os
import re
from collections.abc import Iterator
from contextlib import contextmanager
from itertools import islice
from typing import BinaryIO

from scriptlangs.core.encodings import decode_utf8, encode
from scriptlangs.core.errors import describe
from scriptlangs.core.run.context import Context
from scriptlangs.core.run.outcomes import RunError
from scriptlangs.core.run.streams import descriptor_of, open_input
from scriptlangs.core.syntax.diagnostics import did_you_mean, quote
from scriptlangs.gsc.io.reader import Block, Reader, Source, Span, file_size
from scriptlangs.gsc.io.records import Endings, Records, refuse_open_quote
from scriptlangs.gsc.model import numbers
from scriptlangs.gsc.runtime import fields
from scriptlangs.gsc.settings import Settings

_CANDIDATES = ("\t", ";", ",")
_SAMPLE_RECORDS = 10
_SAMPLE_SIZE = 1 << 20
_NAMES_SHOWN = 30


@contextmanager
def reading(path: str) -> Iterator[None]:
    try:
        yield
    except OSError as error:
        hint = "options stand before the script" if path.startswith("-") else None
        raise RunError(f"cannot read '{path}': {describe(error)}", hint) from None
    except ValueError:
        raise RunError(f"cannot read {path!r}: no file can have that name") from None


@contextmanager
def open_reader(context: Context, path: str, encoding: str) -> Iterator[Reader]:
    """The user named the file, so a sandbox allows it."""
    if path == "-":
        descriptor = descriptor_of(context.stdin)
        size = context.input_size if descriptor is None else file_size(descriptor)
        source = Source(
            context.stdin.read1, descriptor, size, context.stdin_is_raw and _is_direct(size)
        )
        yield Reader(source, "<stdin>", encoding, context.warn)
        return
    with reading(path):
        file = context.open_given(path)
    with file:
        yield Reader(
            source_of(context, context.own_output.kept_from(file), path),
            path,
            encoding,
            context.warn,
        )


def source_of(context: Context, file: BinaryIO, path: str) -> Source:
    def read(size: int) -> bytes:
        with reading(path):
            return file.read(size) or b""

    size = file_size(file.fileno())
    is_plain = isinstance(file, io.FileIO)
    waiting = open_input(file, context.wait).read1 if size is None else None
    return Source(waiting or read, file.fileno(), size, _is_direct(size) and is_plain, file.close)


def _is_direct(size: int | None) -> bool:
    """A file that the system makes up as it is read has a size of 0."""
    return bool(size) and hasattr(os, "preadv")


class Input:
    """An input from its first record on. `passed_over` and `header` are what stood before that."""

    def __init__(self, path: str, reader: Reader, settings: Settings, context: Context) -> None:
        self.path = path
        self.reader = reader
        self.next_line = 1
        self.usual_ending = "\n"  # that of the latest line
        self.lacks_last_newline = False
        self.is_dropping_gap = False  # the latest paragraph was deleted
        self.keeps_cr = True  # False writes LF for CR alone
        self.separator = settings.separator
        self.names: list[str] | None = None
        self.passed_over: list[Block] = []
        self.header: Block | None = None
        self._settings = settings
        self._context = context
        self._numbers: dict[str, int] = {}
        reader.is_csv = settings.record == "csv"
        self._skip(settings.skip)
        if settings.record == "csv":
            self._choose_separator()
        self.cutter = fields.make_cutter(self.separator, settings.record == "csv")
        self.records = Records(settings.record, str(self.separator))
        if settings.header:
            self._read_header()

    def read(self, size: int | None = None, may_wait: bool = True) -> Block | None:
        """With a size, as `Reader.gather`."""
        block = self.reader.gather(size, may_wait) if size else self.reader.read()
        if block and block.is_final:
            self.lacks_last_newline = not block.data.endswith(b"\n")
        return block

    def claim(self, size: int) -> Span | None:
        span = self.reader.claim(size, self._settings.record)
        if span and span.is_final:
            with reading(self.path):
                self.lacks_last_newline = span.last_bytes(1) != b"\n"
        return span

    def leave(self, block: Block, rest: bytes, is_wanted: bool) -> None:
        """Give back the end of a block. If it `is_wanted`, it was too little to work on."""
        if not is_wanted:
            self.lacks_last_newline &= not rest
            self.reader.give_back(block._replace(data=rest))
        elif rest and block.is_final:
            refuse_open_quote(self.next_line, self.reader.name)
        else:
            self.reader.ask_for_more(rest)

    def _take(self, block: Block, size: int) -> Block:
        """The start of `block`; the rest is read again."""
        self.reader.give_back(block._replace(data=block.data[size:]))
        self.next_line += block.data.count(b"\n", 0, size)
        return block._replace(data=block.data[:size])

    def _skip(self, count: int) -> None:
        while self.next_line <= count and (block := self.read()):
            lines = islice(io.BytesIO(block.data), min(count + 1 - self.next_line, len(block.data)))
            self.passed_over.append(self._take(block, sum(map(len, lines))))

    def _choose_separator(self) -> None:
        block = self.read()
        if block and (
            line := re.match(rb"sep=([^\r\n\"]|[\xc2-\xf4][\x80-\xbf]+)\1*\r?\n", block.data)
        ):
            self.separator = self.separator or decode_utf8(line[1])
            self.passed_over.append(self._take(block, line.end()))
            return
        while block and not (self.separator or self._guess_separator(block)):
            self.reader.ask_for_more(block.data)
            block = self.read()
        self.separator = self.separator or ","
        if block:
            self.reader.give_back(block)

    def _guess_separator(self, block: Block) -> bool:
        """False if it takes more input to tell."""
        is_all = block.is_final or len(block.data) > _SAMPLE_SIZE
        text = decode_utf8(block.data[:_SAMPLE_SIZE])
        counts = {each: _field_counts(text, each) for each in _CANDIDATES}
        fitting = [each for each, found in counts.items() if len(set(found)) == 1 and found[0] > 1]
        if not is_all and max(map(len, counts.values())) < _SAMPLE_RECORDS:  # noqa: SIM102
            # A pipe that is slow to fill must not hold the first lines back.
            if self.reader.is_ready() or len(fitting) > 1 or not all(counts.values()):
                return False
        self.separator = fitting[0] if fitting else ","
        likely = [each for each in _CANDIDATES if counts[each][:1] > [1]] or [
            each for each, found in counts.items() if 2 * found.count(1) < len(found)
        ]
        if not fitting and likely and "," not in likely:
            message = "the first records differ in length, so they are cut at commas"
            self._context.warn(
                self.reader.name, f"{message}; give -F {likely[0]!r} if that is wrong"
            )
        return True

    def _read_header(self) -> None:
        kind = "csv" if self._settings.record == "csv" else "line"
        records = Records(kind, str(self.separator))
        while block := self.read():
            done = 0
            for record in records.cut(decode_utf8(block.data), block.is_final):
                text, endings = records.unify(record, self._cr_endings(block), self.usual_ending)
                names = [
                    self.cutter.value(cell) for cell in self.cutter.cut(text.rstrip("\n"))[1::2]
                ]
                if any(name.strip() for name in names):
                    self.passed_over.append(self._take(block, done))
                    rest = self.read()
                    assert rest
                    self.header = self._take(rest, len(encode(record)))
                    self.names, self.usual_ending = names, endings.last
                    return
                done += len(encode(record))
            self.passed_over.append(self._take(block, done))
            if block.data[done:] and (rest := self.read()):
                self.leave(rest, rest.data, is_wanted=True)

    def forced_endings(self, block: Block) -> Endings | None:
        """How its records are to end, unless each shows that itself."""
        line_ends = self._settings.line_ends
        return Endings(line_ends, line_ends) if line_ends else self._cr_endings(block)

    def _cr_endings(self, block: Block) -> Endings | None:
        """Those that the reader has turned into LF."""
        if not (block.had_cr and self.keeps_cr):
            return None
        return Endings("\n" if self.reader.has_lf_in_cells else "\r", "\r")

    def as_written(self, block: Block) -> bytes:
        """Lines that run through no block, with the line ends that they are to be written with."""
        if line_ends := self._settings.line_ends:
            return block.data.replace(b"\r\n", b"\n").replace(b"\n", line_ends.encode())
        return self._as_saved(block)[0]

    def unread(self) -> Iterator[bytes]:
        """All that is left of the input, with the line ends that it had."""
        is_in_quotes = False
        while block := self.read():
            data, is_in_quotes = self._as_saved(block, is_in_quotes)
            yield data

    def _as_saved(self, block: Block, is_in_quotes: bool = False) -> tuple[bytes, bool]:
        """Its bytes, and whether it ends inside a quoted field, as it may start."""
        if not (endings := self._cr_endings(block)):
            return block.data, False
        if endings.inner == endings.last:
            return block.data.replace(b"\n", endings.last.encode()), False
        opening = '"' * is_in_quotes
        text = opening + decode_utf8(block.data)
        records = list(self.records.cut(text, True))
        unclosed = text[sum(map(len, records)) :]
        restored = "".join(map(endings.restore, records)) + unclosed
        return encode(restored.removeprefix(opening)), bool(unclosed)

    def field_number(self, name: str) -> int:
        if name not in self._numbers:
            self._numbers[name] = self._find_field(name)
        return self._numbers[name]

    def _find_field(self, name: str) -> int:
        if self.names is None:
            if (number := numbers.parse_number(name)) is not None:
                return numbers.to_index(number)
            hint = "with --header, the first line names them"
            raise RunError(f"the fields have no names, so there is no {quote(name)}", hint)
        if name in self.names:
            return self.names.index(name) + 1
        if _loosely(name) in (loose := list(map(_loosely, self.names))):
            return loose.index(_loosely(name)) + 1
        shown = ", ".join([quote(each, 30) for each in self.names[:_NAMES_SHOWN]])
        shown += ", ..." * (len(self.names) > _NAMES_SHOWN)
        hints = [
            did_you_mean(name, self.names),
            "a title above the header may be the cause: --skip N passes over the first N lines",
        ]
        if len(self.names) == 1 or self.separator is None:
            hints.append("(so may the separator: see --csv and -F)")
        message = f"there is no field {quote(name)}; the header has {shown}"
        raise RunError(message, " ".join(filter(None, hints)))

    def header_name(self, number: int) -> str:
        if self.names is None:
            raise RunError("the fields have no names", "with --header, the first line names them")
        cell = fields.cell_of(number, len(self.names))
        return self.names[cell // 2] if cell else ""


def _loosely(name: str) -> str:
    """An accent may be saved with its letter or apart from it."""
    import unicodedata

    return unicodedata.normalize("NFD", name.strip().casefold())


def _field_counts(text: str, separator: str) -> list[int]:
    """Of the first records that are not blank."""
    cutter = fields.Csv(separator)
    records = filter(str.strip, Records("csv", separator).cut(text, True))
    return [len(cutter.cut(each.rstrip("\n"))) // 2 for each in islice(records, _SAMPLE_RECORDS)]
