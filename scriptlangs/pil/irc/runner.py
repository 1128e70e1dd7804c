"""Runs scripts: for a command, or as callbacks for what the server sends."""

import re
import threading
from collections import deque
from collections.abc import Callable, Sequence
from concurrent.futures import ThreadPoolExecutor
from contextlib import AbstractContextManager
from functools import partial

from scriptlangs.core.errors import ScriptError
from scriptlangs.core.run import tracebacks
from scriptlangs.core.run.context import Context
from scriptlangs.core.run.outcomes import RunError
from scriptlangs.core.run.policy import Denial
from scriptlangs.core.run.watchdog import shielded
from scriptlangs.pil.host import Host, OwnCtcp
from scriptlangs.pil.irc import ctcp
from scriptlangs.pil.irc.commands import MAX_DEPTH, Caller, Commands
from scriptlangs.pil.irc.library import Installed, Library
from scriptlangs.pil.irc.network import Message, Network
from scriptlangs.pil.irc.screen import Screen
from scriptlangs.pil.runtime import Resources, Runtime
from scriptlangs.pil.runtime.parameters import Parameters

Enforcer = Callable[[Context], AbstractContextManager[None]]

_NOTICE = re.compile("/(quote +)?notice ", re.IGNORECASE)


class Runner:
    def __init__(
        self,
        context: Context,
        resources: Resources,
        library: Library,
        network: Network,
        screen: Screen,
        enforcing: Enforcer,
    ) -> None:
        self.network = network
        self.screen = screen
        self.commands = Commands(network, library, screen, context.policy, self._run)
        # What else `breathe` makes time for.
        self.on_breathe: Callable[[], None] = lambda: None
        self._context = context
        self._resources = resources
        self._library = library
        self._enforcing = enforcing
        self._running: list[Installed] = []
        # The messages that each script has yet to be run for, by its lower-case name.
        self._due: dict[str, deque[Message]] = {}
        self._absorbing = threading.Lock()
        self._absorber = ThreadPoolExecutor(1)

    def type_line(self, line: str) -> None:
        self._attempt(partial(self.commands.execute, line, Caller()))

    def catch_up(self) -> None:
        """Deal with what has arrived from the server."""
        while True:
            if self._due:
                self._run_callbacks()
            if not self.network.has_events or self.network.failure:
                return
            if self._running:
                # Ctrl-C stops this thread anywhere, which the roster must not suffer.
                with shielded():
                    self._absorber.submit(self._absorb).result()
            else:
                self._absorb()

    def _absorb(self) -> None:
        """Take in events, up to the first that has a callback."""
        with self._absorbing:
            while self.network.has_events and not self.network.failure:
                message = self.network.absorb()
                if message and (names := self.commands.callbacks.get(message.command)):
                    for name in names:
                        self._due.setdefault(name, deque()).append(message)
                    return

    def _run_callbacks(self) -> None:
        """A script that is running, and so can only be breathing, gets its messages afterwards."""
        while len(self._running) < MAX_DEPTH:
            busy = [each.name.lower() for each in self._running]
            with self._absorbing:
                name = next((name for name in self._due if name not in busy), None)
                if name is None:
                    return
                message = self._due[name].popleft()
                if not self._due[name]:
                    del self._due[name]
            caller = Caller(message.audience, message.depth)
            script = self._library.find(name)
            self._attempt(partial(self._run, script, Parameters.split(message.text), caller))

    def _attempt(self, action: Callable[[], None]) -> None:
        """Report an error and carry on, even inside the `breathe` of another script."""
        try:
            action()
        except ScriptError as error:
            self.screen.error(error)
        except Denial as denial:  # a limit goes on up, since it belongs to the outermost script
            failure = RunError(str(denial))
            tracebacks.locate(failure, denial)
            self.screen.error(failure)

    def _run(self, installed: Installed, parameters: Parameters, caller: Caller) -> None:
        audience = self.network.channels.audience if caller.audience is None else caller.audience
        inner = caller.deeper(f"[{installed.name}]")._replace(audience=audience, is_script=True)
        runtime = Runtime(_LiveHost(self, inner, parameters), parameters, self._resources)
        main = partial(installed.script.main, runtime)
        outer = self._running
        self._running = [*outer, installed]
        try:
            if outer:
                self._context.call(main)
            else:
                with self._enforcing(self._context):
                    self._context.call(main)
        finally:
            self._running = outer


class _LiveHost(Host):
    def __init__(self, runner: Runner, caller: Caller, parameters: Parameters) -> None:
        self._parameters = parameters
        self._runner = runner
        self._network = runner.network
        self._caller = caller

    def writeln(self, text: str) -> None:
        self._runner.screen.write(text, self._runner.commands.debug_window)

    def command(self, line: str) -> None:
        self._runner.commands.execute(
            line if self._may_frame(line) else ctcp.as_text(line), self._caller
        )

    def say(self, text: str) -> None:
        self._runner.commands.say(ctcp.as_text(text), self._caller)

    def variable(self, name: str) -> str | None:
        return self._runner.commands.variable(name, self._caller)

    def members(self, channel: str) -> Sequence[str]:
        return self._network.roster.members(channel)

    def selected(self, channel: str) -> Sequence[str]:
        return self._network.roster.selected(channel)

    def is_op(self, channel: str, nick: str) -> bool:
        return self._network.roster.is_op(channel, nick)

    def has_voice(self, channel: str, nick: str) -> bool:
        return self._network.roster.has_voice(channel, nick)

    def breathe(self) -> None:
        self._runner.catch_up()
        self._runner.on_breathe()

    def _may_frame(self, line: str) -> bool:
        """Whether the line's CTCP marks are the script's, and not a request that it has heard."""
        if not isinstance(line, OwnCtcp):
            return False
        start = re.search(f"{ctcp.MARK}[^{ctcp.MARK} ]+", line.upper())
        is_request = start and start[0][1:] != ctcp.ACTION and not _NOTICE.match(line)
        return not (start and is_request and start[0] in self._parameters.onward(1).upper())
