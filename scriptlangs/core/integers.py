"""Integer arithmetic and conversions that the languages share."""

INT32_MIN = -(2**31)
INT32_MAX = 2**31 - 1
UINT32_MAX = 2**32 - 1

# Python's own conversions may refuse as few as 640 digits, by a setting of the whole process.
_SAFE_DIGITS = 600
_SAFE_LIMIT = 10**_SAFE_DIGITS


def wrap32(number: int) -> int:
    """The signed 32-bit integer with the same low bits."""
    return ((number + 0x80000000) & 0xFFFFFFFF) - 0x80000000


def divide(dividend: int, divisor: int) -> int:
    """The quotient, truncated toward zero. Raises `ZeroDivisionError`."""
    quotient = dividend // divisor
    return quotient + 1 if quotient < 0 and quotient * divisor != dividend else quotient


def remainder(dividend: int, divisor: int) -> int:
    """The remainder of `divide`: it has the dividend's sign."""
    return dividend - divide(dividend, divisor) * divisor


def format_integer(number: int) -> str:
    """Decimal text, for an integer of any size."""
    if -_SAFE_LIMIT < number < _SAFE_LIMIT:
        return str(number)
    if number < 0:
        return "-" + format_integer(-number)
    low_digits = number.bit_length() * 3 // 20
    high, low = divmod(number, 10**low_digits)
    return format_integer(high) + format_integer(low).zfill(low_digits)


def parse_digits(digits: str) -> int:
    """The value of any number of decimal digits."""
    if len(digits) <= _SAFE_DIGITS:
        return int(digits)
    half = len(digits) // 2
    scale: int = 10**half
    return parse_digits(digits[:-half]) * scale + parse_digits(digits[-half:])


def parse_integer(text: str) -> int | None:
    """The value of ASCII digits with an optional sign and white space around; else None."""
    text = text.strip()
    digits = text[1:] if text[:1] in ("+", "-") else text
    if not (digits.isascii() and digits.isdigit()):
        return None
    return -parse_digits(digits) if text[0] == "-" else parse_digits(digits)
