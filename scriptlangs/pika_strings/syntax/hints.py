"""What a beginner needs beside PikaCmd's terse texts. Imported only for a syntax error."""

import re
from itertools import pairwise

from scriptlangs.core.syntax.diagnostics import Fix, did_you_mean, fix, quote
from scriptlangs.core.syntax.lexing import Token
from scriptlangs.pika_strings.builtins import FUNCTIONS
from scriptlangs.pika_strings.habits import DECLARERS, KEYWORDS
from scriptlangs.pika_strings.syntax.lexer import OPENERS, Lexer

_STARTS_AN_OPERAND = {"LITERAL", "NAME", "PREFIX", "IF", "FOR", "FUNCTION"}
_ENDINGS = (";", "BLOCK", ")", "]", "}")
_AFTER_A_VARIABLE = r"[.\[{]|\s*[-+*/#]?="
_MOST_TOKENS = 40

# Each is searched for in the statement, in which `‸` stands before the unexpected token.
_FORMS = {
    r"function\s?‸[\w(]": KEYWORDS["def"],
    r"\b(?:function|if|for) ?‸=": "a keyword cannot be a variable; choose another name",
    r"\belse ?\(.*\) ?‸[\w{]": "a condition follows 'else if'",
    r"\bfor\b(?: ?\(?[\w ]*‸(?:in\b|of\b|:)| ‸[\w, ]+ in\b)": (
        "there is no 'for ... in'; count with for (i = 0; i < n; ++i), or iterate(@array, >...)"
    ),
    r"\bfor ?\([^()]*‸,": "a ';' goes between the three parts: for (i = 0; i < n; ++i)",
    r"\bif ?‸": "the condition goes in parentheses: if (a > b) ...",
    r"\bfor ?‸": "the three parts go in parentheses: for (i = 0; i < n; ++i) ...",
    r"[\w\])]\[[^\]]*‸:": "a substring is written text{offset:count}",
    r"\w\([^()]*\w ?‸:": "arguments have no names; one that is omitted leaves a gap: f(a, , c)",
    r"\bf‸['\"]": "to fill values in, write bake('Hello {name}')",
    r"\.\. ?‸": "'#' joins text",
    r"‸:=": fix("assign with '='", ""),
    r"(?:\bif\b.*\)|\belse) ?‸:": "leave out the ':'; braces group statements: if (a) { ... }",
    r"‸\?": "there is no '? :'; 'if' gives a value: x = if (a) b else c",
    r"(?:^|[;{\n])\s?(?:‸#(?!=)|-- ?\w+ ‸)": "a comment starts with //",
    r"‸[“”‘’]": "a word processor made this quote curly; type a straight one",
    r"‸`": "a string has ' or \" around it; bake('Hello {name}') fills values in",
    r"‸[^\0-\x7f]": "outside strings and comments, a script has only ASCII characters",
    r"""\w ‸[^'"/]+['"][^'"]*$""": "a string on this line lacks its opening quote",
    r"\*‸\*": "a power is written pow(x, y)",
    r"=<…": "write '<=', with the '<' first",
    r"(?:^|[^\w\])} ]) ?\[[^\]]*‸[,\]]": "there are no list literals; write compose(@list, 1, 2)",
    r"\{\s?[\w']+ ?‸:": "there are no object literals; write map(@point, 'x', 1, 'y', 2)",
    r"‸\.\d": fix("a number needs a digit before its point: 0.5", "0.", "."),
    r"\b0‸\d": "a number has no leading zero; in quotes, it is text that keeps it",
    r"\b\d+‸[A-Za-z_]": "a name cannot start with a digit; to multiply, write '*'",
}


class Mistake:
    """An unexpected token, or the end of the text, with the statement that leads up to it."""

    def __init__(self, lexer: Lexer, token: Token | None) -> None:
        self._lexer = lexer
        self._source = lexer.source
        self._token = token
        self._at = token.lexpos if token else len(lexer.source.text)
        self._line_start = lexer.source.text.rfind("\n", 0, self._at) + 1
        self._before: list[Token] = []  # from the token that ends the previous statement
        for each in reversed(lexer.history):
            if each.lexpos < min(self._at, each.end):
                self._before.insert(0, each)
                if each.type in (";", "{", "}", "BLOCK") or len(self._before) == _MOST_TOKENS:
                    break

    def is_an_echo(self, expected: set[str]) -> bool:
        """Whether this is punctuation that an earlier mistake has left without its bracket."""
        token, report, history = self._token, self._lexer.report, self._lexer.history
        if not report.error_count:
            return False
        if _needs_operand(expected) or (token and token.type not in (*_ENDINGS, ",", "ELSE")):
            return False
        index = self._open_bracket()
        if index is not None and history[index].type != "{":
            return report.is_in_doubt((history[index].lexpos, self._at))
        was_closed_early = any(each.lexpos == each.end and each.type in ")]" for each in history)
        return was_closed_early or report.is_in_doubt((self._line_start, self._at))

    def hint(self, expected: set[str]) -> str | None:
        token, last = self._token, self._before[-1] if self._before else None
        if hint := self._runaway_string() or self.habit():
            return hint
        if token and token.type == "ELSE":
            if last and last.type == ";":
                return fix("leave out the ';' before 'else'", "", (last.lexpos, last.end))
            return "this 'else' has no 'if'"
        if last and re.match(r" *// *\w+ *[;)\]]", self._source.spelling(last.end, last.end + 80)):
            return "'//' starts a comment; '\\' divides whole numbers"
        found = quote(self._spelling(token).partition("\n")[0], 30) if token else ""
        if _needs_operand(expected):
            if token and last and (last.type, token.type) == (")", ";"):
                return fix(
                    "leave out this ';': what the 'if' runs comes straight after its ')'", ""
                )
            after = f" after {quote(self._spelling(last))}" if last else ""
            return f"an expression is missing{after}"
        if last and token and token.type in _STARTS_AN_OPERAND and "SUM" in expected:
            if last.type == "NAME" and last.value in FUNCTIONS:
                return f"a call needs parentheses: {FUNCTIONS[last.value]}"
            is_apart = self._source.has_break(last.end, token.lexpos)
            if ";" in expected and last.type == "}":
                hint = f"put a ';' before {found}; one is needed even after a '}}'"
                return fix(hint, ";", (last.end, last.end))
            if ";" in expected and (is_apart or last.type == ")"):
                return fix(f"put a ';' before {found}", ";", (last.end, last.end))
            if not is_apart:
                mark = "a ',' or " if "," in expected else "a ';' or " if ";" in expected else ""
                return f"put {mark}an operator before {found}; '#' joins text"
            return self._unclosed()
        if token is None or token.type in _ENDINGS:
            if token and token.type == ")" and ";" in expected and self.heading():
                return "a loop's heading has three parts: for (i = 0; i < n; ++i)"
            if hint := self._unclosed():
                return hint
        if token and token.type in ")]}":
            return f"this {found} closes nothing"
        return f"did not expect {found}" if token else None

    def habit(self) -> str | None:
        """The hint for a construct of another language, all of which is then in doubt."""
        if not self._lexer.is_file:  # a script may well catch this error, many times over
            return self._foreign_keyword()
        statement = self._statement()
        hint = (
            self._foreign_keyword()
            or self._misspelt_keyword()
            or next((hint for form, hint in _FORMS.items() if re.search(form, statement)), None)
        )
        if hint and self._lexer.recovers:
            self._lexer.report.doubt((self._at, self._end_of_construct()))
        return hint

    def _runaway_string(self) -> str | None:
        """One that ends on this line may have turned all later quotes inside out."""
        earlier = (each for each in reversed(self._lexer.history) if each.lexpos < self._line_start)
        last = next(earlier, None)
        if not (last and last.end > self._line_start and self._spelling(last)[0] in "'\""):
            return None
        self._lexer.report.doubt_from(last.lexpos)
        line = self._source.locate(last.lexpos).line
        return f"a string runs from line {line} to here; is its closing quote missing?"

    def _foreign_keyword(self) -> str | None:
        """One that is the unexpected token, stands before it, or heads the block that it is in."""
        token, line_start = self._token, self._line_start
        tokens = [*self._before, *filter(None, [token])]
        has_block = any(each.type == "SUBSTRING" for each in tokens)
        words = [
            word
            for word, following in pairwise(tokens)
            if _is_a_block(word, following)
            or (following is token and token.type in _STARTS_AN_OPERAND and word.end > line_start)
            or (following.type == "CALL" and word.value in ("while", "switch", "until", "catch"))
            or (has_block and word.value in ("elif", "elsif", "elseif"))
        ]
        if token and token.value not in FUNCTIONS:
            is_a_variable = re.match(
                _AFTER_A_VARIABLE, self._source.text[token.end : token.end + 9]
            )
            words += [] if is_a_variable else [token]
        for word in (each for each in words if each.type in ("NAME", "STRAY")):
            if (hint := KEYWORDS.get(word.value)) and not self._is_assigned(word.value):
                if word.value in DECLARERS.split() and token and token is not word:
                    return fix(hint, "", (word.lexpos, token.lexpos))
                return (
                    fix(hint, hint.new, (word.lexpos, word.end)) if isinstance(hint, Fix) else hint
                )
        return None

    def _is_assigned(self, name: str) -> bool:
        return bool(re.search(rf"\b{re.escape(name)}\s*=(?!=)", self._source.text))

    def _misspelt_keyword(self) -> str | None:
        """A name that stands where a keyword would make sense of the statement."""
        token, before = self._token, self._before
        if not (token and before and before[-1].end > self._line_start):
            return None
        tokens = [*before, token]
        has_heading = before[-1].type == ")" or "SUBSTRING" in (each.type for each in tokens)
        places = [(token, ["else"] * any(each.type in ("IF", "}") for each in before))]
        for word, following in pairwise(tokens):
            if _is_a_block(word, following):
                places.append((word, ["function", "else"]))
            elif has_heading and following.type == "CALL":
                places.append((word, ["if", "for"]))
        for word, fitting in places:
            is_unknown = word.type == "NAME" and word.value not in FUNCTIONS
            hint = (
                did_you_mean(word.value, fitting, (word.lexpos, word.end)) if is_unknown else None
            )
            if hint and not self._is_assigned(word.value):
                return hint
        return None

    def _statement(self) -> str:
        """The tokens, with each gap as one character and each string empty, and the line's rest."""
        pieces = []
        starts = [each.lexpos for each in self._before[1:]]
        for token, following in zip(self._before, [*starts, self._at], strict=False):
            spelling, gap = self._spelling(token), self._source.spelling(token.end, following)
            if token.type == "LITERAL" and spelling[0] in "'\"<":
                spelling = "<…" if spelling[0] == "<" else "''"
            pieces += [spelling, "\n" if "\n" in gap else " " * bool(gap)]
        rest = self._source.spelling(self._at, self._at + 200).partition("\n")[0]
        return "".join(pieces).replace("‸", "") + "‸" + rest

    def _end_of_construct(self) -> int:
        """The first line end, from the mistake on, at which the statement's braces are closed."""
        text = self._source.text
        depth = sum(each.type == "SUBSTRING" for each in self._before)
        for mark in re.compile(r"[{}]|\n(?!\s*\{)").finditer(text, self._at):
            depth += (mark[0] == "{") - (mark[0] == "}")
            if mark[0] == "\n" and depth <= 0:
                return mark.start()
        return len(text)

    def _open_bracket(self, reach: int | None = None) -> int | None:
        """Where in the lexer's history the innermost one stands."""
        depth, history = 0, self._lexer.history
        for index in range(len(history))[::-1][:reach]:
            if history[index] is not self._token:
                depth += (history[index].type in ")]}") - (history[index].type in OPENERS)
                if depth < 0:
                    return index
        return None

    def heading(self) -> Token | None:
        """The `for` in whose parentheses the mistake is."""
        index = self._open_bracket(_MOST_TOKENS * 2)
        keyword = self._lexer.history[index - 1] if index else None
        return keyword if keyword and keyword.type == "FOR" else None

    def _unclosed(self) -> str | None:
        index = self._open_bracket()
        if index is None:
            return None
        opener, token = self._lexer.history[index], self._token
        if opener.type == "{" and token and token.type in ")]":
            return None
        place = self._source.locate(opener.lexpos)
        return f"the '{opener.value}' at line {place.line}, column {place.column} is not closed"

    def _spelling(self, token: Token) -> str:
        return self._source.spelling(token.lexpos, token.end)


def _is_a_block(word: Token, following: Token) -> bool:
    """A substring's brace usually touches its subject."""
    return following.type == "SUBSTRING" and word.end < following.lexpos


def _needs_operand(expected: set[str]) -> bool:
    return "LITERAL" in expected and expected.isdisjoint(";,)}")


def report_block(lexer: Lexer, brace: Token, semicolon: Token) -> None:
    """Report statements in braces that, standing after an operand, are those of a substring."""
    report, text = lexer.report, lexer.source.text
    if habit := Mistake(lexer, brace).habit():
        report.syntax_error((brace.lexpos, brace.end), "Syntax error", habit)
    elif text[brace.lexpos - 1].isspace() or text[brace.end].isspace():
        hint = "a block cannot follow a value; is an 'if', a 'function' or a ';' missing?"
        report.syntax_error((brace.lexpos, brace.end), "Syntax error", hint)
    else:
        hint = "the '{' of the substring is not closed"
        report.syntax_error(semicolon.lexpos, "Expected '}' or ':'", hint)
        report.doubt_from(semicolon.lexpos)
