"""`interactive.pika`: a prompt that a script can open on its own variables."""

import re

from scriptlangs.core.run.outcomes import RunError
from scriptlangs.pika_strings import extras
from scriptlangs.pika_strings.library.reflection import to_source
from scriptlangs.pika_strings.library.registry import from_file, optional
from scriptlangs.pika_strings.runtime.frames import Frame, call
from scriptlangs.pika_strings.runtime.machine import as_script_error
from scriptlangs.pika_strings.text.values import Value, text

_PROMPT = "Pika> "
_LONGEST_RESULT = 113
_USAGE = """\
A line is evaluated, and its value is kept in _. One that ends in { goes on until a lone }.

    NAME?             the help page of a name
    NAME=             a variable and its elements, in full
    =                 the last value, in full
    %FILE [ARGS]...   run a script; % alone runs the last one again
    !COMMAND          run a shell command
    exit              leave"""


@from_file("interactive.pika")
def _define(frame: Frame) -> Value:
    frame.machine.globals.update(extras.functions_of("interactive"))
    if optional(frame, 0) == "go":
        prompt = _Prompt(frame, frame.machine.root)
        prompt.call("print", "Type '?' for help.")
        prompt.serve(_PROMPT)
    return ""


@from_file("interact")
def _interact(frame: Frame) -> Value:
    home, _ = frame.locate(text(optional(frame, 1, "::")))
    _Prompt(frame, home).serve(text(optional(frame, 0, _PROMPT)))
    return ""


class _Prompt:
    """Evaluates entries in the frame `home`, until `exit` or the end of the input."""

    def __init__(self, frame: Frame, home: Frame) -> None:
        self._frame = frame
        self._home = home
        self._last_script: list[str] = []

    def call(self, name: str, *arguments: Value) -> Value:
        return call(self._frame, name, arguments, self._frame.machine.globals[name])

    def serve(self, prompt: str) -> None:
        while (entry := self._read(prompt)) not in (None, "exit"):
            try:
                if entry and (answer := self._answer(entry)):
                    self.call("print", answer)
            except (RunError, KeyError) as fault:
                self.call("print", f"!!!!! {as_script_error(fault).message}")

    def _read(self, prompt: str) -> str | None:
        try:
            lines = [text(self.call("input", prompt)).strip()]
            while lines[0].endswith("{") and lines[-1].rstrip() != "}":
                lines.append(text(self.call("input", "")))
        except RunError:
            return None
        return "\n".join(lines)

    def _answer(self, entry: str) -> str:
        if entry == "?":
            return _USAGE
        if entry.startswith("!"):
            return self._result(self.call("system", entry[1:]))
        if entry.startswith("%"):
            return self._run(entry[1:])
        if entry.endswith("?"):
            self.call("include", "help.pika")
            self.call("help", entry[:-1].strip())
            return ""
        if entry == "=":
            return to_source(text(self._frame.machine.globals.get("_", "")))
        if entry.endswith("="):
            reference = self._frame.machine.evaluate(f"@{entry[:-1]}", self._home)
            return text(self.call("sourceFor", reference)).rstrip("\n")
        return self._result(self._frame.machine.evaluate(entry, self._home))

    def _run(self, line: str) -> str:
        words = [quoted or plain for quoted, plain in re.findall(r"'([^']*)'|(\S+)", line)]
        self._last_script = words or self._last_script
        if not self._last_script:
            return "No script has been run yet."
        return self._result(self.call("run", *self._last_script))

    def _result(self, value: Value) -> str:
        self._frame.machine.globals["_"] = value
        shown = " ".join(re.split(r"[\t\r\n]", to_source(text(value))))
        if len(shown) > _LONGEST_RESULT:
            shown = shown[: _LONGEST_RESULT - 3] + "..."
        return f"----- ( {shown} )"
