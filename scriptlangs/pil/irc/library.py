"""The installed aliases and scripts."""

import os
import re
from typing import NamedTuple

from scriptlangs.core.encodings import encode
from scriptlangs.core.errors import UsageError, describe
from scriptlangs.core.run.outcomes import RunError
from scriptlangs.core.syntax.diagnostics import did_you_mean
from scriptlangs.core.syntax.report import CompileError
from scriptlangs.core.syntax.source import Source
from scriptlangs.pil.given_files import read_file, refuse_binary
from scriptlangs.pil.irc.alias_file import Layout, read_layout
from scriptlangs.pil.program import Script
from scriptlangs.pil.runtime.text_files import TextFile


class Installed(NamedTuple):
    name: str
    text: str
    script: Script


class Library:
    def __init__(self, alias_file: str | None) -> None:
        """Raises `UsageError`, or `CompileError` with the errors of all the file's scripts."""
        self.alias_file = alias_file
        self.aliases: dict[str, list[str]] = {}
        self.scripts: dict[str, Installed] = {}
        if alias_file is None:
            return
        file, layout = _read(alias_file)
        self.aliases = layout.aliases
        lines, errors = file.lines(), []
        for key, (name, start, stop) in layout.sections.items():
            text = Source("".join(lines[start:stop])).text
            # Blank lines in front make positions count from the top of the file.
            code = re.sub(r"\A#!.*", "", text)
            try:
                script = Script(Source("\n" * start + code, alias_file))
                self.scripts[key] = Installed(name, text, script)
            except CompileError as error:
                errors += error.diagnostics
        if errors:
            raise CompileError(errors)

    def find(self, name: str) -> Installed:
        if name.lower() not in self.scripts:
            close = did_you_mean(f"[{name}]", [f"[{each.name}]" for each in self.scripts.values()])
            raise RunError(f"there is no script [{name}]", close or "/scripts lists them")
        return self.scripts[name.lower()]

    def load(self, path: str, keep: bool = False) -> str:
        """Install `x.pil` as `[x]`, and give that name. `keep` also saves it in the alias file."""
        source = Source(read_file(path), path)
        name = os.path.splitext(os.path.basename(path))[0].strip("[] ")
        if not name or not name.isprintable() or "[" in name or "]" in name:
            raise UsageError(f"cannot make a script's name from '{path}'; rename the file")
        installed = Installed(name, source.text, Script(source))
        if keep and self.alias_file:
            _save(installed, self.alias_file)
        self.scripts[name.lower()] = installed
        return name

    def extract(self, name: str, path: str) -> None:
        text = self.find(name).text
        try:
            with open(path, "xb") as file:
                file.write(encode(text if text.endswith("\n") else text + "\n"))
        except OSError as error:
            raise RunError(f"cannot write '{path}': {describe(error)}") from None


def _read(path: str) -> tuple[TextFile, Layout]:
    file = TextFile(read_file(path))
    refuse_binary(path, file.text)
    return file, read_layout(file.lines(), path)


def _save(installed: Installed, path: str) -> None:
    """Put a script into the file as it now is on disk, and leave the rest alone."""
    file, layout = _read(path)
    lines = file.lines()
    text = file.ended(file.adapt(installed.text.rstrip()))
    if old := layout.sections.get(installed.name.lower()):
        changed = file.ended("".join(lines[: old.start])) + text + "".join(lines[old.stop :])
    else:
        gap = "\n" if file.text else ""
        changed = file.ended(file.text) + file.adapt(f"{gap}[{installed.name}]\n") + text
    try:
        file.save(path, changed)
    except UnicodeError:
        raise RunError(f"the encoding of '{path}' cannot hold this script; use UTF-8") from None
    except OSError as error:
        raise RunError(f"cannot write '{path}': {describe(error)}") from None
