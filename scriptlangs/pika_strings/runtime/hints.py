"""Hints for an error that no script has caught. Imported only then."""

import re

from scriptlangs.core.run import tracebacks
from scriptlangs.core.run.outcomes import RunError
from scriptlangs.core.syntax.diagnostics import did_you_mean
from scriptlangs.core.syntax.source import Source
from scriptlangs.pika_strings import extras
from scriptlangs.pika_strings.analysis import analyse
from scriptlangs.pika_strings.builtins import FUNCTIONS, BuiltIn
from scriptlangs.pika_strings.habits import NAMES
from scriptlangs.pika_strings.runtime.frames import Frame
from scriptlangs.pika_strings.runtime.machine import as_script_error
from scriptlangs.pika_strings.text.values import text

_MOST_NAMES = 1000
# Each is matched against the message, a line end, and the operation from its caret on.
_OPERATIONS = {
    r"Invalid number: '[-+]?0\d+'": "a number has no leading zero; x \\ 1 reads one that has",
    r"Invalid number.*\n(?:\+(?!\+)|[^=]*\+=)": "'+' adds numbers; '#' joins text",
    r"Invalid integer: '(?:true|false)'\n[&|]": "conditions are joined with '&&' and '||'",
    r"Invalid integer: '-?\d+\.": "this needs a whole number: divide with '\\', or use floor(x)",
    r"Invalid boolean.*\nfor\b": "a loop needs its condition; an endless one is for (; true; )",
    r"Invalid boolean.*\n[\w$.:]+ *=>": "write '>=', with the '>' first",
    r"Invalid boolean.*\n[\w$.:]+ *=(?!=)": "'=' assigns; compare with '=='",
    r"Invalid boolean": "a condition is true or false; compare, as in n != 0 or text != ''",
}


def explain(fault: RunError | KeyError) -> RunError:
    """The script's error, with its place and the best hint that there is."""
    error = as_script_error(fault)
    tracebacks.locate(error, fault)
    scene, traceback = None, fault.__traceback__
    while traceback:
        python = traceback.tb_frame
        if (place := tracebacks.standing_of(traceback)) and "frame" in python.f_locals:
            scene = python.f_locals["frame"], place[1]
        traceback = traceback.tb_next
    if scene and isinstance(fault, KeyError):
        error.hint = _Undefined(error, *scene).hint(fault.args[0])
    elif scene:
        error.hint = _operation_hint(error, scene[0]) or error.hint
    return error


def _callee(error: RunError) -> str:
    """The name that the failed operation calls, if it is a call."""
    call = re.match(r"(?:::)?([\w$.]+)\s*\(", error.spelling[1])
    return call[1] if call else ""


def _operation_hint(error: RunError, frame: Frame) -> str | None:
    message, callee = error.message, _callee(error)
    if callee == "throw":
        return None
    if message in ("Too few arguments", "Too many arguments") and callee in FUNCTIONS:
        if callee in ("args", "vargs"):
            return f"the call gave {frame.own.get('$n', 0)}, for the variables that are named here"
        return f"write {FUNCTIONS[callee]}"
    if message.startswith("Illegal call on") and callee:
        if callee in FUNCTIONS and ">" in str(FUNCTIONS[callee]):
            return f"a '>' makes code a function, which can be passed: {FUNCTIONS[callee]}"
        return f"'{callee}' holds this value; a function is written function {{ ... }}"
    operation = f"{message}\n{error.spelling[1]}"
    return next((hint for form, hint in _OPERATIONS.items() if re.match(form, operation)), None)


class _Undefined:
    """Why a variable does not exist, judged by those that were in sight."""

    def __init__(self, error: RunError, frame: Frame, source: Source) -> None:
        self._error = error
        self._frame = frame
        self._source = source
        self._callee = _callee(error)
        self._visible = frame.machine.globals | frame.locals | frame.own
        self._is_at_the_top = frame.own.get("$callee") == "run"

    def hint(self, identifier: str) -> str | None:
        name = re.sub(r"^:[^:]*:", "", identifier)
        if re.fullmatch(r"\^?\$\d+", name):
            return self._argument()
        if identifier in self._frame.machine.globals and name[0] != "$":
            return f"to change the global variable, write ::{name}"
        if name.startswith("$") and name[1:] in self._visible:
            return f"leave out the '$': the variable is '{name[1:]}'"
        if built_in := self._wanting_a_reference():
            return f"'{built_in.name}' takes a reference here: write @{name}"
        return (
            self._element(name)
            or self._set_elsewhere(name)
            or self._not_included(name)
            or NAMES.get(name)
            or NAMES.get(name.partition(".")[0])
            or self._misspelling(name)
            or self._never_set(name)
        )

    def _argument(self) -> str:
        if self._callee in FUNCTIONS and self._callee not in ("args", "vargs"):
            return f"an argument is missing; write {FUNCTIONS[self._callee]}"
        if self._is_at_the_top:
            return "the script lacks this argument; give it after the script's name"
        return "the call lacks this argument; $0 is the first"

    def _wanting_a_reference(self) -> BuiltIn | None:
        """The library function to which the variable itself was given in place of a reference."""
        position = self._error.position
        before = position.text[: position.column - 1] if position else ""
        call = re.search(r"(?<![\w.])(\w+)\(((?:[^(),]*,)*)\s*\Z", before[-200:])
        built_in = FUNCTIONS.get(call[1]) if call and not self._callee else None
        is_wanted = call and built_in and built_in.parameter(call[2].count(",")).startswith("@")
        return built_in if is_wanted else None

    def _element(self, name: str) -> str | None:
        visible, (base, _, key) = self._visible, name.rpartition(".")
        if any(each.startswith(f"{name}.") for each in visible):
            return f"'{name}' has elements but no value; read one as {name}[key], or pass @{name}"
        is_array = f"{base}.n" in visible
        if base in visible and re.match(r":\d*:", text(visible[base])):
            return f"'{base}' holds a reference; its elements are [{base}][key]"
        if is_array and re.fullmatch(r"-?\d+", key):
            return f"{base}.n is {text(visible[f'{base}.n'])}, and the elements count from 0"
        if is_array and key in ("length", "size", "count", "len"):
            return f"an array's count is {base}.n"
        if base and re.search(rf"\bthis\.{re.escape(key)}\b", self._source.text):
            return f"this.{key} is a plain variable; the object's element is [this()].{key}"
        if not (is_array or base in visible):
            return None
        if key in FUNCTIONS:
            return f"there are no such methods; write {FUNCTIONS[key]}"
        if key.isdigit():
            return f"a character of a text is {base}{{{key}}}"
        return "'.' picks an element; '#' joins text" if key in visible else NAMES.get(key)

    def _set_elsewhere(self, name: str) -> str | None:
        symbols = [each for each in analyse(self._source).symbols if each.name == name]
        for symbol in sorted(symbols, key=lambda each: each.scope is not None):
            if symbol.definition is not None and self._error.position:
                line = self._source.locate(symbol.definition).line
                lines = {self._source.locate(use).line for use in symbol.uses[:_MOST_NAMES]}
                if symbol.scope is None or self._error.position.line in lines:
                    return f"'{name}' has no value yet; line {line} sets it"
                return f"the '{name}' on line {line} is local to its function; ::{name} is global"
        return None

    def _not_included(self, name: str) -> str | None:
        """A variable may well be called `dir`, so a function's name counts only in a call."""
        is_meant = self._callee == name or name not in extras.FUNCTIONS
        return extras.inclusion_hint(name) if is_meant else None

    def _misspelling(self, name: str) -> str | None:
        """Only a function is offered for a call, and none of the library's for anything else."""
        fitting = [
            each
            for each, value in reversed(self._visible.items())
            if each.count(".") == name.count(".")
            and (text(value)[:1] in tuple("{<>") if self._callee == name else each not in FUNCTIONS)
        ]
        return did_you_mean(name, fitting[:_MOST_NAMES])

    def _never_set(self, name: str) -> str | None:
        if self._callee == name:
            return f"define it before the call: {name} = function {{ ... }}"
        if self._callee in FUNCTIONS:
            is_queue = FUNCTIONS[self._callee].parameter(0) == "@queue"
            start = "a queue with resetQueue(@q)" if is_queue else "an array with compose(@a)"
            return f"pass a reference to something that exists; start {start}"
        if re.match(r"[^=]*(?:[-+*/#]=|\+\+|--)", self._error.spelling[1]):
            return "give it a first value before changing it"
        if self._frame.own.get("$n") and not (self._is_at_the_top or "." in name):
            return f"assign to it first or, if it is an argument, name it with args(@{name})"
        if "." in name:
            return "no such element is set; exists(@...) tests for one"
        return f"assign to it first or, if it is text, put it in quotes: '{name}'"
