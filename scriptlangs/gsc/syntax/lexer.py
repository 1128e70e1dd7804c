"""The tokens of gsc. Every name has a sigil, so no keyword can clash with one."""

import re

from scriptlangs.core.syntax import lexing
from scriptlangs.core.syntax.diagnostics import fix
from scriptlangs.core.syntax.lexing import Token, rule
from scriptlangs.gsc.builtins import COMMANDS

KEYWORDS = (
    *COMMANDS, "print", "prerr", "after", "to", "func", "return", "if", "else", "while", "for",
    "in", "by", "key", "value", "descending", "break", "continue", "next", "exit", "line", "global",
    "end", "file",
)  # fmt: skip
BOUNDS = (";", "{", "}")

_VALUE_ENDS = ("NAME", "LOCATION", "ATTRIBUTE", "NUMBER", "TEXT", "REGEX", "WORD", ")", "]")
_TYPES = {
    **{word: word.upper() for word in KEYWORDS},
    **dict.fromkeys(COMMANDS, "COMMAND"),
    **dict.fromkeys(("prerr", "after"), "PRINT"),
}
_OPERATORS = {
    "<": "ORDER", ">": "ORDER", "=": "EQUALITY", "!": "EQUALITY", "~": "EQUALITY", "&": "AND",
    "|": "OR",
}  # fmt: skip
# The operators of other languages, and ours for them.
_RESPELT = {
    "&": "&&", "|": "||", "===": "==", "!==": "!=", "<>": "!=", "=~": "~", "=>": ">=", "=<": "<=",
    ".": "+", "**": "*", "^": "*",
}  # fmt: skip
_ESCAPE = r"(?s)\\(x[0-9a-fA-F]{2}|.)"
_ESCAPES = {
    "n": "\n", "t": "\t", "r": "\r", "b": "\b", "f": "\f", "e": "\x1b", "'": "'", '"': '"',
    "\\": "\\",
}  # fmt: skip
# A slash inside a class does not end the pattern, unless the class is never closed.
_PATTERN = r"((?:\\.|\[\^?+\]?+(?:\\.|\[:\w+:\]|[^\]\n])*+\](?=.*/)|[^/\n])*+)/(\w*)"
_AFTER_EMPTY_PATTERN = r"[ \t]*(?:i[ \t]*)?(?:line\b|global\b|.*\{|[%\n]|/\*|\Z)"
_SED = "this is a command of sed"
_SED_EDIT = r".(?P<cut>[/|#@!:,])(?:(?:\\.|(?!(?P=cut)).)*+(?P=cut)){2}\w*"
_WRONGLY_QUOTED = "[“”].*?[“”\"]|[‘’].*?[‘’']|`.*?`"
_COMMENT = r"%\*(?s:.*?)\*%|/\*(?s:.*?)\*/|%(?!\*).*"
# After a value, a comment such as `% 2 == 0` or `%#n;`.
_REMAINDER = r"%=? *\(*(?:[0-9]+|[#$@]\w+)(?: *(?:[-+*/;,)\]}=!<>&|\[(]|line\b|$)|\.\w)"
_GOES_ON = rf"(?:\s|{_COMMENT})*+(?:[-+*/<>=~&|;,()\[\]{{.]|![=~]|(?:global|in|by|descending)\b)"
_CANNOT_FOLLOW_A_VALUE = r'[ \t]*(?!(?:line|global|to|in)\b)[\w$#@"]'


def unescape(text: str) -> str:
    """`text` with its escapes replaced; an unknown one stays."""

    def meaning(escape: re.Match[str]) -> str:
        return chr(int(escape[1][1:], 16)) if escape[1][1:] else _ESCAPES.get(escape[1], escape[0])

    return re.sub(_ESCAPE, meaning, text) if "\\" in text else text


class Lexer(lexing.Lexer):
    tokens = (
        "NAME", "LOCATION", "ATTRIBUTE", "NUMBER", "TEXT", "REGEX", "WORD",
        *sorted({*_TYPES.values(), *_OPERATORS.values()}),
    )  # fmt: skip
    literals = "{}()[];,+-*!=/?:"
    t_ignore = " \t\n\f"

    def refuse_sed(self, offset: int) -> bool:
        """At a fault: if all its line is a command of sed, say that instead."""
        from scriptlangs.gsc.syntax import sed

        text = self.source.text
        start = text.rfind("\n", 0, offset) + 1
        line = text[start : start + 1000].partition("\n")[0]
        if len(line) < 1000 and (block := sed.translate(line.strip())):
            start += len(line) - len(line.lstrip())
            end = start + len(line.strip())
            self._give_up(start, end, _SED, fix(f"write {block}", block))
            self.scanner.lexpos = max(self.scanner.lexpos, end)
            return True
        return False

    def _give_up(
        self, start: int, end: int, message: str, hint: str | None, incomplete: bool = False
    ) -> None:
        """Report text whose meaning can only be guessed, unless it is part of an earlier fault."""
        span = self.source.base + start, self.source.base + end
        if not self.report.is_in_doubt(span[0]):
            self.report.syntax_error(span, message, hint, incomplete=incomplete)
            self.report.doubt(span)

    def _match(self, pattern: str, offset: int) -> re.Match[str] | None:
        return re.compile(pattern).match(self.source.text, offset)

    def _take(self, pattern: str, offset: int) -> int:
        """Move to the end of what the pattern matches at `offset`."""
        found = self._match(pattern, offset)
        end = self.scanner.lexpos = found.end() if found else offset
        return end

    @rule(rf"{_COMMENT}|\A\#![ /].*")
    def t_comment(self, token: Token) -> Token | None:
        if self.previous and self._may_be_remainder(self.previous, token):
            message, hint = "this % starts a comment", "the remainder of a by b is #mod(a, b)"
            start = self.source.base + token.lexpos
            if not self._match(_GOES_ON, self.scanner.lexpos):
                self._give_up(token.lexpos, self._take("%=?", token.lexpos), message, hint)
                self.report.doubt((self.previous.lexpos, start + len(token.value)))
                token.type = token.value = "*"
                return token
            self.report.warning((start, start + 1), message, hint)
        self.comment(token)
        return None

    def _may_be_remainder(self, last: Token, comment: Token) -> bool:
        if last.type not in _VALUE_ENDS or last.type == "REGEX":
            return False
        gap = self.source.text[last.end - self.source.base : comment.lexpos]
        return not gap.strip(" \t") and bool(re.match(_REMAINDER, comment.value))

    @rule(r"[%/]\*(?s:.*)")
    def t_open_comment(self, token: Token) -> None:
        hint = (
            "end it with *%"
            if token.value[0] == "%"
            else "end it with */; no pattern starts with *"
        )
        self.error(token.lexpos, "this comment is never closed", hint, length=2, incomplete=True)
        self.skip_rest(token)

    @rule(r"\#(?!\w).*")
    def t_comment_with_wrong_marker(self, token: Token) -> None:
        self.error(token.lexpos, "a comment starts with %")
        self.comment(token)

    @rule("/")
    def t_REGEX(self, token: Token) -> Token | None:
        start = token.lexpos
        follows_value = self.previous and self.previous.type in _VALUE_ENDS
        at_statement = not self.previous or self.previous.type in BOUNDS
        may_be_comment = (follows_value or at_statement) and self.source.text[start + 1 : start + 2]
        if may_be_comment == "/" and self._take(f"//(?!{_AFTER_EMPTY_PATTERN}).*", start) > start:
            return self.t_comment_with_wrong_marker(token)
        if follows_value:
            self.scanner.lexpos, token.type = start + 1, "/"
            return token
        token.value = ("", False)
        if not (found := self._match(_PATTERN, start + 1)):
            end = self._take(r".+?(?= (?:line|global)\b|[) ]{0,20}\{|\);|\n|\Z)", start)
            self._give_up(start, end, "this pattern is never closed", "end it with / on this line")
            return token
        flags = "" if found[2] in KEYWORDS else found[2]
        self.scanner.lexpos = found.start(2) + len(flags)
        if flags in ("", "i"):
            token.value = (found[1], flags == "i")
        elif not self.refuse_sed(start):
            self._refuse_flags(flags, start, found.start(2))
        return token

    def _refuse_flags(self, flags: str, start: int, offset: int) -> None:
        message, hint = f"unknown flag '{flags}'; the only one is 'i'", None
        if not re.fullmatch("[gimsx]+", flags) and len(flags) > 1:
            message, hint = "this / ends the pattern", r"write \/ for a slash"
            offset -= 1
            self._take(r"\S*/|/\w*", offset)
        elif "g" in flags:
            hint = "write 'global' after the pattern"
        elif flags in "msx":
            hint = f"start the pattern with (?{flags})"
        self._give_up(offset, self.scanner.lexpos, message, hint)
        self.report.doubt((self.source.base + start, self.source.base + offset))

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
        if "\n" in token.value and self._match(_CANNOT_FOLLOW_A_VALUE, self.scanner.lexpos):
            return self._unclosed_text(token)  # it has ended at the start of the next string
        if token.value == "''":
            self.error(token.lexpos, "a character constant cannot be empty", fix('write ""', '""'))
        text = token.value[1:-1]
        for escape in re.finditer(_ESCAPE, text) if "\\" in text else ():
            if len(escape[1]) == 1 and escape[1] not in _ESCAPES:
                hint: str = fix(r"write \\ for a backslash", "\\\\" + escape[1])
                if escape[1].isdigit():
                    hint = rf"in $replace a group is \\{escape[1]}; elsewhere, $group({escape[1]})"
                offset = token.lexpos + 1 + escape.start()
                self.error(offset, f"unknown escape {escape[0].strip()}", hint, length=2)
        token.value = unescape(text)
        return token

    @rule("[\"']")
    def t_open_text(self, token: Token) -> Token:
        return self._unclosed_text(token, may_go_on=token.value == '"')

    def _unclosed_text(self, token: Token, may_go_on: bool = False) -> Token:
        start, mark = token.lexpos, token.value[0]
        end = self._take(r".+?(?=[ );{}]{0,20}(?:\n|\Z))", start)
        kind = "string" if mark == '"' else "character constant"
        message, hint = f"this {kind} is never closed", f"end it with {mark}"
        if end == start + 1 and self._match(r"(?<=\w).[);]", start):
            message, hint = (
                f"this {mark} closes nothing",
                f"put another {mark} where the text starts",
            )
        self._give_up(start, end, message, hint, may_go_on)
        token.type, token.value = "TEXT", ""
        return token

    @rule(r"[=!]==|<>|=[~<>]|\*\*|\^|\.(?!=)|&(?!&)|\|(?!\|)")
    def t_operator_of_another_language(self, token: Token) -> Token:
        ours = _RESPELT[token.value]
        hint = "there is none for powers; multiply" if ours == "*" else fix(f"write {ours}", ours)
        message = f"there is no operator {token.value}"
        self._give_up(token.lexpos, self.scanner.lexpos, message, hint)
        token.type, token.value = _OPERATORS.get(ours[0], ours), ours
        return token

    @rule(r"\.=")
    def t_appending_assignment(self, token: Token) -> Token:
        token.type = "="
        return token

    @rule(r"[<>]=?|[=!]=|!?~|&&|\|\|")
    def t_operator(self, token: Token) -> Token:
        token.type = _OPERATORS[token.value[0]]
        return token

    @rule(r"\w+|\$")
    def t_WORD(self, token: Token) -> Token | None:
        if token.value in ("s", "y") and (edit := self._match(_SED_EDIT, token.lexpos)):
            from scriptlangs.gsc.syntax import sed

            self.scanner.lexpos = edit.end()
            if not self.refuse_sed(token.lexpos):
                block = sed.translate(edit[0])
                self._give_up(*edit.span(), _SED, block and fix(f"write {block}", block))
            return None
        token.type = _TYPES.get(token.value, "WORD")
        return token

    def t_error(self, token: Token) -> Token | None:
        start = token.lexpos
        if not (quoted := self._match(_WRONGLY_QUOTED, start)):
            return super().t_error(token)
        marks, straight = "curly quotes", f'"{quoted[0][1:-1]}"'
        hint: str = fix("a word processor made them curly; type straight quotes", straight)
        if quoted[0][0] == "`":
            marks, hint = "backquotes", 'write it between " and ", and join values to it with +'
        self.scanner.lexpos = quoted.end()
        self._give_up(*quoted.span(), f"{marks} do not make a string", hint)
        token.type, token.value = "TEXT", quoted[0]
        return token
