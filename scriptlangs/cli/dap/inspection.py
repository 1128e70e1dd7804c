"""What the client can ask about one stop."""

from collections.abc import Iterator, Sequence

from scriptlangs.cli.dap.places import Places
from scriptlangs.cli.dap.wire import Fields, Json
from scriptlangs.core.debug.calls import Call
from scriptlangs.core.debug.debugger import Debugger, Stop
from scriptlangs.core.debug.values import Scope, Value, Variable, summary
from scriptlangs.core.errors import UsageError

# A client shows a value with more parts than this in ranges, and asks for one range at a time.
_PAGE = 100
_ROOM_OF_A_TEXT = 1 << 20
_HINTS = ("arguments", "locals")


class Inspection:
    def __init__(
        self, stop: Stop, debugger: Debugger, places: Places, numbers: Iterator[int]
    ) -> None:
        """`numbers` never repeats, so that a reference from an earlier stop is refused."""
        self.stop = stop
        self._debugger = debugger
        self._places = places
        self._numbers = numbers
        self._calls = {next(numbers): call for call in stop.calls}
        self._values: dict[int, Value] = {}

    def stack_trace(self, arguments: Fields) -> Json:
        start, levels = arguments.natural("startFrame"), arguments.natural("levels")
        frames = [
            {"id": number, "name": call.title, **self._places.of_call(call)}
            for number, call in list(self._calls.items())[start:][: levels or None]
        ]
        return {"stackFrames": frames, "totalFrames": len(self._calls)}

    def scopes(self, arguments: Fields) -> Json:
        call = self._call(arguments.need("frameId", int))
        scopes = [each for each in self._debugger.scopes(call) if each.variables]
        if self.stop.returned and call is self.stop.calls[0]:
            scopes.insert(0, Scope("returned", [Variable("value", self.stop.returned)]))
        return {"scopes": [self._scope(*each) for each in scopes]}

    def variables(self, arguments: Fields) -> Json:
        reference = arguments.need("variablesReference", int)
        if reference not in self._values:
            raise UsageError(f"there are no variables {reference} at this stop")
        value = self._values[reference]
        parts = value.parts(arguments.natural("start"), arguments.natural("count") or None)
        if arguments.get("filter", str) == ("named" if value.size > _PAGE else "indexed"):
            parts = iter(())
        shown = [{"name": name, "value": summary(it), **self._about(it)} for name, it in parts]
        return {"variables": shown}

    def evaluate(self, arguments: Fields) -> Json:
        expression, frame = arguments.need("expression", str), arguments.get("frameId", int)
        if not expression.strip():
            raise UsageError("give an expression")
        call = self.stop.calls[0] if frame is None else self._call(frame)
        value = self._debugger.evaluate(expression.strip(), call)
        text = summary(value) if value.part else summary(value, _ROOM_OF_A_TEXT)
        return {"result": text, **self._about(value)}

    def exception_info(self, arguments: Fields) -> Json:
        if (error := self.stop.error) is None:
            raise UsageError("the script has not stopped for an error")
        return {
            "exceptionId": "run-time error",
            "description": error.message + (f"\nhint: {error.hint}" if error.hint else ""),
            "breakMode": "unhandled",
            "details": {"message": error.message},
        }

    def _call(self, number: int) -> Call:
        if number not in self._calls:
            raise UsageError(f"there is no frame {number} at this stop")
        return self._calls[number]

    def _scope(self, name: str, variables: Sequence[Variable]) -> Json:
        value = Value("", size=len(variables), part=variables.__getitem__)
        hint = {"presentationHint": name} if name in _HINTS else {}
        return {"name": name.capitalize(), "expensive": False, **hint, **self._about(value)}

    def _about(self, value: Value) -> Json:
        """Its type, and the way to its parts."""
        about: dict[str, object] = {"type": value.type} if value.type else {}
        reference = 0
        if value.part and value.size:
            reference = next(self._numbers)
            self._values[reference] = value
            about["indexedVariables" if value.size > _PAGE else "namedVariables"] = value.size
        return {**about, "variablesReference": reference}
