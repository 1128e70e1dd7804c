"""A progress bar that appears only once a job has proved long."""

import time
from contextlib import AbstractContextManager
from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from rich.progress import Progress

_DELAY_SECONDS = 0.5


class DelayedBar(AbstractContextManager["DelayedBar"]):
    def __init__(self) -> None:
        self._due = time.monotonic() + _DELAY_SECONDS
        self._bar: Progress | None = None

    def update(self, done: int, total: int, label: str) -> None:
        if self._bar is None:
            if time.monotonic() < self._due:
                return
            from rich import progress
            from rich.console import Console

            self._bar = progress.Progress(
                progress.TextColumn("{task.description}", markup=False),
                progress.BarColumn(),
                progress.TaskProgressColumn(),
                progress.DownloadColumn(),
                progress.TimeRemainingColumn(),
                console=Console(stderr=True),
                transient=True,
                redirect_stdout=False,
                redirect_stderr=False,
            )
            self._bar.add_task(label, total=total, completed=done)
            self._bar.start()
        self._bar.update(self._bar.task_ids[0], completed=done, total=total, description=label)

    def __exit__(self, *exception: object) -> None:
        if self._bar is not None:
            self._bar.stop()
