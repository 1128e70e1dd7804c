"""What the user sees. All of it passes `_show`, which keeps out control codes and secrets."""

import re
from collections.abc import Callable

from scriptlangs.core.errors import ScriptError
from scriptlangs.core.run.streams import Output
from scriptlangs.pil.irc import ctcp
from scriptlangs.pil.irc.features import Features
from scriptlangs.pil.irc.lines import Line, readable
from scriptlangs.pil.irc.secrets import HIDDEN, Secrets, hide_in_message

# IRC's own codes for colour, bold and the like are dropped; any other shows as U+FFFD.
_FORMATTING = re.compile(
    r"\x03(?:[0-9]{1,2}(?:,[0-9]{1,2})?)?|\x04(?:[0-9A-Fa-f]{6}(?:,[0-9A-Fa-f]{6})?)?"
    r"|[\x02\x0f\x11\x16\x1d-\x1f]"
)
_CONTROLS = re.compile("[\0-\x08\n-\x1f\x7f-\x9f\u2028-\u202e\u2066-\u2069\ud800-\udfff]")
_UNSHOWN = ("PING", "PONG", "CAP", "AUTHENTICATE")


class Screen:
    def __init__(
        self, output: Output, show_error: Callable[[ScriptError], None], secrets: Secrets
    ) -> None:
        self.secrets = secrets
        self._show_error = show_error
        self._output = output

    def showable(self, text: str) -> str:
        plain = self.secrets.hide(_FORMATTING.sub("", readable(text)))
        return _CONTROLS.sub("\ufffd", plain)

    def error(self, error: ScriptError) -> None:
        self._show_error(self.secrets.hide_in_error(error))

    def write(self, text: str, window: str = "") -> None:
        for line in text.replace("\r\n", "\n").split("\n"):
            self._show(f"[{window}] {line}" if window else line)

    def status(self, text: str) -> None:
        self._show(f"-- {text}")

    def message(self, command: str, sender: str, target: str, text: str) -> None:
        text = hide_in_message(target, text)
        framed = ctcp.read(text)
        if framed and framed.kind == ctcp.ACTION:
            said = f"* {sender} {framed.text}"
        elif framed:
            what = "CTCP reply" if command == "NOTICE" else "CTCP"
            said = f"{what} from {sender}: {framed.kind} {framed.text}".rstrip()
        else:
            said = f"-{sender}- {text}" if command == "NOTICE" else f"<{sender}> {text}"
        self._show(f"[{target}] {said}")

    def incoming(self, line: Line, features: Features) -> None:
        sender = line.sender
        match line.command, _without_keys(line, features):
            case "PRIVMSG" | "NOTICE", [target, text]:
                self.message(line.command, sender, target, text)
            case "JOIN", [channel, *_]:
                self._show(f"[{channel}] {sender} has joined")
            case "PART", [channel, *reason]:
                self._show(f"[{channel}] {sender} has left{_bracketed(reason)}")
            case "KICK", [channel, nick, *reason]:
                self._show(f"[{channel}] {sender} has kicked {nick}{_bracketed(reason)}")
            case "TOPIC", [channel, topic]:
                self._show(f"[{channel}] {sender} has set the topic: {topic}")
            case "MODE", [target, *changes]:
                self._show(f"[{target}] {sender} has set mode {' '.join(changes)}")
            case "NICK", [nick]:
                self.status(f"{sender} is now {nick}")
            case "QUIT", reason:
                self.status(f"{sender} has quit{_bracketed(reason)}")
            case code, [_, *words] if code.isdigit():
                self.status(" ".join([code, *words]))
            case command, words if command not in _UNSHOWN:
                self.status(" ".join([sender, command, *words]))

    def _show(self, line: str) -> None:
        self._output.write_text(self.showable(line) + "\n")
        self._output.flush()


def _without_keys(line: Line, features: Features) -> list[str]:
    if not (start := {"MODE": 1, "324": 2}.get(line.command)):
        return line.params
    before, words = line.params[: start + 1], line.params[start:]
    keys = {change.argument for change in features.mode_changes(words) if change.letter == "k"}
    return before + [HIDDEN if word in keys else word for word in words[1:]]


def _bracketed(reason: list[str]) -> str:
    return f" ({reason[0]})" if reason and reason[0] else ""
