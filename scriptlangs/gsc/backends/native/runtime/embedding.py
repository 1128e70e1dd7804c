"""Calls of the functions that an embedding program offers."""

from scriptlangs.core.native.runtime import buffers, output
from scriptlangs.core.native.runtime.buffers import scratch
from scriptlangs.core.native.runtime.memory import Bytes, Text
from scriptlangs.core.native.subset import effect
from scriptlangs.gsc.backends.native.protocol import END_OF_ARGUMENT
from scriptlangs.gsc.backends.native.runtime import numerals
from scriptlangs.gsc.backends.native.runtime.numbers import Number


@effect
def call_function(name: Text, arguments: Bytes) -> Text: ...


def _pass(sigil: int, text: Text) -> None:
    buffers.put_byte(scratch, sigil)
    buffers.put(scratch, text)
    buffers.put_byte(scratch, END_OF_ARGUMENT)


def pass_text(text: Text) -> None:
    _pass(ord("$"), text)


def pass_number(number: Number) -> None:
    _pass(ord("#"), numerals.for_host(number))


def text_from(name: Text) -> Text:
    arguments = buffers.take(scratch)
    output.deliver_if_any()
    return call_function(name, Bytes(arguments.start, arguments.size))


def number_from(name: Text) -> Number:
    return numerals.parse(text_from(name))
