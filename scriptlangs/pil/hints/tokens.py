"""Text that is no token of PIL: says what to write, and goes on as if that stood there."""

import re

from scriptlangs.core.syntax.diagnostics import fix, write_instead
from scriptlangs.core.syntax.lexing import Lexer, Token

# What other languages write, with the type and the spelling of PIL's token.
_OPERATORS = {
    "===": ("COMPARISON", "="), "==": ("COMPARISON", "="), "!==": ("COMPARISON", "<>"),
    "!=": ("COMPARISON", "<>"), "=>": ("COMPARISON", ">="), "=<": ("COMPARISON", "<="),
    "&&": ("AND", "and"), "||": ("OR", "or"), "!": ("NOT", "not"), "%": ("MOD", "mod"),
    "**": ("^", "^"), "<<": ("SHL", "shl"), ">>": ("SHR", "shr"), "~": ("BITNOT", "bitnot"),
    ": =": ("ASSIGN", ":="), "//": ("/", "/"),
}  # fmt: skip
# `//` divides only where a single operand follows it.
_OPERATOR = r"(?!//(?! *\w+ *[;)]))(?:" + "|".join(map(re.escape, _OPERATORS)) + ")"
_COMMENT = r"(?://|#(?!\w)|(?<![^\n])#).*|[/(]\*(?s:.*?)\*[/)]|/\*.*"
_QUOTES = "a string stands in single quotes"
# Patterns, with the type of token to go on with, the message and the hint.
_OTHERS = [
    (r'"[^"\n]*"?|`[^`\n]*`', "STRING", _QUOTES, "write 'text'"),
    (r"[“‘][^”’\n]*[”’]", "STRING", _QUOTES, "a word processor made these curly; type 'text'"),
    (r"#\w+", "STRING", _QUOTES, "write '{0}'; char(n) is the character with a code"),
    (r"(?<=\w)'(?=[);])", None, "this ' closes nothing", "start the text with ' too"),
    (
        r"'.*",
        "STRING",
        "this string is never closed",
        "end it with ' on the same line; a quote inside it is written ''",
    ),
    (r"[-+*/]=|\+\+", "ASSIGN", "PIL has no '{0}'", "write it out, as in n := n {0[0]} 1"),
    (r"\[[^]\n]*\]?", None, "PIL has no arrays or indexes", "strcopy($s, i, 1) is a character"),
    (r"[&|]", None, "PIL has no '{0}'", "write and, or, bitand or bitor; + joins strings"),
    (r"\?", None, "PIL has no '?'", "choose with 'if ... then ... else'"),
    (r"\$(\{\w*\}|[@*#])?", "STRING", "'{0}' is not a variable", "write $name, $1, or *1 for all"),
    (r"\}", None, "this '}}' closes no comment", "comments do not nest, and a block ends in 'end'"),
]  # fmt: skip


def read_faulty(lexer: Lexer, token: Token) -> Token | None:
    """Report the text at `token`, move the lexer past it, and give the token to go on with."""
    text, start = lexer.source.text, token.lexpos

    def take(pattern: str) -> str:
        found = re.compile(pattern).match(text, start)
        lexer.scanner.lexpos = found.end() if found else start
        return found[0] if found else ""

    kind: str | None = None
    if found := take(_OPERATOR):
        token.type, token.value = _OPERATORS[found]
        lexer.error(start, f"PIL has no '{found}'", write_instead(token.value))
        lexer.report.doubt((start, start + len(found)))
        return token
    if found := take(_COMMENT):
        words = re.sub(r"^(?://|#|[/(]\*)|\*[/)]$", "", found).strip()
        hint = "write { text }"
        hint = hint if "}" in words else fix(hint, f"{{ {words} }}")
        lexer.error(start, "a comment stands in braces", hint)
        lexer.comment(token)
    elif found := take(r":(?!=)|\("):
        token.type = token.value = found  # what was meant depends on what the parser expects
        return token
    else:
        for pattern, kind, message, hint in _OTHERS:  # noqa: B007
            if found := take(pattern):
                if not lexer.report.is_in_doubt(start):
                    hint = hint.format(found)
                    if message == _QUOTES and (quoted := _requoted(found)):
                        hint = fix(hint, quoted)
                    lexer.error(start, message.format(found), hint)
                break
        else:
            Lexer.t_error(lexer, token)
            return None
    if not (found[0] == found[-1] == '"' and len(found) > 1):
        lexer.report.doubt((start, lexer.scanner.lexpos))
    token.type, token.value = kind or "", found
    return token if kind else None


def _requoted(string: str) -> str | None:
    """None for one that is never closed."""
    if string[0] != "#" and (len(string) < 2 or string[-1] not in '"`”’'):
        return None
    return "'" + (string if string[0] == "#" else string[1:-1]).replace("'", "''") + "'"
