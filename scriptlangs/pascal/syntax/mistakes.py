"""What to say about a syntax error, and what was evidently meant."""

from scriptlangs.core.syntax.diagnostics import closest, likely_meant
from scriptlangs.core.syntax.lexing import Token, made_up
from scriptlangs.core.syntax.parsing import END
from scriptlangs.pascal.dialect import ISO_HINT
from scriptlangs.pascal.syntax import habits, other_dialects
from scriptlangs.pascal.syntax.lexer import (
    DECLARERS,
    IRIE_WORDS,
    MARKERS,
    STANDARD_WORDS,
    TURBO_KINDS,
)
from scriptlangs.pascal.syntax.rules.common import Rules
from scriptlangs.pascal.syntax.rules.expressions import RELATIONS

_OPERATORS = {
    *RELATIONS, "+", "-", "*", "/", "DIV", "MOD", "AND", "AND_THEN", "OR", "OR_ELSE", "XOR",
    "SHL", "SHR", "POWER",
}  # fmt: skip
_BLOCK_WORDS = ("BEGIN", "END", "REPEAT", "UNTIL", "CASE", *DECLARERS)
# The words that can stand before a token where a name can too.
_WORDS_BEFORE = {"[": {"ARRAY"}, "NAME": {"NOT", "RECORD", "PACKED", "VAR"}, "OF": {"SET", "FILE"}}
_AHEAD = 20
_CONFUSED = {"=": "BECOMES", "BECOMES": "="}
_FORGOTTEN = ("THEN", "DO")


class Mistake:
    """One unexpected token; None is the end of the text."""

    def __init__(self, parser: Rules, token: Token | None, expected: set[str]) -> None:
        self._parser = parser
        self._lexer = parser.lexer
        self._token = None if token is None or token.type in MARKERS else token
        self._expected = expected - MARKERS - (set() if parser.lexer.dialect.turbo else TURBO_KINDS)
        self._previous = parser.last_token
        self._following = next(iter(parser.lexer.peek(1)), None)

    def report(self) -> list[Token] | None:
        """Say what is wrong. Gives the tokens to read in its place, if one change mends it."""
        parser, token, report = self._parser, self._token, self._parser.report
        self._lexer.peek(_AHEAD)
        if token and report.is_in_doubt(token.lexpos):
            return None  # the lexer has found the cause further on, such as an odd quote
        if token and self._is_of_another_dialect():
            return None
        meant = self._meant(token) if token else None
        unexpected = "the end of the script" if token is None else parser.describe(token)
        wanted = self._wanted()
        message = (
            f"expected {wanted}, found {unexpected}" if wanted else f"did not expect {unexpected}"
        )
        place = (token.lexpos, token.end) if token else parser.end_of_last_token
        if meant and meant[0].type == ";":
            place, message = parser.end_of_last_token, f"expected ';' before {unexpected}"
        hint = None if meant and len(meant) > 1 else self._hint()
        report.syntax_error(place, message, hint, incomplete=token is None)
        if token and not meant and (hint in habits.LOST or self._misspelt_start() in _BLOCK_WORDS):
            report.doubt_from((self._previous or token).lexpos)
        return meant

    def _is_of_another_dialect(self) -> bool:
        history, dialect = self._lexer.history, self._lexer.dialect
        if unbuilt := other_dialects.find_unbuilt(history, self._expected):
            self._parser.report.refuse((unbuilt[0].lexpos, unbuilt[0].end), unbuilt[1])
            return True
        found = not dialect.turbo and other_dialects.find_turbo(
            history, self._following, self._expected
        )
        if found:
            self._parser.turbo_only(found[0].lexpos, found[1])
        return bool(found)

    def _meant(self, token: Token) -> list[Token] | None:
        place, changes = self._parser.end_of_last_token, list[list[Token]]()
        if token.type == "BECOMES" and ";" in self._expected:
            return None  # as a comparison it would only earn a second error
        if kind := _CONFUSED.get(token.type) or self._misspelt(token, self._expected):
            changes = [[made_up(kind, "=" if token.type in _CONFUSED else kind, token.lexpos)]]
            changes[0][0].end = token.end
        elif token.type == "ELSE" and "WHILE" in self._expected:
            changes = [[]]  # after a ';', so what follows can be checked as the next statement
        elif not self._misspelt_start():
            starts_afresh = "\n" in self._parser.report.source.spelling(place, token.lexpos) or (
                token.type.lower() in STANDARD_WORDS
                or (self._is_before("BECOMES", "(") and not self._follows_lone_name())
            )
            kinds = (*_FORGOTTEN, ";") if starts_afresh else _FORGOTTEN
            changes = [[made_up(kind, kind, place), token] for kind in kinds]
        # Before a word that starts a block, a ';' is sure enough without a look at the rest.
        fits = self._parser.would_take if token.type == "BEGIN" else self._parser.reads_on
        return next((it for it in changes if fits(each.type for each in it)), None)

    def _follows_lone_name(self) -> bool:
        """Whether a variable or a name, and no more, stands before the unexpected token."""
        return "BECOMES" in self._expected and not (self._previous and self._previous.type == ")")

    def _misspelt_start(self) -> str | None:
        """The word that was meant, if the token before is nearly one and starts its statement."""
        earlier = self._lexer.history[-3:-2]
        if earlier and earlier[0].type not in (";", "ELSE", "THEN", "DO", *_BLOCK_WORDS):
            return None
        return self._misspelt(self._previous, {*_BLOCK_WORDS, "WHILE", "FOR", "WITH", "GOTO"})

    def _misspelt(self, token: Token | None, kinds: set[str]) -> str | None:
        """The reserved word, among these token types, that a name nearly is."""
        if token is None or token.type != "NAME":
            return None
        word = closest(token.value, [word for word in STANDARD_WORDS if word.upper() in kinds])
        return word and word.upper()

    def _wanted(self) -> str | None:
        expected = self._expected
        if expected == {END}:
            return "nothing more"
        if "WHILE" in expected:
            return "a statement"
        if {"BEGIN", "VAR"} <= expected:
            return "a declaration or 'begin'"
        if "*" in expected or {"BECOMES", "IN"} <= expected:
            expected = expected - _OPERATORS - {"(", "["}
        if {"=", ";"} <= expected and not self._lexer.dialect.turbo:
            expected = expected - {"="}  # which would start an initial value
        if expected == {":", "="}:
            expected = {"="}  # a constant seldom has a type
        expected = expected - {"UPDATES"}
        if "^" in expected and "ARRAY" not in expected:
            expected = expected - {"^", "[", ".", "("}
        if "DOTS" in expected and "OF" in expected:
            expected = expected - {"DOTS", "OF", "[", "("}
        if "DOTS" in expected:  # a qualified name is seldom meant, and so is a range of elements
            expected = expected - {".", *(["DOTS"] if expected == {",", "DOTS", "]"} else [])}
        if ";" in expected:
            expected = expected - {"ELSE", "OTHERWISE"}
        if {"BECOMES", ";"} <= expected:
            is_call = self._previous is not None and self._previous.type == ")"
            expected = {";"} if is_call else {"BECOMES", ";"}
        return self._parser.describe_expected(expected)

    def _hint(self) -> str | None:
        token, expected, history = self._token, self._expected, self._lexer.history
        before = history[-20:-1] if token else history[-20:]
        rest = [token, *self._lexer.peek(3)] if token else []
        if token and token.type == "ELSE" and history[0].type in MARKERS and before[-1].type != ";":
            return "an 'if' that is complete is run at once; put the lines in 'begin' and 'end'"
        if (hint := habits.find_hint(before, rest, expected)) or token is None:
            return hint
        if "NAME" in expected and token.type.lower() in STANDARD_WORDS + IRIE_WORDS:
            is_name = expected == {"NAME"}
            return f"'{token.value}' is a reserved word" if is_name else None
        if self._lexer.dialect.iso and self._previous:
            for each in (token, self._previous):
                if each.type == "NAME" and each.value.lower() in IRIE_WORDS:
                    return f"standard Pascal has no '{each.value}'; {ISO_HINT}"
        if word := self._misspelt(token, expected):
            is_split = word == "DOWNTO" and self._is_before("TO")
            return likely_meant(word.lower(), (token.lexpos, rest[is_split].end))
        if not (previous := self._previous):
            return None
        word = self._misspelt_start() or self._misspelt(
            previous, _WORDS_BEFORE.get(token.type, set())
        )
        return word and likely_meant(word.lower(), (previous.lexpos, previous.end))

    def _is_before(self, *kinds: str) -> bool:
        return self._following is not None and self._following.type in kinds
