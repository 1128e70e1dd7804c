"""What the user sees. All of it passes `_show`, which keeps control codes from the terminal."""

import re
from collections.abc import Callable

from scriptlangs.core.errors import ScriptError
from scriptlangs.core.run.streams import Output
from scriptlangs.pil.irc.lines import Line, readable

# IRC's own codes for colour, bold and the like are dropped; any other shows as U+FFFD.
_FORMATTING = re.compile(
    r"\x03(?:[0-9]{1,2}(?:,[0-9]{1,2})?)?|\x04(?:[0-9A-Fa-f]{6}(?:,[0-9A-Fa-f]{6})?)?"
    r"|[\x02\x0f\x11\x16\x1d-\x1f]"
)
_CONTROLS = re.compile("[\0-\x08\n-\x1f\x7f-\x9f\u2028-\u202e\u2066-\u2069\ud800-\udfff]")
_UNSHOWN = ("PING", "PONG", "CAP")


def harmless(text: str) -> str:
    return _CONTROLS.sub("\ufffd", _FORMATTING.sub("", readable(text)))


class Screen:
    def __init__(self, output: Output, show_error: Callable[[ScriptError], None]) -> None:
        self.error = show_error
        self.is_terminal = output.is_terminal
        self._output = output

    def write(self, text: str, window: str = "") -> None:
        for line in text.replace("\r\n", "\n").split("\n"):
            self._show(f"[{window}] {line}" if window else line)

    def status(self, text: str) -> None:
        self._show(f"-- {text}")

    def message(self, command: str, sender: str, target: str, text: str) -> None:
        if text.startswith("\x01ACTION "):
            said = f"* {sender} " + text[8:].removesuffix("\x01")
        elif text.startswith("\x01"):
            said = f"CTCP from {sender}: " + text.strip("\x01")
        else:
            said = f"-{sender}- {text}" if command == "NOTICE" else f"<{sender}> {text}"
        self._show(f"[{target}] {said}")

    def incoming(self, line: Line, sender: str) -> None:
        match line.command, line.params:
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
        self._output.write_text(harmless(line) + "\n")
        self._output.flush()


def _bracketed(reason: list[str]) -> str:
    return f" ({reason[0]})" if reason and reason[0] else ""
