"""Substitution over a block of lines with PCRE2's JIT, giving the matches of each line alone.

A block is valid UTF-8, ends in a newline and holds no NUL. Where a pattern can take a newline, a
NUL is put after each line as a fence that no match crosses. Sets are written out from what `re`
says of the characters met so far, so PCRE2's own Unicode tables never count.
"""

import re
from collections.abc import Sequence
from typing import Any, Literal

import pcre2

from scriptlangs.core.encodings import encode
from scriptlangs.gsc.regex.charsets import ASCII, EVERYTHING, members, write_ranges, write_set
from scriptlangs.gsc.regex.cost import TRIAL_LENGTH, TRIAL_LIMIT, UNLIMITED
from scriptlangs.gsc.regex.nodes import Anchor, Characters, Repeat, Term, characters_in, flatten
from scriptlangs.gsc.regex.pattern import Pattern
from scriptlangs.gsc.regex.writing import write

# What is replaced: every match, the first of each line, or the whole of each line that has one.
# "line end" replaces from the first match on, and knows no groups.
Scope = Literal["every match", "first match", "line", "line end"]
# Text to put in, or a group's number: 0 is the match, and `REPLACED` is all that is replaced.
Template = Sequence[str | int]
REPLACED = -1
# Put in a template to split the result at. A block that holds it is unsuitable.
CUT_MARK = "\1"
CUT = CUT_MARK.encode()

_ASCII = ASCII.encode()
_WORD = Characters(0, r"\w", 0, None)
_PAGE_SIZE = 128
_MAX_PAGES = 400


class UnsuitableError(Exception):
    """This block has to go line by line."""


class Substitution:
    """Used by one run at a time. Several patterns make sense only for the scope "line end"."""

    def __init__(
        self, patterns: Sequence[Pattern], scope: Scope, template: Template, extract: bool = False
    ) -> None:
        """`extract` drops all but the replacements, and adds one more whose groups are empty.

        It is only for a pattern that cannot be empty or take a newline.
        """
        self._extract = extract
        self._cuts = CUT_MARK in template
        self._patterns = patterns
        self._scope = scope
        self._takers = {each for pattern in patterns for each in pattern.newline_takers}
        self._sets = characters_in(*(pattern.tree for pattern in patterns))
        if any(pattern.anchors & {"boundary", "no boundary"} for pattern in patterns):
            self._sets.append(_WORD)
        self._can_be_empty = any(pattern.can_be_empty for pattern in patterns)
        self._reads_bytes = all(map(_can_read_bytes, patterns))
        self._template = self._write_template(template)
        self._pages: set[int] = set()
        self._unknown = re.compile("(?s:.)")
        self._for_ascii = self._for_pages = self._compile("")

    def apply(self, block: bytes) -> bytes:
        """Raises `UnsuitableError`."""
        if self._cuts and CUT in block:
            raise UnsuitableError
        engine = self._for_ascii
        if not (self._reads_bytes or block.isascii()):
            self._learn(block.translate(None, _ASCII).decode())
            engine = self._for_pages
        if engine is None or not all(_can_backtrack(each, block) for each in self._patterns):
            raise UnsuitableError
        try:
            if not self._takers:
                return bytes(engine.sub(self._template, block))
            fenced = block.replace(b"\n", b"\n\0")
            return bytes(engine.sub(self._template, fenced).replace(b"\0", b""))
        except pcre2.LibraryError:  # too many steps, or too deep for the JIT's stack
            raise UnsuitableError from None

    def _learn(self, text: str) -> None:
        if len(self._pages) > _MAX_PAGES or not self._unknown.search(text):
            return
        self._pages.update(ord(each) // _PAGE_SIZE for each in set(text))
        self._for_pages = None
        if len(self._pages) <= _MAX_PAGES:
            starts = [page * _PAGE_SIZE for page in sorted(self._pages)]
            known = "".join(chr(start + step) for start in starts for step in range(_PAGE_SIZE))
            self._unknown = re.compile(f"[^{write_ranges(known)}]")
            self._for_pages = self._compile(known)

    def _compile(self, beyond_ascii: str) -> Any:
        """An engine for text made of ASCII and these characters; None if PCRE2 refuses."""
        known = ASCII[1:] + beyond_ascii
        distinct = {each.source: each for each in self._sets}
        found = {source: members(each, known) for source, each in distinct.items()}
        needs_utf8 = not "".join(found.values()).isascii() or (beyond_ascii and self._can_be_empty)

        def write_term(term: Characters) -> str:
            chosen = found[term.source]
            chosen = chosen if term in self._takers else chosen.replace("\n", "")
            if len(chosen) > len(known) / 2 if needs_utf8 else term.beyond_ascii == EVERYTHING:
                return f"[^\\x00{write_ranges(''.join(sorted(set(known) - set(chosen))))}]"
            return write_set(chosen)

        anchors = {
            "start": r"(?<![^\x00])" if self._takers else "(?m:^)",
            "end": r"(?=\n)",
            "very end": r"(?=\x00)",
            "boundary": r"\b",
            "no boundary": r"\B",
        }
        if not found.get(_WORD.source, "").isascii():
            word = write_term(_WORD)
            anchors["boundary"] = f"(?:(?<!{word})(?={word})|(?<={word})(?!{word}))"
            anchors["no boundary"] = f"(?:(?<={word})(?={word})|(?<!{word})(?!{word}))"
        capture = self._scope != "line end"
        core = "|".join(write(each.tree, write_term, anchors, capture) for each in self._patterns)
        before = ""
        if self._extract:
            tree = self._patterns[0].tree
            before = _up_to_match(tree, write(tree, write_term, anchors, capture=False))
        options = "(*LF)(*UTF)" if needs_utf8 else "(*LF)"
        if any(each.safe_length < TRIAL_LENGTH for each in self._patterns):
            options += TRIAL_LIMIT
        try:
            return pcre2.compile((options + self._frame(core, anchors["start"], before)).encode())
        except pcre2.LibraryError:  # too large, or no JIT on this machine
            return None

    def _frame(self, core: str, start: str, before: str) -> str:
        """Group 1 is the match, the pattern's own follow, and the last is the line's rest."""
        inside, end = (r"[^\x00]", r"\x00") if self._takers else (".", r"\n")
        if self._can_be_empty:
            core = (r"(?<!\n)" if self._takers else "") + rf"(?!\z)(?:{core})"
        if self._extract:
            rest = ".*+" if self._scope == "first match" else ""
            return f"{before}({core}){rest}|(?s:.++)"
        match self._scope:
            case "every match":
                return f"({core})"
            case "first match":
                return f"({core})({inside}*+{end})"
            case "line":
                return f"{start}{inside}*?({core}){inside}*+{end}"
        return f"(?:{core}){inside}*+{end}"

    def _write_template(self, template: Template) -> bytes:
        parts = [
            part.replace("\\", "\\\\").replace("$", "$$")
            if isinstance(part, str)
            else f"${{{part + 1}}}"
            for part in template
        ]
        if self._scope == "first match" and not self._extract:
            parts.append(f"${{{self._patterns[0].groups + 2}}}")
        return encode("".join(parts))


def _up_to_match(tree: Term, written: str) -> str:
    """A pattern for the text before the next match."""
    first = next((term for term in flatten(tree) if not isinstance(term, Anchor)), None)
    if not (isinstance(first, Characters) and first.literal and first.literal.isascii()):
        return "(?s:.*?)"
    # Twice as fast: go from one occurrence of the first character to the next.
    return f"[^{first.source}]*+(?:(?!{written}){first.source}[^{first.source}]*+)*+"


def _can_read_bytes(pattern: Pattern) -> bool:
    """Whether matching byte by byte is right for any text.

    It is for sets of ASCII, and for a run such as `[^,]+` that is sure to end between characters.
    """
    if pattern.can_be_empty or pattern.anchors & {"boundary", "no boundary"}:
        return False
    terms = flatten(pattern.tree)
    for term, following in zip(terms, [*terms[1:], None], strict=True):
        match term:
            case Repeat(_, Characters() as run, 0 | 1, None) if run.beyond_ascii == EVERYTHING:
                ends_well = isinstance(following, Characters) or (
                    isinstance(following, Anchor) and following.place == "end"
                )
                if not (ends_well or (following is None and not term.lazy)):
                    return False
            case _ if any(
                each.beyond_ascii or "(?i:" in each.source for each in characters_in(term)
            ):
                return False
    return True


def _can_backtrack(pattern: Pattern, block: bytes) -> bool:
    if pattern.needs_automaton or pattern.safe_length == UNLIMITED:
        return not pattern.needs_automaton
    start, size = 0, len(block)
    while start < size:
        start = block.rfind(b"\n", start, start + TRIAL_LENGTH) + 1
        if not start:
            return not pattern.has_run(block.decode(), TRIAL_LENGTH)
    return True
