"""Writes a tree as a pattern for a backtracking engine."""

from collections.abc import Callable, Mapping

from scriptlangs.gsc.regex.nodes import (
    Anchor,
    Characters,
    Choice,
    Group,
    Repeat,
    Sequence,
    Term,
    can_be_empty,
)

# For `re`, on one line.
ANCHORS = {
    "start": "^",
    "end": r"$(?<!\n)",
    "very end": r"\Z",
    "boundary": r"\b",
    "no boundary": r"\B",
}


def write(
    tree: Term,
    characters: Callable[[Characters], str],
    anchors: Mapping[str, str],
    capture: bool = True,
) -> str:
    """`characters` must give text that a repetition can follow."""

    def text(term: Term) -> str:
        match term:
            case Characters():
                return characters(term)
            case Anchor():
                return anchors[term.place]
            case Sequence():
                return "".join([text(each) for each in term.terms])
            case Choice():
                return f"(?:{'|'.join([text(each) for each in term.branches])})"
            case Group():
                return f"({'' if capture else '?:'}{text(term.body)})"
        assert isinstance(term, Repeat)
        body = f"(?:{text(term.body)})" if isinstance(term.body, Sequence) else text(term.body)
        lazy = "?" * term.lazy
        if term.least == 0 and (term.most or 0) > 1 and not can_be_empty(term.body):
            # The JIT of PCRE2 10.47 skips matches of `a?b[cd]{0,2}` unless it is spelt so.
            return f"(?:{body}{{1,{term.most}}}{lazy})?{lazy}"
        return f"{body}{{{term.least},{'' if term.most is None else term.most}}}{lazy}"

    return text(tree)
