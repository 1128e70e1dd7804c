"""The tokens of gsc. Every name has a sigil, so no keyword can clash with one."""

import re

from scriptlangs.core.syntax import lexing
from scriptlangs.core.syntax.lexing import Token, rule

COMMANDS = ("set", "add", "unset", "setchar", "delete", "insert", "replace")
KEYWORDS = (
    *COMMANDS, "print", "prerr", "after", "to", "func", "return", "if", "else", "while", "for",
    "in", "by", "key", "value", "descending", "break", "continue", "next", "exit", "line", "global",
    "end", "file",
)  # fmt: skip
OPERAND_ENDS = ("NAME", "LOCATION", "ATTRIBUTE", "NUMBER", "TEXT", "REGEX", "WORD", ")", "]")

_TYPES = {
    **{word: word.upper() for word in KEYWORDS},
    **dict.fromkeys(COMMANDS, "COMMAND"),
    **dict.fromkeys(("prerr", "after"), "PRINT"),
}
_OPERATORS = {
    "<": "ORDER", ">": "ORDER", "=": "EQUALITY", "!": "EQUALITY", "~": "EQUALITY", "&": "AND",
    "|": "OR",
}  # fmt: skip
_ESCAPES = {
    "n": "\n", "t": "\t", "r": "\r", "b": "\b", "f": "\f", "e": "\x1b", "'": "'", '"': '"',
    "\\": "\\",
}  # fmt: skip
# A slash inside a class does not end the pattern, unless the class is never closed.
_PATTERN = r"((?:\\.|\[\^?+\]?+(?:\\.|\[:\w+:\]|[^\]\n])*+\](?=.*/)|[^/\n])*+)/(\w*)"
_AFTER_EMPTY_PATTERN = r"[ \t]*(?:i[ \t]*)?(?:line\b|global\b|.*\{|[%\n]|/\*|\Z)"


def unescape(text: str) -> str:
    """`text` with its escapes replaced; an unknown one stays."""

    def meaning(escape: re.Match[str]) -> str:
        return chr(int(escape[1][1:], 16)) if escape[1][1:] else _ESCAPES.get(escape[1], escape[0])

    return re.sub(r"(?s)\\(x[0-9a-fA-F]{2}|.)", meaning, text) if "\\" in text else text


class Lexer(lexing.Lexer):
    tokens = (
        "NAME", "LOCATION", "ATTRIBUTE", "NUMBER", "TEXT", "REGEX", "WORD",
        *sorted({*_TYPES.values(), *_OPERATORS.values()}),
    )  # fmt: skip
    literals = "{}()[];,+-*!=/?:^"
    t_ignore = " \t\n\f"

    @rule(r"%\*(?s:.*?)\*%|/\*(?s:.*?)\*/|%(?!\*).*|\A\#![ /].*")
    def t_comment(self, token: Token) -> None:
        pass

    @rule(r"[%/]\*(?s:.*)")
    def t_open_comment(self, token: Token) -> None:
        hint = (
            "end it with *%"
            if token.value[0] == "%"
            else "end it with */; no pattern starts with *"
        )
        self.error(token.lexpos, "this comment is never closed", hint, incomplete=True)
        self.report.fail()

    @rule(r"\#(?!\w).*")
    def t_foreign_comment(self, token: Token) -> None:
        self.error(token.lexpos, "a comment starts with %")

    @rule("/")
    def t_REGEX(self, token: Token) -> Token | None:
        text, start = self.source.text, token.lexpos
        follows_operand = self.previous and self.previous.type in OPERAND_ENDS
        at_statement = not self.previous or self.previous.type in (";", "{", "}")
        if (follows_operand or at_statement) and text.startswith("//", start):
            comment = re.compile(f"//(?!{_AFTER_EMPTY_PATTERN}).*").match(text, start)
            if comment:
                self.scanner.lexpos = comment.end()
                return self.t_foreign_comment(token)
        if follows_operand:
            token.type = "/"
            return token
        found = re.compile(_PATTERN).match(text, start + 1)
        if not found:
            self.error(start, "this pattern is never closed", "end it with / on this line")
            self.report.fail()
        flags = "" if found[2] in KEYWORDS else found[2]
        if flags not in ("", "i"):
            self._refuse_flags(found[1], flags, found.start(2))
        self.scanner.lexpos = found.start(2) + len(flags)
        token.value = (found[1], flags == "i")
        return token

    def _refuse_flags(self, pattern: str, flags: str, offset: int) -> None:
        from scriptlangs.gsc.syntax.habits import advice_on_flags

        hint = advice_on_flags(pattern, flags)
        self.error(offset, f"unknown flag '{flags}'; the only one is 'i'", hint)

    @rule(r"[sy](?P<cut>[/|\#@!:,])(?:\\.|(?!(?P=cut)).)*(?P=cut)(?:\\.|(?!(?P=cut)).)*(?P=cut)\w*")
    def t_sed_command(self, token: Token) -> None:
        from scriptlangs.gsc.syntax.habits import advice_on_sed

        self.error(token.lexpos, "this is a command of sed", advice_on_sed(token.value))

    @rule(r"[$#]\w+")
    def t_NAME(self, token: Token) -> Token:
        return token

    @rule(r"@\w*")
    def t_LOCATION(self, token: Token) -> Token:
        return token

    @rule(r"\.[ \t]*[^\W\d]\w*")
    def t_ATTRIBUTE(self, token: Token) -> Token:
        token.value = token.value[1:].strip()
        return token

    @rule(r"(?:[0-9]+(?:\.[0-9]+)?|\.[0-9]+)(?:[eE][-+]?[0-9]+)?")
    def t_NUMBER(self, token: Token) -> Token:
        return token

    @rule(r""""(?:[^"\\]++|\\(?s:.))*+"|'(?:[^'\\\n]++|\\.)*+'""")
    def t_TEXT(self, token: Token) -> Token:
        if token.value == "''":
            self.error(token.lexpos, "a character constant cannot be empty", 'write ""')
        text = token.value[1:-1]
        for escape in re.finditer(r"(?s)\\(x[0-9a-fA-F]{2}|.)", text) if "\\" in text else ():
            if len(escape[1]) == 1 and escape[1] not in _ESCAPES:
                hint = r"write \\ for a backslash"
                if escape[1].isdigit():
                    hint = rf"in $replace a group is \\{escape[1]}; elsewhere, $group({escape[1]})"
                offset = token.lexpos + 1 + escape.start()
                self.error(offset, f"unknown escape {escape[0].strip()}", hint)
        token.value = unescape(text)
        return token

    @rule("[\"']")
    def t_open_text(self, token: Token) -> None:
        is_string = token.value == '"'
        kind = "string" if is_string else "character constant"
        self.error(token.lexpos, f"this {kind} is never closed", incomplete=is_string)
        self.report.fail()

    # A class with a curly and a straight quote in it would be slow to compile.
    @rule("[“”].*?(?:[“”]|(?=\").)|[‘’].*?(?:[‘’]|(?=').)")
    def t_curly_text(self, token: Token) -> Token:
        hint = "a word processor made them curly; type straight quotes"
        self.error(token.lexpos, "curly quotes do not make a string", hint)
        token.type = "TEXT"
        return token

    @rule(r"[<>]=?|[=!]=|!?~|&&?|\|\|?")
    def t_operator(self, token: Token) -> Token:
        if token.value in ("&", "|"):
            self.error(
                token.lexpos, f"there is no operator {token.value}", f"write {token.value * 2}"
            )
        token.type = _OPERATORS[token.value[0]]
        return token

    @rule(r"\w+|\$(?=[(\s,!;{])")
    def t_WORD(self, token: Token) -> Token:
        token.type = _TYPES.get(token.value, "WORD")
        return token
