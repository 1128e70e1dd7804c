"""Finds passwords in commands, and keeps them out of what is shown."""

import re
from collections.abc import Iterable

from scriptlangs.core.errors import ScriptError, UsageError
from scriptlangs.core.run.outcomes import RunError
from scriptlangs.core.syntax.diagnostics import Diagnostic
from scriptlangs.core.syntax.report import CompileError
from scriptlangs.pil.irc.lines import readable

HIDDEN = "***"

_ACCOUNTS = r"(?:(?:nickserv|authserv|userserv|ns)(?:@\S+)?|[qx]@\S+)"
_LOGGING_IN = "identify|id|login|auth"
_HARMLESS = "help|info|status|acc|list|alist|glist|listchans|logout"
# Whatever else is said to the keeper of accounts is hidden, since even a misspelt command may hold
# a password. A command stands after a slash in a script or an alias, and first in a line as sent.
_WITH_SECRET = re.compile(
    rf"(?:(?<![\w#$]){_ACCOUNTS} +:?+(?!=|(?:{_HARMLESS})\b)(?P<verb>set +\S+|\S+)"
    r"|(?<![\w#$])(?:\w+serv|cs|os|q|x)(?:@\S+)? +:?"
    r"(?:identify|login|auth|register|set +\S+ +pass\w*)"
    r"|(?:^|/|/quote +)(?P<command>oper +\S+|pass|authenticate|identify|register)"
    r"|/(?:quote +)?join +[^\s']+"
    r") +(?!:=):?(?P<secret>\S.*)",
    re.I,
)
_LOGIN = re.compile(
    rf"(?:(?:(?:PRIVMSG|SQUERY) +)?{_ACCOUNTS} +:?(?:{_LOGGING_IN})|IDENTIFY) +\S", re.I
)
# Which word after the verb is the password, to be hidden wherever it turns up again.
_PASSWORD_AT = (
    (re.compile(rf"{_LOGGING_IN}|set +pass\w*|setpass|oper .*|pass", re.I), slice(-1, None)),
    (re.compile("ghost|recover|regain|release|group|drop", re.I), slice(1, 2)),
    (re.compile("register", re.I), slice(0, 1)),
)


def is_login(line: str) -> bool:
    return bool(_LOGIN.match(line))


def hide_in_command(text: str) -> str:
    found = _WITH_SECRET.search(text)
    return text[: found.start("secret")] + HIDDEN if found else text


def hide_in_message(target: str, text: str) -> str:
    found = _WITH_SECRET.match(f"{target} {text}")
    if not found or found["command"]:  # "pass" and "oper" are nicks here
        return text
    return text[: found.start("secret") - len(target) - 1] + HIDDEN


class Secrets:
    def __init__(self, passwords: Iterable[str] = ()) -> None:
        self._known: set[str] = set()
        self._pattern: re.Pattern[str] | None = None
        self._add(passwords)

    def learn(self, line: str) -> None:
        """From a line that is sent; services repeat a new password in their reply."""
        message = re.match("(?i)(?:PRIVMSG|SQUERY) +", line)
        found = _WITH_SECRET.match(line, message.end() if message else 0)
        if found and (verb := found["verb"] or found["command"]):
            for verbs, place in _PASSWORD_AT:
                if verbs.fullmatch(verb):
                    self._add(found["secret"].split()[place])

    def hide(self, text: str) -> str:
        return self._pattern.sub(HIDDEN, text) if self._pattern else text

    def hide_in_error(self, error: ScriptError) -> ScriptError:
        """An error shows a line of its script, which may hold a password."""
        if isinstance(error, CompileError):
            return CompileError([self.hide_in_diagnostic(each) for each in error.diagnostics])
        if isinstance(error, RunError):
            diagnostic = error.diagnostic
            hidden = self.hide_in_diagnostic(diagnostic)
            return error if hidden is diagnostic else CompileError([hidden])
        return UsageError(self.hide(hide_in_command(error.message)))

    def hide_in_diagnostic(self, diagnostic: Diagnostic) -> Diagnostic:
        message, line = diagnostic.message, diagnostic.source_line
        is_secret = self.hide(hide_in_command(line)) != line
        if is_secret:  # the message may quote any part of the line
            message = re.sub("(['\"]).{4,}\\1", HIDDEN, message)
        elif self.hide(message) == message:
            return diagnostic
        return diagnostic._replace(message=self.hide(message), source_line="", hint=None)

    def _add(self, passwords: Iterable[str]) -> None:
        if new := {readable(each) for each in passwords if each.strip()} - self._known:
            self._known |= new
            choices = "|".join(map(re.escape, sorted(self._known, key=len, reverse=True)))
            self._pattern = re.compile(rf"(?<![^\W_])(?:{choices})(?![^\W_])")
