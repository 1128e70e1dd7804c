"""The options and arguments that several commands share."""

import sys
from collections.abc import Callable, Mapping, Sequence
from typing import Any, TypeVar

import click

from scriptlangs import languages
from scriptlangs.cli.process import binary_stream
from scriptlangs.core.errors import UsageError, describe
from scriptlangs.core.run.context import Context
from scriptlangs.core.run.driver import Driver
from scriptlangs.core.run.limits import make_limits
from scriptlangs.core.run.policy import Policy
from scriptlangs.core.run.streams import Output
from scriptlangs.core.syntax.analysis import MAX_SOURCE_SIZE
from scriptlangs.core.syntax.source import Source
from scriptlangs.languages import LANGUAGES, Language

_Command = TypeVar("_Command", bound=Callable[..., Any])
Options = Mapping[str, Any]

SCRIPT = click.Path(readable=False)  # for shell completion; `read_script` reports what is wrong

_KINDS: dict[str, dict[str, Any]] = {
    "flag": {"is_flag": True},
    "text": {},
    "texts": {"multiple": True},
    "integer": {"type": int},
}


def _combine(*decorators: Callable[[Any], Any]) -> Callable[[_Command], _Command]:
    def apply(command: _Command) -> _Command:
        for decorator in reversed(decorators):
            command = decorator(command)
        return command

    return apply


def lang_option(required: bool = False) -> Callable[[_Command], _Command]:
    return click.option(
        "--lang",
        "-l",
        type=click.Choice([language.name for language in LANGUAGES], case_sensitive=False),
        required=required,
        help="The language." if required else "The language, whatever the extension says.",
    )


def language_options(command: str, only: str | None = None) -> Callable[[_Command], _Command]:
    """One language's options for a command, or those of all, each marked with its language."""
    return _combine(
        *(
            click.option(
                *option.flags.split(),
                metavar=option.metavar,
                help=option.help if only else f"[{language.name}] {option.help}",
                **_KINDS[option.kind],
            )
            for language in LANGUAGES
            for option in language.options
            if command in option.commands.split() and only in (None, language.name)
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


def choose_language(name: str | None, path: str | None) -> Language:
    language = languages.by_name(name) if name else languages.by_extension(path or "")
    if language is None:
        known = ", ".join(f"{each.name} ({' '.join(each.extensions)})" for each in LANGUAGES)
        problem = f"cannot tell the language of '{path}'" if path else "-e needs a language"
        raise UsageError(f"{problem}; give --lang. The languages are {known}.")
    return language


def reject_foreign_options(used: Sequence[Language], given: Options) -> None:
    for language in LANGUAGES:
        for option in language.options if language not in used else ():
            value = given.get(option.name)
            if value is not None and value is not False and value != ():
                names = " or ".join(sorted({each.name for each in used}))
                flags = "/".join(option.flags.split())
                raise UsageError(f"{flags} is an option of {language.name}, not of {names}")


def make_policy(given: Options) -> Policy:
    return Policy(given.get("sandbox", False), given.get("allow_dir", ()))


def make_driver(language: Language, given: Options) -> Driver:
    unset = {"flag": False, "texts": ()}
    own = {each.name: given.get(each.name, unset.get(each.kind)) for each in language.options}
    return language.driver()(own, make_policy(given))


def make_context(given: Options, args: Sequence[str] = ()) -> Context:
    """A context on the process's own streams."""
    stdin, stdout, stderr = map(binary_stream, (sys.stdin, sys.stdout, sys.stderr))
    limits = make_limits(given.get("timeout"), given.get("max_memory"))
    return Context(stdin, stdout, stderr, args, make_policy(given), limits)


def read_script(path: str) -> Source:
    """Read a script; `-` is standard input."""
    try:
        if path == "-":
            return Source(sys.stdin.buffer.read(MAX_SOURCE_SIZE + 1), "<stdin>")
        with open(path, "rb") as file:
            return Source(file.read(MAX_SOURCE_SIZE + 1), path)
    except OSError as error:
        raise UsageError(f"cannot read '{path}': {describe(error)}") from None


def load_script(path: str | None, code: str | None, given: Options) -> tuple[Driver, Source]:
    """The driver and the source for a SCRIPT argument or for `-e CODE`."""
    if code is None and path is None:
        raise UsageError("give a SCRIPT, or --lang and -e CODE")
    language = choose_language(given["lang"], path)
    reject_foreign_options([language], given)
    source = Source(code, "<code>") if code is not None else read_script(path or "")
    return make_driver(language, given), source


def write_text(text: str) -> None:
    """Write a command's result to standard output, as UTF-8 and with a last newline."""
    output = Output(binary_stream(sys.stdout))
    output.write_text(f"{text}\n" if text else "")
    output.flush()
