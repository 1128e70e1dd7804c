"""Integers written in the bases that are powers of two."""

from scriptlangs.core.integers import UINT32_MAX
from scriptlangs.core.native.runtime.memory import Text
from scriptlangs.core.native.subset import inline
from scriptlangs.pascal.backends.native.runtime import editing


@inline
def hex32(number: int, count: int) -> Text:
    return hex64(number & UINT32_MAX, count)


@inline
def octal32(number: int, count: int) -> Text:
    return octal64(number & UINT32_MAX, count)


@inline
def binary32(number: int, count: int) -> Text:
    return binary64(number & UINT32_MAX, count)


@inline
def hex64(number: int, count: int) -> Text:
    return editing.low_digits(number, 4, count)


@inline
def octal64(number: int, count: int) -> Text:
    return editing.low_digits(number, 3, count)


@inline
def binary64(number: int, count: int) -> Text:
    return editing.low_digits(number, 1, count)


@inline
def whole_hex8(number: int, least: int = 2) -> Text:
    return whole_hex32(number, least)


@inline
def whole_hex16(number: int, least: int = 4) -> Text:
    return whole_hex32(number, least)


@inline
def whole_hex32(number: int, least: int = 8) -> Text:
    return whole_hex64(number & UINT32_MAX, least)


@inline
def whole_hex64(number: int, least: int = 16) -> Text:
    return editing.hexadecimal(number, least)
