"""Reads blanks, names and literals, as `syntax.lexer` does. At a fault it only gives up."""

from scriptlangs.core.native.runtime import memory
from scriptlangs.core.native.runtime.memory import Text
from scriptlangs.core.native.subset import (
    Known,
    Record,
    address_of,
    below,
    inline,
    load8,
    load32,
    static,
    store32,
)
from scriptlangs.pika_strings.native.runtime import frames, numbers, objects
from scriptlangs.pika_strings.native.runtime.objects import WIDTH, String, spelt

END = -1
_QUOTE, _APOSTROPHE, _BACKSLASH = b"\"'\\"
_ESCAPES = tuple(zip(b"\\\"'abfnrtv", b"\\\"'\a\b\f\n\r\t\v", strict=True))
_SYMBOLS = bytes(chr(code).isalnum() or chr(code) in "_$" for code in range(128))
_LAST_CODE = 0x10FFFF


class Scanner(Record):
    position: int
    end: int
    zero: int  # the address that has the offset 0 in the source
    has_failed: bool


scanner = static(Scanner)


def start(text: Text) -> None:
    scanner.position = scanner.zero = text.start
    scanner.end, scanner.has_failed = memory.end_of(text), False


def give_up() -> None:
    scanner.has_failed, scanner.position = True, scanner.end


def ahead(count: int) -> int:
    position = scanner.position + count * WIDTH
    return load32(position) if position < scanner.end else END


@inline
def advance(count: int) -> None:
    scanner.position = min(scanner.position + count * WIDTH, scanner.end)


@inline
def offset() -> int:
    return (scanner.position - scanner.zero) >> 2


def _rest() -> Text:
    return memory.between(scanner.position, scanner.end)


def peek() -> int:
    """The next character that is neither blank nor in a comment."""
    code = load32(scanner.position)
    if scanner.position < scanner.end and code > ord(" ") and code != ord("/"):
        return code
    return _after_blanks()


def _after_blanks() -> int:
    while True:
        code = load32(scanner.position) if scanner.position < scanner.end else END
        if code in b" \t\r\n":
            scanner.position += WIDTH
        elif code != ord("/"):
            return code
        elif ahead(1) == ord("/"):
            while not ahead(0) in (END, ord("\r"), ord("\n")):  # noqa: E713
                scanner.position += WIDTH
        elif ahead(1) == ord("*"):
            advance(2)
            size = objects.search(_rest(), spelt("*/"))
            if size < 0:
                give_up()
            advance((size >> 2) + 2)
        else:
            return code


def takes(code: int) -> bool:
    is_there = peek() == code
    advance(is_there)
    return is_there


def expect(code: int) -> None:
    if not takes(code):
        give_up()


@inline
def is_symbol(code: int) -> bool:
    return below(code, 128) and load8(address_of(_SYMBOLS) + code) != 0


def has_word(word: Text, skipped: int) -> bool:
    """Whether it stands so many characters ahead."""
    if not objects.begins(memory.after(_rest(), skipped * WIDTH), word):
        return False
    return not is_symbol(ahead(skipped + (word.size >> 2)))


def _takes_word(word: Text) -> bool:
    is_there = peek() == load32(word.start) and has_word(word, 0)
    advance(word.size >> 2 if is_there else 0)
    return is_there


@inline
def takes_word(word: Known[str]) -> bool:
    return _takes_word(spelt(word))


def symbols(start: int) -> int:
    """The string from `start` to the end of the word that is next."""
    position = scanner.position
    while position < scanner.end and is_symbol(load32(position)):
        position += WIDTH
    scanner.position = position
    return objects.copy_of(memory.between(start, position))


def name() -> int:
    start = scanner.position
    if ahead(0) == frames.COLON:
        advance(2)
    else:
        while ahead(0) == frames.CARET:
            advance(1)
    return symbols(start)


def native() -> int:
    start, size = scanner.position, objects.search(_rest(), spelt(">"))
    scanner.position = scanner.end if size < 0 else start + size + WIDTH
    return objects.copy_of(memory.between(start, scanner.position))


def is_at_number() -> bool:
    if ahead(0) in b"+-":
        return numbers.is_digit(ahead(1)) or has_word(spelt("infinity"), 1)
    return numbers.is_digit(ahead(0))


def number() -> int:
    is_negative, signs = ahead(0) == ord("-"), int(ahead(0) in b"+-")
    if ahead(signs) == ord("0") and ahead(signs + 1) == ord("x"):
        advance(signs + 2)
        size = _hexadecimal(1 << 30)
        if not is_negative:
            return numbers.unsigned(size)
        if size < 0:  # below what 64 bits hold
            give_up()
        return numbers.signed(-size)
    scanner.position, value = numbers.scan(scanner.position, scanner.end)
    return numbers.quantize(value)


def _hexadecimal(most: int) -> int:
    size, count = 0, 0
    while count < most:
        code = ahead(0)
        if numbers.is_digit(code):
            size = size << 4 | code - ord("0")
        elif ord("a") <= code | 32 <= ord("f"):
            size = size << 4 | (code | 32) - ord("a") + 10
        else:
            break
        count += 1
        advance(1)
    if not count:
        give_up()
    return size


def string() -> int:
    quote = ahead(0)
    advance(1)
    room = _closing(quote) - scanner.position
    result = objects.blank(0, room)
    target, end = String(result).start, scanner.position + room
    while scanner.position < end:
        code = ahead(0)
        advance(1 + (code == quote))
        store32(target, _escaped() if code == _BACKSLASH and quote == _QUOTE else code)
        target += WIDTH
    string = String(result)
    string.size, string.used = target - string.start, string.limit
    if ahead(0) != quote:
        give_up()
    advance(1)
    return result


def _closing(quote: int) -> int:
    position = scanner.position
    while position < scanner.end:
        code = load32(position)
        if quote == _QUOTE:
            is_pair = code == _BACKSLASH
        else:
            is_pair = code == _APOSTROPHE and load32(position + WIDTH) == _APOSTROPHE
        if is_pair and position + WIDTH < scanner.end:
            position += WIDTH
        elif code == quote:
            break
        position += WIDTH
    return position


def _escaped() -> int:
    """After a backslash."""
    code, letter = 0, ahead(0)
    if numbers.is_digit(letter):
        for _ in range(20):
            if numbers.is_digit(ahead(0)):
                code = min(code * 10 + ahead(0) - ord("0"), _LAST_CODE + 1)
                advance(1)
        code = _LAST_CODE + 1 if numbers.is_digit(ahead(0)) else code
    elif letter in b"xuU":
        advance(1)
        code = _hexadecimal(2 if letter == ord("x") else 4 if letter == ord("u") else 8)
    else:
        advance(1)
        code = _LAST_CODE + 1
        for escape in _ESCAPES:
            code = escape[1] if letter == escape[0] else code
    if code > _LAST_CODE:
        give_up()
    return code


def constant() -> int:
    """The value of `true`, `false` or `void`; 0 if none is next."""
    if takes_word("true"):
        return objects.boolean(True)
    if takes_word("false"):
        return objects.boolean(False)
    return objects.empty() if takes_word("void") else 0
