"""Formats PikaScript, apart from the functions whose text the script can see."""

from typing import NamedTuple

from scriptlangs.core.formatting.checking import reformat
from scriptlangs.core.formatting.layout import Comment, Reading
from scriptlangs.core.run.driver import Driver
from scriptlangs.core.syntax.analysis import compiling
from scriptlangs.core.syntax.lexing import Token, made_up
from scriptlangs.core.syntax.nodes import walk
from scriptlangs.core.syntax.report import Report
from scriptlangs.core.syntax.source import Source, Span
from scriptlangs.pika_strings.arranging import STYLE, VERBATIM, arrange
from scriptlangs.pika_strings.exposure import Exposure, find_exposure
from scriptlangs.pika_strings.syntax import nodes
from scriptlangs.pika_strings.syntax.lexer import Lexer
from scriptlangs.pika_strings.syntax.parser import parse

_Code = nodes.Function | nodes.Lambda


class _Survey(NamedTuple):
    """`kept` has the functions to leave alone, by their number in the order of the text."""

    kept: dict[int, _Code]
    remarks: list[tuple[int, str]]
    uses_tabs: bool


def format_script(source: Source, driver: Driver) -> str:
    return _format(source, _survey(source))


def explain_what_is_kept(source: Source) -> list[tuple[int, str]]:
    """Offsets and remarks. There are none if what was left alone is tidy as it is."""
    survey = _survey(source)
    if survey.kept and _format(source, survey) != _format(source, survey._replace(kept={})):
        return survey.remarks
    return []


def _survey(source: Source) -> _Survey:
    with compiling(source) as report:
        lexer = Lexer(report)
        script = parse(lexer)
        report.raise_errors()
        codes = _codes(script)
        exposure = find_exposure(script) if codes else Exposure({}, set(), None)
    kept, remarks, end_of_kept, end_of_all = {}, [], 0, 0
    for number, code in enumerate(codes):
        reason = _reason_to_keep(source, code, exposure, is_outermost=code.at >= end_of_all)
        end_of_all = max(end_of_all, code.end)
        if reason and code.at >= end_of_kept:
            kept[number], end_of_kept = code, code.end
            name = code.name if " " in code.name else f"'{code.name}'"
            remarks.append((code.at, f"{name} is left as it is, since {reason}"))
    if cause := exposure.cause:
        remarks = [(cause[0], f"all functions are left as they are, since the script {cause[1]}")]
    tokens, comments = _pieces(lexer, [(code.start, code.end) for code in kept.values()])
    return _Survey(kept, remarks, _uses_tabs(source.text, tokens, comments))


def _reason_to_keep(source: Source, code: _Code, exposure: Exposure, is_outermost: bool) -> str:
    if exposure.cause:
        return exposure.cause[1]
    if code in exposure.seen:
        return f"line {source.locate(exposure.seen[code]).line} may use its text"
    if is_outermost and code not in exposure.called:
        return "only another script can use it, and that may see its text"
    return ""


def _format(source: Source, survey: _Survey) -> str:
    def read(report: Report) -> Reading[nodes.Script]:
        lexer = Lexer(report)
        script = parse(lexer)
        report.raise_errors()
        codes = _codes(script)
        spans = [(code.start, code.end) for n, code in enumerate(codes) if n in survey.kept]
        tokens, comments = _pieces(lexer, spans)
        is_tall = report.source.has_break
        remarks = [Comment(*span, survey.uses_tabs and is_tall(*span)) for span in comments]
        return Reading(script, tokens, remarks)

    text = reformat(source, read, arrange, STYLE._replace(uses_tabs=survey.uses_tabs))
    # A lambda's text takes in the blanks after it, so it would take in a new last line end too.
    lambdas = [code for code in survey.kept.values() if isinstance(code, nodes.Lambda)]
    if any(code.end == len(source.text) for code in lambdas) and not source.text.endswith("\n"):
        return text.removesuffix("\n")
    return text


def _codes(script: nodes.Script) -> list[_Code]:
    return [node for node in walk(script) if isinstance(node, _Code)]


def _pieces(lexer: Lexer, kept: list[Span]) -> tuple[list[Token], list[Span]]:
    """The tokens and the comments, with one token for each span that is `kept`."""
    text = lexer.source.text
    last = len(text.removesuffix("\n"))
    pieces = [(start, False, min(end, last), VERBATIM) for start, end in kept]
    pieces += [(start, True, end, "") for start, end in set(lexer.report.comments)]
    for token in lexer.history:
        if token.type == "MEMBER":  # blanks and comments may follow its dot
            pieces.append((token.lexpos, True, token.lexpos + 1, "."))
            pieces.append((token.end - len(token.value), True, token.end, "MEMBER"))
        else:
            pieces.append((token.lexpos, True, token.end, token.type))
    tokens, comments, done = [], [], 0
    for start, _, end, kind in sorted(pieces):
        if done <= start < end:
            done = end
            if kind:
                tokens.append(made_up(kind, None, start))
                tokens[-1].end = end
            else:
                comments.append((start, end))
    return tokens, comments


def _uses_tabs(text: str, tokens: list[Token], comments: list[Span]) -> bool:
    """Whether more lines are indented with tabs than with spaces. Lines of strings do not count."""
    pieces = sorted([*((token.lexpos, token.end) for token in tokens), *comments])
    of_comments, votes, previous_end = set(comments), 0, 0
    for start, end in pieces:
        _, has_break, indent = text[previous_end:start].rpartition("\n")
        if has_break and indent.startswith("\t"):
            votes += 1
        elif has_break and (start, end) not in of_comments:
            votes -= indent.startswith(" " * STYLE.indent)
        previous_end = end
    return votes > 0
