"""Stril's tokens. Any text can be split into them, since errors wait until a statement runs."""

from scriptlangs.core.syntax import lexing
from scriptlangs.core.syntax.lexing import Token, made_up, rule


class Lexer(lexing.Lexer):
    tokens = ("COMMAND", "COMMENT", "VARIABLE", "TEXT", "STRAY", "END")
    states = (("arguments", "exclusive"),)

    @rule(r",|\r\n?|\n")
    def t_ANY_END(self, token: Token) -> Token:
        self.scanner.begin("INITIAL")
        return token

    @rule(r"z:(?=<)|[-+0-9a-z]")
    def t_COMMAND(self, token: Token) -> Token:
        token.value = token.value[0]
        self.scanner.begin("arguments")
        return token

    @rule(r"[^,\r\n]+")
    def t_COMMENT(self, token: Token) -> Token:
        self.comment(token)
        return token

    @rule(r"\|[0-9a-z']")
    def t_arguments_VARIABLE(self, token: Token) -> Token:
        return token

    @rule(r"<[^,\r\n]*")
    def t_arguments_TEXT(self, token: Token) -> Token:
        return token

    @rule(r"[^,\r\n]+")
    def t_arguments_STRAY(self, token: Token) -> Token:
        return token

    t_arguments_error = lexing.Lexer.t_error

    def scan(self) -> Token | None:
        """A last statement without a separator gets an `END` of no width."""
        token = super().scan()
        if token is None and self.previous and self.previous.type != "END":
            token = self.previous = made_up("END", "", self.previous.end)
        return token
