"""Finds the statements that would fail if they ran, and the likely mistakes."""

import re
from itertools import pairwise

from scriptlangs.core.syntax.diagnostics import fix
from scriptlangs.core.syntax.report import MAX_ERRORS, Report
from scriptlangs.stril.commands import (
    BOOKMARKS,
    CONTROL,
    JUMP_POINTS,
    constant_number,
    find_fault,
    title,
)
from scriptlangs.stril.faults import Fault
from scriptlangs.stril.nodes import (
    Command,
    Comment,
    Malformed,
    Script,
    Statement,
    Text,
    Variable,
)
from scriptlangs.stril.symbols import index_symbols
from scriptlangs.stril.values import MAX_NUMBER, split_references

_INDENTED = re.compile(r"(\s+)[-+0-9a-z]([|<].*)?")
# The commands that steer a program, which makes them the usual answers to a failure.
_STEERING = "befhijopt"
# These are run for their result and seldom fail, so their skip is easy to forget.
_SELDOM_FAILING = "+an"
_SPLITTING = "cglm"


def check(script: Script, report: Report, *, strict: bool = True) -> Script:
    """A statement that cannot but fail is an error if `strict`, and otherwise a warning."""
    statements = script.statements
    report.symbols.defer(lambda symbols: index_symbols(statements, symbols))
    complain = report.error if strict else report.warning
    reached = find_reachable(statements)
    in_comment, faults = False, 0
    for statement in statements:
        if fault := find_fault(statement):
            if statement in reached or not is_prose(statement):
                message = f"{fault.kind} error in {title(statement.spelling[0])}: {fault.message}"
                faults += 1
                hint = _hint(fault, statement, report) if faults <= MAX_ERRORS else fault.hint
                complain(statement, message, hint)
        elif isinstance(statement, Comment) and statement in reached:
            indented = _INDENTED.fullmatch(statement.spelling)
            if indented and (indented[2] or not in_comment):
                report.warning(
                    (statement.at + len(indented[1]), statement.span[1]),
                    "an indented command is a comment, so it never runs",
                    "remove the white space before it",
                )
        elif isinstance(statement, Command) and statement in reached:
            _check_line_end(statement, report)
            _check_count(statement, report)
        in_comment = isinstance(statement, Comment) and not statement.ends_line
    for first, second in pairwise(statements):
        if first in reached and isinstance(first, Command) and isinstance(second, Command):
            _check_skip(first, second, report)
    _check_jumps(statements, reached, report)
    return script


def _hint(fault: Fault, statement: Statement, report: Report) -> str | None:
    """This parses several guesses, which is too slow for every line of a long text."""
    from scriptlangs.stril.hints import advise

    return advise(fault, report.source.text, statement.at)


def is_prose(statement: Statement) -> bool:
    """Whether the statement is words that only happen to start with a command's letter."""
    return isinstance(statement, Malformed) and statement.spelling[1:2] not in ("", "|", "<")


def find_reachable(statements: list[Statement]) -> set[Statement]:
    """The statements that can run. A jump leads only to where the program has been before."""
    reached: set[Statement] = set()
    indexes, lines = {0}, set[int]()
    line, starts_line = 0, True
    for index, statement in enumerate(statements):
        if index in indexes or (starts_line and line in lines):
            reached.add(statement)
            letter, number = " ", None
            if isinstance(statement, Command):
                letter, number = statement.letter, constant_number(statement)
            if letter == "h" and not find_fault(statement):
                counts = range(MAX_NUMBER + 1) if number is None else [number]
                lines.update(line + 1 + count for count in counts)
            elif letter in CONTROL:
                indexes |= {index + 1, index + 2}
            elif (letter, number) != ("e", 9) and not (letter == "j" and number in range(5)):
                indexes.add(index + 1)
        starts_line = statement.ends_line
        line += starts_line
    return reached


def _check_line_end(command: Command, report: Report) -> None:
    """A space that no one can see makes a value longer, and so changes how it compares."""
    visible = command.spelling.rstrip(" \t")
    if command.ends_line and command.letter in "acdglmqs" and visible != command.spelling:
        report.warning(
            (command.at + len(visible), command.span[1]),
            "the white space at the end of the line is part of the text",
            fix(r"remove it, or write a space as \w", ""),
        )


def _check_count(command: Command, report: Report) -> None:
    if re.fullmatch("[hy]<[0-9]", command.spelling):
        digit = command.spelling[2]
        message = f"{title(command.letter)} reads the digit {digit} as the number {ord(digit)}"
        report.warning(command, message, rf"the number {digit} is written \{digit}")


def _check_jumps(statements: list[Statement], reached: set[Statement], report: Report) -> None:
    """A jump point is set by running it, so it is no label for a jump from above."""
    commands = [each for each in statements if isinstance(each, Command)]
    first_at = {each.letter: each.at for each in reversed(commands) if each.letter in JUMP_POINTS}
    for command in commands:
        if command.letter == "j" and command in reached:
            point = str(constant_number(command))
            if first_at.get(point, 0) > command.at:
                report.warning(
                    command,
                    f"jump point {point} is not set yet, so this goes back to the start",
                    "a jump cannot go forward; 'h' (hurdle) skips lines",
                )


def _check_skip(control: Command, skipped: Command, report: Report) -> None:
    if control.letter in CONTROL and _is_unlikely_answer(control, skipped):
        report.warning(
            control,
            f"{title(control.letter)} skips the next statement, {_excerpt(skipped)}, "
            "whenever it succeeds",
            "to run that in any case, give it an empty statement to skip: add a comma",
        )


def _is_unlikely_answer(control: Command, skipped: Command) -> bool:
    """Whether `skipped` looks meant for every case, and not for the failure of `control`."""
    stored = _names(control.subject or control.argument)
    if skipped.letter in _STEERING:
        return skipped.letter == "j" and control.letter in "+a"
    if control.ends_line or skipped.letter in JUMP_POINTS + BOOKMARKS:
        return True
    if skipped.letter == "d" and _names(skipped.subject) == stored:
        return False  # a value to fall back on
    if control.letter in _SELDOM_FAILING or (
        control.letter in "qs" and isinstance(control.argument, Text)
    ):
        return True
    results = set("012") if control.letter in _SPLITTING else stored | {"3"}
    return bool(results & _names_read(skipped))


def _names(argument: Variable | Text | None) -> set[str]:
    return {argument.name} if isinstance(argument, Variable) else set()


def _names_read(command: Command) -> set[str]:
    if command.letter == "w" and isinstance(command.argument, Text):
        return {name.decode() for name in split_references(command.argument.value)[1::2]}
    return _names(command.argument) | _names(None if command.letter in "dnqs" else command.subject)


def _excerpt(statement: Statement) -> str:
    return f"'{statement.spelling[:30]}{'...' * (len(statement.spelling) > 30)}'"
