"""The string functions for Python programs: those of `text`, behind checks of their arguments."""

from scriptlangs.pika_strings.arguments import (
    bound,
    callback,
    checked,
    count,
    number,
    numeral,
    optional,
    queue,
    string,
    whole,
)
from scriptlangs.pika_strings.text import literals, numerals, strings, wildcards

char = checked(strings.char, number)
ordinal = checked(strings.ordinal, string)
precision = checked(numerals.precision, numeral, count)
radix = checked(numerals.radix, whole, count, count)
escape = checked(literals.escape, string)
unescape = checked(literals.unescape, string)

length = checked(strings.length, string)
chop = checked(strings.chop, string, count)
right = checked(strings.right, string, count)
repeat = checked(strings.repeat, string, count)
reverse = checked(strings.reverse, string)
lower = checked(strings.lower, string)
upper = checked(strings.upper, string)
trim = checked(strings.trim, string, optional(string), optional(string))
tokenize = checked(strings.tokenize, string, callback(), string)

find = checked(strings.find, string, string)
rfind = checked(strings.rfind, string, string)
span = checked(strings.span, string, string)
rspan = checked(strings.rspan, string, string)
search = checked(strings.search, string, string)
rsearch = checked(strings.rsearch, string, string)
mismatch = checked(strings.mismatch, string, string)
wildmatch = checked(wildcards.wildmatch, string, string)
wildfind = checked(wildcards.wildfind, string, string, bound, bound, optional(queue))

# `replace` knows the plain forms of these, and then needs no copies of the text.
_finder = callback(bound, [(search, strings.search), (find, strings.find), (span, strings.span)])
replace = checked(
    strings.replace,
    *(string, string, string),
    *(optional(_finder), optional(count), optional(callback(string))),
)
