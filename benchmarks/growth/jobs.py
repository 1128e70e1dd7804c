"""Reads the jobs, which stand in one TOML file a language.

A job is a script, or a table with these keys:

- `script`, which finds its size in the variable `n`
- `input`, and `file` for the text of both `a.txt` and `b.txt`
- `options` of the run
- `most`, the largest size that the language allows
- `fails`, if the script is one that does not compile

In any text, what stands between « and » is repeated, with its number for each `§`. A script that
is made longer in this way is timed with its compiling.
"""

import re
import tomllib
from collections.abc import Callable, Iterator
from contextlib import suppress
from dataclasses import dataclass, field
from functools import cached_property
from importlib import import_module
from pathlib import Path
from threading import Event
from typing import Any

from scriptlangs import CompileError

_PACKAGES = {
    "gsc": "gsc", "pil": "pil", "stril": "stril", "pika": "pika_strings", "pascal": "pascal",
}  # fmt: skip
# What gives a script its `n`. Pascal declares it too, so there each job reads it.
_OPENINGS = {"pil": "n := $1; ", "pika": "n = $1; "}


def _expand(template: str, size: int) -> str:
    def repeat(found: re.Match[str]) -> str:
        piece = found[1]
        if "§" not in piece:
            return piece * size
        return "".join(piece.replace("§", str(number)) for number in range(1, size + 1))

    return re.sub("(?s)«(.*?)»", repeat, template)


@dataclass
class Job:
    language: str
    engine: str | None
    name: str
    script: str
    input: str = ""
    file: str | None = None
    options: dict[str, Any] = field(default_factory=dict)
    most: int = 20_000_000
    fails: bool = False

    @property
    def title(self) -> str:
        return f"{self.language}{f', {self.engine}' if self.engine else ''}: {self.name}"

    def _compile(self, script: str) -> Any:
        package = import_module(f"scriptlangs.{_PACKAGES[self.language]}")
        return package.compile(_OPENINGS.get(self.language, "") + script)

    @cached_property
    def _program(self) -> Any:
        return self._compile(self.script)

    def prepare(self, size: int) -> Callable[[Event], None]:
        """Write the job's files into the working folder. The result runs it until an event."""
        script, given = _expand(self.script, size), _expand(self.input, size)
        options = {**self.options, **({"engine": self.engine} if self.engine else {})}
        if self.language == "gsc":
            options["variables"] = {"n": size}
        elif self.language == "pascal":
            given = f"{size}\n{given}"
        else:
            options["args"] = [str(size)]
        if self.file is not None:
            data = _expand(self.file, size).encode()
            for name in ("a.txt", "b.txt"):
                Path(name).write_bytes(data)

        def run(stop: Event) -> None:
            if self.fails:
                with suppress(CompileError):
                    self._compile(script)
                    raise AssertionError(f"{self.title} compiles")
            else:
                program = self._program if script == self.script else self._compile(script)
                program.run(given, cancel=stop, **options)

        return run


def all_jobs() -> Iterator[Job]:
    for language in _PACKAGES:
        table = tomllib.loads(Path(__file__).with_name(f"{language}.toml").read_text("utf-8"))
        for name, entry in table.items():
            keys = {"script": entry} if isinstance(entry, str) else entry
            has_engines = language in ("gsc", "pika", "pascal") and not keys.get("fails")
            for engine in ("python", "native") if has_engines else (None,):
                yield Job(language, engine, name, **keys)
