"""`scriptlangs repl`."""

import os
import re
import shutil
from collections.abc import Callable, Iterator
from functools import partial
from typing import Any

import click

from scriptlangs import languages
from scriptlangs.cli import options, scripts
from scriptlangs.cli.display import show_error
from scriptlangs.cli.entries import Entries
from scriptlangs.cli.explaining import explanation
from scriptlangs.cli.process import enforcing
from scriptlangs.core.errors import ScriptError, UsageError
from scriptlangs.core.run.context import Context
from scriptlangs.core.run.driver import Driver, ReplCommand
from scriptlangs.core.run.outcomes import Exit, RunError
from scriptlangs.core.syntax.diagnostics import did_you_mean, quote
from scriptlangs.core.syntax.source import Source
from scriptlangs.languages import Language

_COMMAND = re.compile(r"\s*:([a-z]+)(?:\s+(.*?))?\s*")
# What a newcomer tries first: exit, quit(), help; and help NAME or help('NAME').
_PLAIN_WORD = re.compile(r"\s*(\w+)\s*(?:\(\s*\))?[\s;]*")
_PLAIN_QUESTION = re.compile(r"""\s*(\w+)(?:\s+|\s*\(\s*)['"]?([$#@|]?\w[\w.]*)['"]?\s*\)?[\s;]*""")
_PLAIN_COMMANDS = {"exit": ":quit", "quit": ":quit", "help": ":help"}
_WIDTH = 100  # of a description, at most


@click.command("repl", cls=options.GroupingCommand)
@options.lang_option(required=True)
@options.sandbox_options
@options.limit_options
@options.language_options("repl")
@options.reporting
def command(**given: Any) -> int:
    """Try a language one entry at a time.

    An entry takes as many lines as it needs. Limits apply to each entry. Type :help for the
    commands, :help NAME for a keyword or a built-in, and Ctrl-D to leave.

    \b
    Examples:
      scriptlangs repl --lang pascal
      echo '2 ^ 10' | scriptlangs repl --lang pil
    """
    language = languages.by_name(given["lang"])
    scripts.reject_options_of_other_languages([language], given)
    context = scripts.make_context(given)
    try:
        Repl(language, scripts.make_driver(language, given), context).run()
    except Exit as leaving:
        return leaving.status
    finally:
        context.close()
    return 0


class Repl:
    def __init__(self, language: Language, driver: Driver, context: Context) -> None:
        self._language = language
        self._driver = driver
        self._context = context
        self._session = driver.session(context)
        self._entries = Entries(lambda: self._session, lambda text: bool(self._as_command(text)))
        self._interactive = context.stdin.isatty() and context.stdout.is_terminal

    def run(self) -> None:
        entries = self._typed_entries() if self._interactive else self._entries.piped(self._context)
        for entry in entries:
            if entry.strip():
                self._attempt(partial(self._evaluate, entry))

    def _attempt(self, action: Callable[[], None]) -> None:
        try:
            try:
                with enforcing(self._context):
                    self._context.call(action)
            finally:
                self._context.flush()
        except ScriptError as error:
            show_error(error)
        except KeyboardInterrupt:
            if not self._interactive:
                raise
            self._context.stderr.write_text("\ninterrupted\n")

    def _evaluate(self, entry: str) -> None:
        typed = self._as_command(entry)
        if not typed:
            self._entries.refuse_stray_else(entry)
            self._session.evaluate(Source(entry, "<repl>"))
            return
        commands = self._commands()
        name, argument = typed
        if name not in commands:
            hint = did_you_mean(name, commands) or ":help lists the commands"
            raise RunError(f"there is no command {name}", hint)
        usage = commands[name].usage
        if not argument and " " in usage and "[" not in usage:
            raise UsageError(f"write it as :{usage}")
        if usage.endswith("FILE") and not os.path.exists(argument):
            argument = os.path.expanduser(argument.strip("\"'"))
        commands[name].action(argument)

    def _as_command(self, entry: str) -> tuple[str, str] | None:
        """The command's name and argument. A plain word yields to any meaning in the language."""
        if typed := _COMMAND.fullmatch(entry):
            return ":quit" if typed[1] == "exit" else f":{typed[1]}", typed[2] or ""
        if plain := _PLAIN_WORD.fullmatch(entry) or _PLAIN_QUESTION.fullmatch(entry):
            topic = "".join(plain.groups()[1:])
            name = _PLAIN_COMMANDS.get(word := self._driver.fold(plain[1]))
            is_meant = name == ":help" or not topic
            if name and is_meant and not self._session.gives_meaning(word):
                return name, topic
        return None

    def _typed_entries(self) -> Iterator[str]:
        from scriptlangs.cli.prompt import read_entries

        self._context.stdout.write_text(f"{self._language.name}: :help for help, Ctrl-D to leave\n")
        return read_entries(
            self._language, self._entries.ends_when_typed, self._completions, self._summaries
        )

    def _completions(self) -> dict[str, str]:
        """Each word that can be typed, with its summary if it has one."""
        summaries = {self._driver.fold(name): it for name, it in self._summaries().items()}
        return {
            **{name: summaries.get(self._driver.fold(name), "") for name in self._session.names()},
            **{name: command.help for name, command in self._commands().items()},
        }

    def _summaries(self) -> dict[str, str]:
        """Of a name with several uses, the first."""
        return {each.name: each.summary for each in reversed(self._driver.reference())}

    def _commands(self) -> dict[str, ReplCommand]:
        commands = [
            *self._session.commands(),
            ReplCommand("reset", "Forget everything entered so far.", self._reset),
            ReplCommand(
                "help [NAME]", "Show this list, or describe a keyword or a built-in.", self._help
            ),
            ReplCommand("quit", "Leave, as Ctrl-D does.", self._quit),
        ]
        return {f":{each.usage.split()[0]}": each for each in commands}

    def _reset(self, argument: str) -> None:
        self._context.cleanup.close()
        self._context.flushers.clear()
        self._session = self._driver.session(self._context)

    def _help(self, argument: str) -> None:
        if argument:
            self._context.stdout.write_text(self._explanation(argument))
            return
        lines = [f"  :{each.usage:<14}{each.help}" for each in self._commands().values()]
        lines.append("Plain help, exit and quit work too, unless you have defined those names.")
        lines.append("An unfinished entry goes on in the next line; two empty lines end it.")
        lines.append("Tab completes, Up recalls, and Ctrl-C drops an entry or stops it running.")
        self._context.stdout.write_text("\n".join(lines) + "\n")

    def _explanation(self, name: str) -> str:
        name = name.removesuffix("()")
        if entries := self._driver.explain(name):
            width = shutil.get_terminal_size().columns if self._interactive else _WIDTH
            return explanation(entries, min(width, _WIDTH))
        commands = self._commands()
        if command := commands.get(_PLAIN_COMMANDS.get(name) or ":" + name.removeprefix(":")):
            return f":{command.usage}\n    {command.help}\n"
        known = [*(each.name for each in self._driver.reference()), *commands]
        raise RunError(f"{quote(name)} is no keyword or built-in", did_you_mean(name, known))

    def _quit(self, argument: str) -> None:
        raise Exit(0)
