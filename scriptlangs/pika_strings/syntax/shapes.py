"""The shapes of statements, so that the parser reads one of each in place of thousands.

A text's *words* are its names, literals and comments. A statement's *skeleton* is what is left with
a mark for each word. The parser is given a sample of a skeleton, and only if it reads each word of
that as one token is the skeleton a shape. So nothing here decides what is PikaScript.
"""

import re
from itertools import accumulate
from operator import itemgetter
from string import ascii_letters, digits

from scriptlangs.core.syntax.analysis import compiling
from scriptlangs.core.syntax.nodes import Node, walk
from scriptlangs.core.syntax.report import CompileError
from scriptlangs.pika_strings.syntax import nodes
from scriptlangs.pika_strings.syntax.lexer import CONSTANTS, KEYWORDS, Lexer, number_value
from scriptlangs.pika_strings.syntax.parser import parse
from scriptlangs.pika_strings.syntax.verbatim import verbatim
from scriptlangs.pika_strings.text import literals
from scriptlangs.pika_strings.text.values import Value

NAME, NUMBER, STRING, MEMBER, COMMENT, _STRAY = MARKS = "\1\2\3\4\5\6"

_SAMPLES = {NAME: "a", NUMBER: "0", STRING: "''", MEMBER: ".a", COMMENT: "/**/", _STRAY: "?"}
_STARTS = {NAME: ascii_letters + "_", NUMBER: digits, STRING: "'\"", MEMBER: ".", COMMENT: "/"}
_MARK_OF = str.maketrans(
    dict.fromkeys(MARKS, _STRAY) | {first: mark for mark in _STARTS for first in _STARTS[mark]}
)
# These stay in the skeleton, as does a name that is called: the checker has things to say of them.
_RESERVED = [*KEYWORDS, *CONSTANTS, "infinity", "break", "continue", "return"]
_UNRESERVED = rf"(?!(?:{'|'.join(word[1:] for word in _RESERVED)})\b)"  # after the first letter
# The first character is matched on its own, which lets the search pass quickly over all others.
_split = re.compile(
    rf"""([\w'"/.{MARKS}](?:
      (?<=[A-Za-z_]) (?<![\w$.].) {_UNRESERVED} \w*+ (?:\.\w++)*+ (?![$(])
    | (?<=\d) (?<![\w$.].) (?>(?<=0)x[0-9A-Fa-f]+|(?:(?<=0)|\d*)(?:\.\d+)?(?:[eE][+-]?\d+)?)
        (?![\w$])
    | (?<=') [^']*+ (?:''[^']*+)*+ '?
    | (?<=") (?:[^"\\]++|\\.?)*+ "?
    | (?<=\]\.) \w++ (?:\.\w++)*+ (?!\$)
    | (?<=/) (?:/[^\r\n]*+|\*.*?(?:\*/|\Z))
    | (?<=[{MARKS}])
    ))""",
    re.VERBOSE | re.ASCII | re.DOTALL,
).split
_first = itemgetter(0)
_SINGULAR = (nodes.Function, nodes.Lambda, nodes.For)


def take_apart(text: str) -> tuple[list[str], list[str], str]:
    """The skeletons between the text's semicolons, its words, and their marks.

    There are none for a text that ends inside a string or a comment.
    """
    parts = _split(text + "\n")
    if not parts[-1]:
        return [], [], ""
    words = parts[1::2]
    parts[1::2] = marks = "".join(map(_first, words)).translate(_MARK_OF)
    return "".join(parts).split(";"), words, marks


def word_offsets(text: str) -> list[int]:
    """Where each word starts and ends, in turn."""
    return list(accumulate(map(len, _split(text))))


def values_of(words: list[str], marks: str) -> list[Value]:
    """What the words stand for. Raises `RunError` for a bad string."""
    return [
        word
        if mark == NAME
        else (int(word) if len(word) < 10 and word.isdigit() else number_value(word))
        if mark == NUMBER
        else (literals.decode(word[0], word[1:-1]) if "''" in word or "\\" in word else word[1:-1])
        if mark == STRING
        else word[1:]
        for word, mark in zip(words, marks)  # noqa: B905 - a keyword would slow the call
    ]


def with_minus(value: Value) -> Value:
    """The value that a number has when a minus sign is part of it."""
    return "-" + value.removeprefix("+") if isinstance(value, str) else -value


class Sample:
    """A skeleton with stand-ins for its words."""

    def __init__(self, skeleton: str) -> None:
        parts = re.split(f"([{MARKS}])", skeleton)
        self.marks = parts[1::2]
        parts[1::2] = [_SAMPLES[mark] for mark in self.marks]
        self.source = verbatim("".join(parts))
        self.offsets = list(accumulate(map(len, parts)))

    def statement(self) -> Node | None:
        """The tree, with a blank for each word; None if the skeleton is no shape."""
        try:
            with compiling(self.source) as report:
                script = parse(Lexer(report, "text"))
        except CompileError:
            return None
        blanks = {self.offsets[2 * index + 1]: index for index in range(len(self.marks))}
        for span in report.comments:
            blanks.pop(span[1], None)
        for node in walk(script):
            if isinstance(node, _SINGULAR):
                return None
            if isinstance(node, nodes.Name | nodes.Literal) and node.span[1] in blanks:
                index = blanks[node.span[1]]
                before = self.source.text[node.at : self.offsets[2 * index]]
                if _make_blank(node, index, self.marks[index], before):
                    del blanks[node.span[1]]
        return script.items[0] if self.marks and script.items and not blanks else None


def _make_blank(node: nodes.Name | nodes.Literal, index: int, mark: str, before: str) -> bool:
    """Unless its token has more `before` the word than a sign or a frame's prefix."""
    if isinstance(node, nodes.Name):
        if mark != NAME or before.strip(":^"):
            return False
        node.__class__, node.identifier = nodes.BlankName, before
    elif mark != NAME and (not before or (mark == NUMBER and before in ("+", "-"))):
        node.__class__ = nodes.Blank
    else:
        return False
    node.__dict__.update(index=index, is_text=mark != NUMBER, is_negated=before == "-")
    return True
