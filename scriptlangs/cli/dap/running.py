"""The run of a launched script, in the main thread, and a thread that looks after it."""

import signal
import sys
import threading
import time
from types import FrameType

from scriptlangs.cli.dap.launching import Launch
from scriptlangs.cli.dap.streams import Relays
from scriptlangs.cli.display import show_error
from scriptlangs.cli.process import enforcing, status_of
from scriptlangs.core.debug.debugger import FrontEnd, Resume, Stop
from scriptlangs.core.errors import UsageError
from scriptlangs.core.run.outcomes import RunError
from scriptlangs.core.run.streams import Writer

_TICK_SECONDS = 0.03
# A script that has come to no statement for so long after an interruption stops where it is.
_PATIENCE_SECONDS = 0.5


class Run:
    def __init__(self, launch: Launch, relays: Relays, front_end: FrontEnd) -> None:
        # While this is set, the script or an evaluation is interrupted. Any thread may set it.
        self.is_to_stop = False
        self._launch = launch
        self._relays = relays
        self._front_end = front_end
        self._ended = threading.Event()
        self._shown: RunError | None = None

    def finish(self) -> int:
        """Run the script, send all its output and its error, and give its exit status."""
        if sys.platform != "win32":
            signal.signal(signal.SIGUSR1, self._interrupt)
        self._launch.context.stderr.intercept(self._write_in_turn)
        threading.Thread(target=self._look_after, daemon=True).start()
        try:
            return status_of(self._run)
        except UsageError as error:
            show_error(error)
            return 2
        finally:
            self._relays.drain()

    def _run(self) -> int:
        debugger, context, stops_at_entry, _ = self._launch
        try:
            with enforcing(context):
                return debugger.run(self._stopped, stops_at_entry)
        except RunError as error:
            if error is not self._shown:
                raise
            return error.status
        finally:
            self._ended.set()
            self._relays.drain()

    def _stopped(self, stop: Stop) -> Resume:
        self._relays.drain()
        if stop.error:
            self._shown = stop.error
            show_error(stop.error)
            self._relays.drain()
        return self._front_end(stop)

    def _write_in_turn(self, write: Writer, data: bytes) -> int:
        """The two streams have a pipe each, and would overtake each other."""
        self._relays.drain()
        written = write(data)
        self._relays.drain()
        return written

    def _interrupt(self, number: int, frame: FrameType | None) -> None:
        if self.is_to_stop and not self._ended.is_set():
            self._launch.debugger.interrupt(frame)

    def _look_after(self) -> None:
        """Only a signal reaches a script that sleeps, or waits for a command."""
        due, main = 0.0, threading.main_thread().ident or 0
        while not self._ended.wait(_TICK_SECONDS):
            if not self.is_to_stop:
                due = 0.0
            elif time.monotonic() > due:
                due = time.monotonic() + _PATIENCE_SECONDS
                if sys.platform == "win32":
                    self._launch.debugger.interrupt()
                else:
                    signal.pthread_kill(main, signal.SIGUSR1)
            self._launch.debugger.flush_soon()
