"""The tree of a regular expression. `at` counts from the start of the pattern."""

from typing import Literal

from scriptlangs.core.syntax.nodes import Node, walk

Place = Literal["start", "end", "very end", "line start", "line end", "boundary", "no boundary"]


class Term(Node):
    pass


class Characters(Term):
    """Any one character that `source`, a pattern for Python's `re`, matches.

    `beyond_ascii` holds the kinds (see `charsets`) that it may have members of.
    """

    source: str
    beyond_ascii: int
    literal: str | None


class Anchor(Term):
    place: Place


class Sequence(Term):
    terms: list[Term]


class Choice(Term):
    branches: list[Term]


class Group(Term):
    number: int
    body: Term


class Repeat(Term):
    body: Term
    least: int
    most: int | None
    lazy: bool


def least_length(term: Term) -> int:
    """Of a match, in characters."""
    match term:
        case Sequence():
            return sum(map(least_length, term.terms))
        case Choice():
            return min(map(least_length, term.branches))
        case Group():
            return least_length(term.body)
        case Repeat():
            return term.least and term.least * least_length(term.body)
    return 0 if isinstance(term, Anchor) else 1


def can_be_empty(term: Term) -> bool:
    return not least_length(term)


def flatten(term: Term) -> list[Term]:
    """The terms that every match passes through, in order."""
    if isinstance(term, Group):
        return flatten(term.body)
    if isinstance(term, Sequence):
        return [inner for each in term.terms for inner in flatten(each)]
    return [term]


def essence(term: Term) -> Term:
    """A simpler one that matches in the same texts: repetitions at its ends are cut short."""
    if can_be_empty(term):
        return term
    terms = flatten(term)
    for side in (0, -1):
        while isinstance(outer := terms[side], Repeat) and not outer.least:
            del terms[side]
        if isinstance(outer, Repeat) and isinstance(outer.body, Characters):
            terms[side] = Repeat(outer.at, outer.body, outer.least, outer.least, False)
    return Sequence(term.at, terms)


def characters_in(*terms: Term) -> list[Characters]:
    return [each for each in walk(*terms) if isinstance(each, Characters)]


def expanded_size(term: Term) -> int:
    """The number of terms once every counted repetition is written out."""
    match term:
        case Sequence(_, terms) | Choice(_, terms):
            return 1 + sum(map(expanded_size, terms))
        case Group():
            return 1 + expanded_size(term.body)
        case Repeat():
            return 1 + (term.most or term.least + 1) * expanded_size(term.body)
    return 1
