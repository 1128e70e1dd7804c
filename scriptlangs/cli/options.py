"""The options and arguments that several commands share."""

import sys
from collections.abc import Callable
from functools import partial, wraps
from typing import Any, TypeVar

import click

from scriptlangs.cli.process import status_of
from scriptlangs.core.errors import UsageError
from scriptlangs.languages import LANGUAGES

_Command = TypeVar("_Command", bound=Callable[..., Any])

SCRIPT = click.Path(readable=False)  # for shell completion; `read_script` reports what is wrong

_KINDS: dict[str, dict[str, Any]] = {
    "flag": {"is_flag": True},
    "text": {},
    "texts": {"multiple": True},
    "integer": {"type": int},
}


class GroupingCommand(click.Command):
    """Its help has a heading for the options of each language."""

    def format_options(self, ctx: click.Context, formatter: click.HelpFormatter) -> None:
        sections: dict[str, list[tuple[str, str]]] = {"Options": []}
        for parameter in self.get_params(ctx):
            if isinstance(parameter, click.Option) and (row := parameter.get_help_record(ctx)):
                owners = [it for it in LANGUAGES if parameter.name in it.option_names]
                heading = f"Options for {owners[0].title}" if len(owners) == 1 else "Options"
                sections.setdefault(heading, []).append(row)
        for heading, rows in sections.items():
            with formatter.section(heading):
                formatter.write_dl(rows)


def reporting(command: Callable[..., int | None]) -> Callable[..., None]:
    """Make a command's result, or its error, the exit status."""

    @wraps(command)
    def report(**given: object) -> None:
        try:
            sys.exit(status_of(lambda: command(**given)))
        except UsageError as error:
            raise click.UsageError(error.message) from None

    return report


def _combine(*decorators: Callable[[Any], Any]) -> Callable[[_Command], _Command]:
    def apply(command: _Command) -> _Command:
        for decorator in reversed(decorators):
            command = decorator(command)
        return command

    return apply


def lang_option(required: bool = False, help: str = "") -> Callable[[_Command], _Command]:
    return click.option(
        "--lang",
        "-l",
        type=click.Choice([language.name for language in LANGUAGES], case_sensitive=False),
        required=required,
        help=help
        or ("The language." if required else "The language, whatever the extension says."),
    )


def _complete(
    metavar: str, context: click.Context, option: click.Parameter, typed: str
) -> list[Any]:
    """The drivers check these values, so Click knows only what the help says of them."""
    if metavar in ("FILE", "DIR"):
        return click.Path(file_okay=metavar == "FILE").shell_complete(context, option, typed)
    return [each for each in metavar.split("|") if "|" in metavar and each.startswith(typed)]


def language_options(command: str, only: str | None = None) -> Callable[[_Command], _Command]:
    """One language's options for a command, or those of all."""
    wanted = dict.fromkeys(
        option
        for language in LANGUAGES
        for option in language.options
        if command in option.commands.split() and only in (None, language.name)
    )
    return _combine(
        *(
            click.option(
                *option.flags.split(),
                metavar=option.metavar,
                help=option.help,
                shell_complete=partial(_complete, option.metavar or ""),
                **_KINDS[option.kind],
            )
            for option in wanted
        )
    )


def code_option(help: str = "The script itself; needs --lang.") -> Callable[[_Command], _Command]:
    return click.option(
        "-e",
        "code",
        metavar="CODE",
        multiple=True,
        callback=lambda context, option, lines: "\n".join(lines) if lines else None,
        help=f"{help} Several are joined by newlines.",
    )


warnings_option = click.option("--no-warnings", is_flag=True, help="Show no warnings.")

sandbox_options = _combine(
    click.option(
        "--sandbox",
        is_flag=True,
        help="Deny the script files, the shell, the network, databases, native calls and the "
        "environment.",
    ),
    click.option(
        "--allow-dir",
        multiple=True,
        type=click.Path(file_okay=False),
        metavar="DIR",
        help="A folder that a sandboxed script may use. Repeatable.",
    ),
)

limit_options = _combine(
    click.option("--timeout", type=float, metavar="SECONDS", help="The time limit."),
    click.option("--max-memory", metavar="SIZE", help="The memory limit, as 200M."),
)
