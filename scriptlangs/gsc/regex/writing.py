"""Writes a tree as a pattern for a backtracking engine."""

from collections.abc import Callable, Mapping

from scriptlangs.gsc.regex.nodes import Anchor, Characters, Choice, Group, Repeat, Sequence, Term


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
        return f"{body}{{{term.least},{'' if term.most is None else term.most}}}{'?' * term.lazy}"

    return text(tree)
