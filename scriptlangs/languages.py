"""The table of languages. A language's package is imported only when it is used."""

import os
from importlib import import_module
from typing import TYPE_CHECKING, Literal, NamedTuple

from scriptlangs.core.errors import UsageError
from scriptlangs.core.run.driver import Driver

if TYPE_CHECKING:
    from pygments.lexer import Lexer

    from scriptlangs.core.debug.adapter import AdapterClass


class Option(NamedTuple):
    """A command-line option of one language. Its driver gets the value under `name`."""

    flags: str
    help: str
    metavar: str | None = None
    kind: Literal["flag", "text", "texts", "integer"] = "flag"
    commands: str = "run repl"

    @property
    def name(self) -> str:
        return self.flags.split()[-1].removeprefix("--").replace("-", "_")


class Language(NamedTuple):
    name: str
    title: str
    extensions: tuple[str, ...]
    package: str
    options: tuple[Option, ...] = ()

    def driver(self) -> type[Driver]:
        driver: type[Driver] = import_module(f"{self.package}.driver").LanguageDriver
        return driver

    @property
    def option_names(self) -> set[str]:
        return {each.name for each in self.options}

    def debug_adapter(self) -> "AdapterClass":
        from importlib.util import find_spec

        if not find_spec(f"{self.package}.debugging"):
            raise UsageError(f"{self.title} has no debugger")
        adapter: AdapterClass = import_module(f"{self.package}.debugging").LanguageAdapter
        return adapter

    def highlighter(self) -> "type[Lexer]":
        """The language's Pygments lexer class."""
        lexer: type[Lexer] = import_module(f"{self.package}.highlighting").Highlighter
        return lexer


_COMPILING = "run repl check show"
_PARSING = f"{_COMPILING} fmt"
_ENGINE = Option("--engine", "What runs the script.", "auto|native|python", "text", "run show")

LANGUAGES = (
    Language(
        "gsc",
        "gsc",
        (".gsc",),
        "scriptlangs.gsc",
        (
            Option("-n --quiet", "Write only what the script prints."),
            Option("-i --in-place", "Edit the files in place.", commands="run"),
            Option("--diff", "Preview the edits and write nothing.", commands="run"),
            Option("--binary", "Let -i edit binary files too.", commands="run"),
            Option(
                "-v --var", "Set $NAME and #NAME. Repeatable.", "NAME=VALUE", "texts", _COMPILING
            ),
            Option("-F --separator", "What separates fields, or a /pattern/.", "TEXT", "text"),
            Option("--csv", "Read and write quoted fields.", commands=_COMPILING),
            Option("--header", "The first line names the fields."),
            Option("--skip", "Pass over the first N lines of each file.", "N", "integer"),
            Option(
                "--record", "What @line holds.", "line|paragraph|file", "text", commands=_COMPILING
            ),
            Option("--line-ends", "Convert the line ends.", "lf|crlf", "text"),
            Option("--encoding", "The encoding of the input.", "NAME", "text"),
            _ENGINE,
        ),
    ),
    Language(
        "pil",
        "PIL",
        (".pil",),
        "scriptlangs.pil",
        (
            Option("--state", "The nick, server and channels to pretend.", "FILE", "text"),
            Option("--drive", "Map an old drive letter. Repeatable.", "LETTER=DIR", "texts"),
            Option("--seed", "Make `random` repeatable.", "N", "integer"),
        ),
    ),
    Language(
        "stril",
        "Stril",
        (".str",),
        "scriptlangs.stril",
        (
            Option("--trace", "Print each statement and its effect to stderr."),
            Option("--explain", "Explain each statement in plain words.", commands="show"),
        ),
    ),
    Language(
        "pika",
        "PikaScript",
        (".pika",),
        "scriptlangs.pika_strings",
        (
            Option("--bytes", "A character is a byte, as in PikaCmd.", commands="run repl check"),
            Option("--no-bytes", "A character is always Unicode.", commands="run repl check"),
            _ENGINE,
        ),
    ),
    Language(
        "pascal",
        "Pascal",
        (".pas", ".pp", ".lpr", ".dpr"),
        "scriptlangs.pascal",
        (
            Option(
                "--dialect",
                "By default Irie, or Turbo where only that fits.",
                "irie|iso|turbo",
                "text",
                _PARSING,
            ),
            Option("--iso", "Strict ISO 7185; the same as --dialect iso.", commands=_PARSING),
            Option(
                "--unit-path", "A folder with units. Repeatable.", "DIR", "texts", "run check show"
            ),
            Option("--no-checks", "Trade range checks for speed.", commands=_COMPILING),
            Option("--nested-comments", "Let comments nest.", commands=_PARSING),
            Option("--case-sensitive", "Heed letter case in names.", commands=_PARSING),
            _ENGINE,
        ),
    ),
)


def by_name(name: str) -> Language:
    return next(language for language in LANGUAGES if language.name == name)


def by_extension(path: str) -> Language | None:
    extension = os.path.splitext(path)[1].lower()
    return next((language for language in LANGUAGES if extension in language.extensions), None)
