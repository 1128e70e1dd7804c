"""Seeded random layouts of a script, in any language that has a formatter."""

import re
from contextlib import suppress
from unittest import mock

from scriptlangs.core.formatting import checking
from scriptlangs.core.syntax.nodes import dump
from scriptlangs.core.syntax.report import CompileError
from scriptlangs.core.syntax.source import Source

SPACES = [" ", " ", "  ", "\t", "       "]
BREAKS = ["\n", "\n", " \n", "\n\n", "\n\t\n\n"]


def pieces(driver, source):
    """The spans of the tokens and comments, between which the formatter may change blanks."""
    with mock.patch.object(checking, "render", wraps=checking.render) as render:
        driver.format(source)
    layout, comments, _ = render.call_args_list[0].args
    words = [(word.start, word.end) for word in layout.words if word.text]
    return layout.text, sorted(words + [comment[:2] for comment in comments])


def respace(text, spans, new_gap):
    parts, place = [], 0
    for start, end in spans:
        parts += [new_gap(text[place:start]) if place else text[:start], text[start:end]]
        place = end
    return "".join(parts) + text[place:]


def with_random_indents(text, spans, random):
    def new_gap(gap):
        if "\n" in gap:
            return re.sub(r"[^\n]", "", gap) + random.choice(["", *SPACES])
        return gap and random.choice(SPACES)

    return respace(text, spans, new_gap)


def with_random_breaks(text, spans, random):
    """Some languages mind these, so the result may be another script, or none."""
    joining, breaking = random.choice([(1, 0), (0.5, 0), (0.5, 0.02), (0, 0.02), (0.2, 0.3)])

    def new_gap(gap):
        breaks = random.random() >= joining if "\n" in gap else random.random() < breaking
        if breaks:
            return random.choice(BREAKS) + random.choice(["", *SPACES])
        return gap and random.choice(SPACES)

    return respace(text, spans, new_gap)


def meaning(driver, source):
    """By the front end alone: the tree, the comments' words, the errors, and all but blanks."""
    characters = "".join(Source(source.content).text.split())
    analysis = driver.analyse(Source(source.content, source.filename))
    comments = [analysis.source.spelling(*span).split() for span in analysis.comments]
    errors = sum(each.severity == "error" for each in analysis.diagnostics)
    return dump(analysis.tree), comments, errors, characters


def formatted_or_none(driver, source):
    with suppress(CompileError):
        return driver.format(source)
    return None
