"""Writes a tree as a pattern for Python's `re`."""

from scriptlangs.gsc.regex.nodes import Anchor, Characters, Choice, Group, Repeat, Sequence, Term

_ANCHORS = {
    "start": "^",
    "end": r"(?:(?=\n\Z)|\Z(?<!\n))",
    "very end": r"\Z",
    "line start": r"(?:\A|(?<=\n)(?!\Z))",
    "line end": r"(?:(?=\n)|\Z(?<!\n))",
    "boundary": r"\b",
    "no boundary": r"(?!\b)",  # before Python 3.14, \B fails on an empty text
}


def write(term: Term) -> str:
    match term:
        case Characters():
            return term.source
        case Anchor():
            return _ANCHORS[term.place]
        case Sequence():
            return "".join([write(each) for each in term.terms])
        case Choice():
            return f"(?:{'|'.join([write(each) for each in term.branches])})"
        case Group():
            return f"({write(term.body)})"
    assert isinstance(term, Repeat)
    body = f"(?:{write(term.body)})" if isinstance(term.body, Sequence) else write(term.body)
    return f"{body}{{{term.least},{'' if term.most is None else term.most}}}{'?' * term.lazy}"
