"""One client's session: which request is allowed when, and in which thread.

A thread of its own receives. While the script runs, that thread also answers; at all other times
it hands each request to the main thread, in which the script runs and expressions are worked out.
"""

import os
import threading
from collections.abc import Callable
from functools import partial
from itertools import count
from queue import SimpleQueue
from typing import Literal

from scriptlangs.cli.dap.breakpoints import Wishes
from scriptlangs.cli.dap.inspection import Inspection
from scriptlangs.cli.dap.launching import Launch, launch
from scriptlangs.cli.dap.places import Places
from scriptlangs.cli.dap.running import Run
from scriptlangs.cli.dap.streams import Relays
from scriptlangs.cli.dap.wire import Connection, Fields, Json, Request
from scriptlangs.cli.display import show_error
from scriptlangs.cli.scripts import Options
from scriptlangs.core.debug.debugger import Resume, Stop
from scriptlangs.core.errors import ScriptError, UsageError
from scriptlangs.core.syntax.report import CompileError

_THREAD = 1
_CAPABILITIES = (
    "supportsConfigurationDoneRequest",
    "supportsConditionalBreakpoints",
    "supportsHitConditionalBreakpoints",
    "supportsFunctionBreakpoints",
    "supportsDelayedStackTraceLoading",
    "supportsEvaluateForHovers",
    "supportsExceptionInfoRequest",
    "supportsSteppingGranularity",
    "supportsTerminateRequest",
    "supportTerminateDebuggee",
)
_REASONS = {"finish": "step", "interrupt": "pause", "error": "exception"}
# These must not wait behind an evaluation that never ends.
_URGENT = ("pause", "terminate", "disconnect")


class Session:
    def __init__(self, connection: Connection, relays: Relays, given: Options) -> None:
        self._connection = connection
        self._relays = relays
        self._given = given
        self._places = Places()
        self._wishes = Wishes(self._places)
        self._references = count(1)
        self._inbox = SimpleQueue[Request | None]()  # None once the client has gone
        self._turn = threading.Lock()  # guards `_is_running`, and with it who answers
        self._is_running = False
        self._is_initialized = self._is_configured = self._has_ended = self._is_over = False
        self._launch: Launch | None = None
        self._run: Run | None = None
        self._inspection: Inspection | None = None
        self._resume: Resume | None = None
        self._parting: Resume | None = None  # the answer to every further stop
        self._farewell: Request | None = None  # a `disconnect`, answered when the script has ended
        self._fault: UsageError | None = None
        self._news: list[tuple[str, Json]] = []  # events that follow the response being made
        self._handlers: dict[str, Callable[[Fields], Json | None]] = {
            "initialize": self._initialize,
            "launch": self._prepare,
            "configurationDone": self._end_configuration,
            "setBreakpoints": self._wishes.set_lines,
            "setFunctionBreakpoints": self._wishes.set_named,
            "setExceptionBreakpoints": lambda arguments: None,  # every unhandled error stops
            "threads": lambda arguments: {"threads": [{"id": _THREAD, "name": "the script"}]},
            "source": self._source,
            "stackTrace": partial(self._inspect, Inspection.stack_trace),
            "scopes": partial(self._inspect, Inspection.scopes),
            "variables": partial(self._inspect, Inspection.variables),
            "evaluate": partial(self._inspect, Inspection.evaluate),
            "exceptionInfo": partial(self._inspect, Inspection.exception_info),
            "continue": partial(self._go_on, "continue"),
            "next": partial(self._go_on, "next"),
            "stepIn": partial(self._go_on, "step"),
            "stepOut": partial(self._go_on, "finish"),
            "pause": self._pause,
            "terminate": self._terminate,
            "disconnect": self._disconnect,
        }

    def serve(self) -> None:
        """Raises `UsageError` if the client does not speak the protocol."""
        threading.Thread(target=self._listen, daemon=True).start()
        self._answer_until(lambda: bool(self._parting or (self._launch and self._is_configured)))
        if self._launch and not self._parting:
            self._run = Run(self._launch, self._relays, self._stopped)
            self._hand_over()
            status = self._run.finish()
            self._take_back()
            self._connection.announce("exited", exitCode=status)
        self._has_ended = True
        if self._is_initialized:
            self._connection.announce("terminated")
        self._answer_until(lambda: self._is_over)
        if self._farewell:
            self._connection.respond(self._farewell)
        if self._fault:
            raise self._fault

    # Who answers

    def _listen(self) -> None:
        try:
            while request := self._connection.receive():
                self._pass_on(request)
        except UsageError as fault:
            self._fault = fault
        finally:
            self._pass_on(None)

    def _pass_on(self, request: Request | None) -> None:
        with self._turn:
            if self._is_running:
                self._answer(request)
                return
            if self._run and (request is None or request.command in _URGENT):
                self._run.is_to_stop = True
            self._inbox.put(request)

    def _answer_until(self, is_done: Callable[[], bool]) -> None:
        while not is_done():
            self._answer(self._inbox.get())

    def _hand_over(self) -> None:
        with self._turn:
            self._is_running = True
            while not self._inbox.empty():
                self._answer(self._inbox.get())

    def _take_back(self) -> None:
        with self._turn:
            self._is_running = False
            if self._run:
                self._run.is_to_stop = False

    def _answer(self, request: Request | None) -> None:
        if request is None:
            self._is_over = True
            self._part("quit")
            return
        try:
            if request.command not in self._handlers:
                raise UsageError(f"the request '{request.command}' is not supported")
            if not (self._is_initialized or request.command in ("initialize", "disconnect")):
                raise UsageError("the first request must be 'initialize'")
            body = self._handlers[request.command](request.arguments)
        except ScriptError as error:
            self._connection.refuse(request, str(error))
        except Exception as error:  # the client would wait for ever
            self._connection.refuse(request, f"internal error: {error!r}")
        else:
            if request.command == "disconnect" and self._parting == Resume("quit"):
                self._farewell = request
            else:
                self._connection.respond(request, body)
        while self._news:
            event, body = self._news.pop(0)
            self._connection.announce(event, **body)

    # A stop

    def _stopped(self, stop: Stop) -> Resume:
        assert self._launch
        self._take_back()
        self._resume = None if self._launch.stops else Resume("continue")
        if not (self._parting or self._resume):
            self._inspection = Inspection(
                stop, self._launch.debugger, self._places, self._references
            )
            self._tell_of(stop)
            self._answer_until(lambda: bool(self._parting or self._resume))
            self._inspection = None
        resume = self._parting or self._resume
        assert resume
        self._hand_over()
        return resume

    def _tell_of(self, stop: Stop) -> None:
        for remark in stop.remarks:
            self._connection.say("console", f"{remark}\n")
        body: dict[str, object] = {"reason": _REASONS.get(stop.reason, stop.reason)}
        if stop.breakpoints:
            body["hitBreakpointIds"] = self._wishes.numbers_of(stop.breakpoints)
            if all(each.location.routine for each in stop.breakpoints):
                body["reason"] = "function breakpoint"
        if stop.error:
            body["text"] = stop.error.message
        self._connection.announce("stopped", threadId=_THREAD, allThreadsStopped=True, **body)

    def _at_stop(self, arguments: Fields) -> Inspection:
        _check_thread(arguments)
        if self._inspection is None:
            state = "is running" if self._run else "has not started"
            raise UsageError(f"the script {'has ended' if self._has_ended else state}")
        return self._inspection

    # Requests

    def _initialize(self, arguments: Fields) -> Json:
        if self._is_initialized:
            raise UsageError("the session is initialized already")
        self._places.configure(arguments)
        self._is_initialized = True
        self._news.append(("initialized", {}))
        return dict.fromkeys(_CAPABILITIES, True)

    def _prepare(self, arguments: Fields) -> None:
        if self._launch or self._has_ended:
            raise UsageError("a session launches only one script")
        try:
            self._launch = launch(arguments, self._given)
        except CompileError as error:
            show_error(error)
            raise
        finally:
            self._relays.drain()
        self._places.folder = os.getcwd()
        if self._launch.stops:
            for each in self._wishes.attach(self._launch.debugger.breakpoints):
                self._news.append(("breakpoint", {"reason": "changed", "breakpoint": each}))

    def _end_configuration(self, arguments: Fields) -> None:
        self._is_configured = True

    def _source(self, arguments: Fields) -> Json:
        reference = arguments.object("source").get("sourceReference", int)
        return {"content": self._places.text(reference or arguments.need("sourceReference", int))}

    def _inspect(self, question: Callable[[Inspection, Fields], Json], arguments: Fields) -> Json:
        inspection = self._at_stop(arguments)
        try:
            return question(inspection, arguments)
        finally:
            if question is Inspection.evaluate:  # which may have printed
                self._relays.drain()

    def _go_on(self, how: Literal["continue", "next", "step", "finish"], arguments: Fields) -> Json:
        self._at_stop(arguments)
        is_fine = arguments.get("granularity", str) in ("statement", "instruction")
        self._resume = Resume(how, by_statement=is_fine)
        return {"allThreadsContinued": True} if how == "continue" else {}

    def _pause(self, arguments: Fields) -> None:
        if self._run:
            self._run.is_to_stop = False
        if self._run and self._is_running:
            _check_thread(arguments)
            self._run.is_to_stop = True
        else:
            self._at_stop(arguments)

    def _terminate(self, arguments: Fields) -> None:
        self._part("quit")

    def _disconnect(self, arguments: Fields) -> None:
        goes_on = arguments.get("terminateDebuggee", bool) is False
        self._is_over = True
        self._part("detach" if goes_on else "quit")

    def _part(self, how: Literal["detach", "quit"]) -> None:
        self._parting = self._parting or Resume(how)
        if self._run:
            self._run.is_to_stop = self._is_running and self._parting.how == "quit"


def _check_thread(arguments: Fields) -> None:
    if (thread := arguments.get("threadId", int)) not in (None, _THREAD):
        raise UsageError(f"there is no thread {thread}")
