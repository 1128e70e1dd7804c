"""Warnings about what is valid and seldom meant."""

import re
from collections.abc import Callable
from itertools import pairwise

from scriptlangs.core.syntax.diagnostics import quote
from scriptlangs.core.syntax.nodes import walk
from scriptlangs.core.syntax.report import Report
from scriptlangs.gsc import tree
from scriptlangs.gsc.checker.values import is_operation, literal_text, parts_of
from scriptlangs.gsc.model.numbers import advice_on_number, parse_number
from scriptlangs.gsc.regex.charsets import members
from scriptlangs.gsc.regex.nodes import (
    Anchor,
    Characters,
    Repeat,
    Term,
    can_be_empty,
    characters_in,
    flatten,
)
from scriptlangs.gsc.regex.pattern import Pattern
from scriptlangs.gsc.syntax import nodes
from scriptlangs.gsc.tree import Expression, Kind


def on_pattern(report: Report, node: nodes.Regex, pattern: Pattern, record: str | None) -> None:
    """`record` is the kind of record that the pattern searches, or None for other text."""
    for found in re.finditer(r"\\[^<>]|(\\[<>])", node.pattern) if "\\" in node.pattern else ():
        if found[1]:
            message = f"{found[1]} matches the character {found[1][1]}"
            start = node.at + 1 + found.start()
            report.warning((start, start + 2), message, r"the edge of a word is \b")
    terms = [each for each in flatten(pattern.tree) if not _is_optional(each)]
    for term, following in zip(terms, [*terms[1:], None], strict=False):
        if problem := _dead_end(term, following, record):
            message, hint = problem
            report.warning(node.at, f"this pattern can never match: {message}", hint)
            return


def _is_optional(term: Term) -> bool:
    return can_be_empty(term) and not isinstance(term, Anchor)


def _is_only(term: Term | None, character: str) -> bool:
    if isinstance(term, Repeat):
        return _is_only(term.body, character)
    return isinstance(term, Characters) and term.literal == character


def _dead_end(term: Term, following: Term | None, record: str | None) -> tuple[str, str] | None:
    place = following.place if isinstance(following, Anchor) else None
    takes_more = following is not None and place is None
    if record and _is_only(term, "\r") and (place == "end" or _is_only(following, "\n")):
        return "a script sees CRLF as a plain newline", "to convert line ends, give --line-ends lf"
    if record == "line" and _is_only(term, "\n"):
        if takes_more:
            hint = "to match across lines, give --record file or --record paragraph"
            return "a line ends at its newline", hint
        if place == "end":
            return "$ stands before the newline", r"write $ or \n alone"
    if place == "start" and not isinstance(term, Anchor):
        return "^ stands only at the start", r"write \^ for the character, or (?m) for every line"
    is_end = isinstance(term, Anchor) and term.place == "end"
    if is_end and following and takes_more:  # noqa: SIM102
        if not any(members(each, "\n") for each in characters_in(following)):
            return "$ stands only at the end", r"write \$ for the character; it names no variable"
    return None


def on_comparison(report: Report, at: int, left: Expression, right: Expression) -> None:
    for line, other in ((left, right), (right, left)):
        literal = literal_text(other)
        if is_operation(line, "line_text") and literal is not None and "\n" not in literal:
            message = "@line ends in a newline, and this text has none"
            report.warning(at, message, "compare @line.text")


def on_new_line(report: Report, value: Expression) -> None:
    """For what is printed, or made the line."""
    for part, following in pairwise(parts_of(value)):
        if is_operation(part, "line_text") and not is_operation(following, "line_text"):
            after_line(report, following.at)
            return


def on_printed(report: Report, value: nodes.Expression) -> None:
    match value:
        case nodes.Binary(
            at, left, ">", nodes.Text(_, name) | nodes.Binary(_, _, "+", nodes.Text(_, name))
        ):
            if parse_number(name) is None and not isinstance(left, nodes.Text | nodes.Number):
                hint = "to write to a file: print VALUE to NAME"
                report.warning(at, "this '>' compares, so 0 or 1 is printed", hint)


def on_names_in_text(report: Report, value: Expression, is_variable: Callable[[str], bool]) -> None:
    """For `"hello $name"`. A text that stands beside the variable's value is only its label."""
    for part in parts_of(value):
        literal = literal_text(part) or ""
        if "$" not in literal and "#" not in literal:
            continue
        named = [sigil + word for sigil, word in re.findall(r"([$#])\{?(\w+)", literal)]
        if named := [name for name in named if is_variable(name)]:
            read = {each.variable.name for each in walk(value) if isinstance(each, tree.Read)}
            if named[0] not in read:
                hint = f'to put its value in, join with +, as in "..." + {named[0]}'
                report.warning(part.at, f"inside a string, {named[0]} is plain text", hint)


def on_dropped(report: Report, call: nodes.Call, result: Expression) -> None:
    """For a call that stands as a statement. `$read` and those of numbers may serve as checks."""
    if isinstance(result, tree.Apply) and call.name[0] == "$" and call.name != "$read":
        hint = f"{call.name} changes nothing; write set TARGET, {call.name}(...);"
        report.warning(call, "this result is never used", hint)


def on_text_as_condition(report: Report, text: nodes.Text) -> None:
    hint = "a pattern stands between slashes, as in /error/ line { ... }"
    report.warning(text, "this text is always true, so the block runs on every line", hint)


def on_replacement(report: Report, new: Expression) -> None:
    """For what `$replace` puts in the place of a pattern's match."""
    for part in new.parts if isinstance(new, tree.Join) else ():
        if re.search(r"\\[0-9]", literal_text(part) or ""):
            hint = "in a regex block, join $group(n) with other text"
            report.warning(
                part.at, "a group can be named only in a literal that stands alone", hint
            )


def after_line(report: Report, at: int) -> None:
    message = "this text comes after the newline of @line, and so on a line of its own"
    report.warning(at, message, "@line.text is the line without it: add @line.text, TEXT appends")


def on_number(report: Report, value: Expression) -> None:
    """For a value that has to be a number."""
    if not (isinstance(value, tree.Apply) and value.operation in ("to_number", "addend")):
        return
    (given,) = value.arguments
    if (literal := literal_text(given)) is not None and value.operation == "to_number":
        hint = advice_on_number(literal) or "a name with # holds a number, and one with $ a text"
        report.warning(given.at, f"{quote(literal)} is not a number", hint)
    elif isinstance(given, tree.Join) and all(literal_text(each) is None for each in given.parts):
        joins_text(report, given.at)


def on_sum(report: Report, at: int, left: Expression, right: Expression) -> None:
    fields = is_operation(left, "field") + is_operation(right, "field")
    if fields == 2:
        hint = 'to add them, convert each with #number(text); to join them, write a + "" + b'
        report.warning(at, "this '+' joins two fields; it does not add", hint)
    elif fields and (left.kind, right.kind) != (Kind.TEXT, Kind.TEXT):
        joins_text(report, at)


def joins_text(report: Report, at: int) -> None:
    hint = "to add, convert the text with #number(text), or use 'add'"
    report.warning(at, "this '+' joins text; it does not add", hint)
