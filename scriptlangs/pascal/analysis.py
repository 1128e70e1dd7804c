"""Pascal's front end, and the choice of a dialect for a program that is given none."""

import re
from collections.abc import Callable, Sequence
from functools import partial

from scriptlangs.core.run.policy import Policy
from scriptlangs.core.syntax.analysis import Analysis
from scriptlangs.core.syntax.report import Report
from scriptlangs.core.syntax.source import Source
from scriptlangs.pascal.checker import check
from scriptlangs.pascal.checker.context import Context
from scriptlangs.pascal.dialect import IRIE, Dialect
from scriptlangs.pascal.model.tree import Program
from scriptlangs.pascal.syntax import nodes
from scriptlangs.pascal.syntax.lexer import Lexer
from scriptlangs.pascal.syntax.parser import parse

Result = Analysis[nodes.Script, Program]

_TURBO_EXTENSIONS = (".pp", ".lpr", ".dpr")
_BLANK = r"(?:\s|//.*|\{[^}]*\}|\(\*(?s:.*?)\*\))*+"
_STARTS_AS_TURBO = rf"(?i){_BLANK}(?:program\b[^;]*;{_BLANK})?(?:uses|unit)\s"
# Beyond so many characters, reading a program twice would be felt.
_LARGE = 15_000
_ONLY_IN_TURBO = (
    "longint", "smallint", "int64", "cardinal", "longword", "qword", "ansistring", "shortstring",
    "extended", "pointer", "setlength", "fillchar", "high", "low", "assigned", "getmem",
)  # fmt: skip


def analyse(
    source: Source,
    dialect: Dialect = IRIE,
    policy: Policy | None = None,
    unit_path: Sequence[str] = (),
    may_choose: bool = False,
    prepare: Callable[[Context], object] = id,
    was_turbo: bool | None = None,
) -> Result:
    """`policy` governs the files that the program includes and uses.

    If it `may_choose`, a program that is no valid Irie is taken as Turbo where that is likelier.
    `prepare` gets the checker's context before each attempt. `was_turbo` is the choice for an
    earlier state of the text, which is kept unless the text plainly asks for Turbo.
    """
    attempt = partial(_analyse, policy=policy or Policy(), unit_path=unit_path, prepare=prepare)
    turbo, lowered = dialect.named("turbo"), source.text.lower()
    if may_choose and (
        was_turbo
        or source.filename.lower().endswith(_TURBO_EXTENSIONS)
        or (("uses" in lowered or "unit" in lowered) and re.match(_STARTS_AS_TURBO, source.text))
    ):
        return _named(attempt(source, turbo))
    second = None
    if may_choose and was_turbo is None and (word := _sign_of_turbo(lowered)):
        second = attempt(source.anew(), turbo)
        meanings = [each for each in second.symbols if each.name.lower() == word]
        if second.is_sound and meanings and all(each.definition is None for each in meanings):
            return _named(second)
    first = attempt(source, dialect)
    if first.is_sound or dialect.iso or dialect.turbo or first.tree is None:
        return first
    if re.search(r"\bpacked\s+file\s+of\s", lowered):
        first = min(
            first, attempt(source.anew(), dialect._replace(char_files_are_text=True)), key=_faults
        )
    if first.is_sound or not may_choose:
        return first
    is_plain = re.search(r"\{\$mode\b|(?m:^\s*uses\s)", lowered) or _asks_for_turbo(first)
    if was_turbo is False and not is_plain:
        return first
    second = second or attempt(source.anew(), turbo)
    return (
        _named(second) if second.is_sound or is_plain or _faults(second) < _faults(first) else first
    )


def _sign_of_turbo(lowered: str) -> str | None:
    """A built-in that Irie lacks, and that a large program seems to use."""
    if len(lowered) < _LARGE or re.search(r"[{*]\$i(?![+-]|ochecks)", lowered):
        return None  # with conditions or includes, the two dialects may not see the same text
    for word in _ONLY_IN_TURBO:
        declared = rf"{word}(?:\s*[=,:]|(?<=procedure {word})|(?<=function {word}))"
        if re.search(rf"{word}(?<!\w{word})\s*[;()=]", lowered) and not re.search(
            declared, lowered
        ):
            return word
    return None


def _analyse(
    source: Source,
    dialect: Dialect,
    policy: Policy,
    unit_path: Sequence[str],
    prepare: Callable[[Context], object],
) -> Result:
    def check_with_units(script: nodes.Script, report: Report) -> Program:
        if not dialect.turbo:
            return check(script, report, prepare=prepare)
        from scriptlangs.pascal.syntax.unit_files import UnitFiles

        return check(
            script,
            report,
            UnitFiles(report, dialect, policy, script.switches, unit_path).load,
            prepare,
        )

    return Analysis(source, lambda report: parse(Lexer(report, dialect, policy)), check_with_units)


def _named(analysis: Result) -> Result:
    analysis.remark = "read as Turbo Pascal (--dialect turbo)"
    return analysis


def _faults(analysis: Result) -> int:
    return sum(each.severity == "error" for each in analysis.diagnostics)


def _asks_for_turbo(analysis: Result) -> bool:
    return any("--dialect turbo" in (each.hint or "") for each in analysis.diagnostics)
