"""Finds the one small change that evidently cures a syntax error, so that parsing can go on."""

from scriptlangs.core.syntax.legacy import END
from scriptlangs.core.syntax.lexing import Token
from scriptlangs.pascal.grammar.base import Rules
from scriptlangs.pascal.lexer import STANDARD_WORDS, marker

_CONFUSED = {"=": "BECOMES", "BECOMES": "="}
_FORGOTTEN = ("THEN", "DO")


def find_cure(parser: Rules, token: Token, expected: set[str]) -> list[Token] | None:
    """The tokens to read in place of the unexpected one, if the text then goes on well."""
    following = parser.lexer.peek_one()
    after = following.type if following else END
    cures = []
    if token.type in _CONFUSED:
        cures.append([marker(_CONFUSED[token.type], token)])
        cures[0][0].value, cures[0][0].lexpos = "=", token.lexpos
    elif token.type == "ELSE" and "WHILE" in expected:
        cures.append([])  # after a ';', so what follows can be checked as the next statement
    else:
        position = parser.report.source.locate(token.lexpos)
        starts_line = not position.text[: position.column - 1].strip()
        starts_afresh = starts_line or after == "BECOMES" or token.type.lower() in STANDARD_WORDS
        for kind in (*_FORGOTTEN, ";") if starts_afresh else _FORGOTTEN:
            cures.append([marker(kind, parser.last_token or token), token])
    return next((each for each in cures if _goes_on(parser, [t.type for t in each], after)), None)


def _goes_on(parser: Rules, kinds: list[str], after: str) -> bool:
    """Whether the parser, as it stands, would take these tokens and the next."""
    engine = parser.engine
    states = list(engine.statestack)
    for kind in (*kinds, after):
        while (action := engine.action[states[-1]].get(kind)) is not None and action < 0:
            rule = engine.productions[-action]
            del states[len(states) - rule.len :]
            states.append(engine.goto[states[-1]][rule.name])
        if action is None:
            return False
        states.append(action)
    return True
