"""The REPL's line editor: history, completion and highlighting."""

import os
import re
import sys
from collections.abc import Callable, Iterable, Iterator, Mapping
from pathlib import Path

from prompt_toolkit import PromptSession
from prompt_toolkit.completion import CompleteEvent, Completer, Completion, PathCompleter
from prompt_toolkit.document import Document
from prompt_toolkit.history import FileHistory, History, InMemoryHistory
from prompt_toolkit.key_binding import KeyBindings, KeyPressEvent
from prompt_toolkit.lexers import PygmentsLexer
from prompt_toolkit.output import ColorDepth

from scriptlangs.cli.display import use_colour
from scriptlangs.languages import Language

_WORD = re.compile(r"(?:^:|[$#@|])?[\w.]*$")
_FILE_ARGUMENT = re.compile(r":[a-z]+\s+(.*)")
_TOPIC = re.compile(r":help\s+(.*)")

# Gives names, each with the summary that the menu shows beside it.
Summaries = Callable[[], Mapping[str, str]]


def read_entries(
    language: Language, is_complete: Callable[[str], bool], words: Summaries, topics: Summaries
) -> Iterator[str]:
    """Entries as they are typed, until Ctrl-D. Tab offers `words`, or after `:help`, `topics`."""
    keys = KeyBindings()

    @keys.add("enter")
    def accept_or_continue(event: KeyPressEvent) -> None:
        buffer = event.current_buffer
        if buffer.text.endswith("\n\n") or is_complete(buffer.text):
            buffer.validate_and_handle()
        else:
            buffer.newline(copy_margin=False)

    prompt = f"{language.name}> "
    editor: PromptSession[str] = PromptSession(
        prompt,
        multiline=True,
        prompt_continuation="... ".rjust(len(prompt)),
        key_bindings=keys,
        history=_history(language),
        completer=_Completer(words, topics),
        complete_while_typing=False,
        lexer=PygmentsLexer(language.highlighter()),
        color_depth=None if use_colour(sys.stdout) else ColorDepth.MONOCHROME,
    )
    while True:
        try:
            yield editor.prompt()
        except KeyboardInterrupt:
            continue
        except EOFError:
            return


def _history(language: Language) -> History:
    """History in the user's state folder, or in memory where that cannot be written."""
    try:
        state = Path(os.environ.get("XDG_STATE_HOME") or Path.home() / ".local" / "state")
        path = state / "scriptlangs" / f"{language.name}.history"
        path.parent.mkdir(parents=True, exist_ok=True)
        os.close(os.open(path, os.O_CREAT | os.O_RDWR, 0o600))
    except (OSError, RuntimeError):
        return InMemoryHistory()
    return FileHistory(path)


class _Completer(Completer):
    def __init__(self, words: Summaries, topics: Summaries) -> None:
        self._words = words
        self._topics = topics

    def get_completions(
        self, document: Document, complete_event: CompleteEvent
    ) -> Iterable[Completion]:
        before = document.text_before_cursor
        if topic := _TOPIC.fullmatch(before):
            return _starting_with(topic[1], self._topics())
        if argument := _FILE_ARGUMENT.fullmatch(before):
            return PathCompleter().get_completions(Document(argument[1]), complete_event)
        found = _WORD.search(before[-200:])
        return _starting_with(found[0], self._words()) if found and found[0] else []


def _starting_with(start: str, summaries: Mapping[str, str]) -> list[Completion]:
    return [
        Completion(name, -len(start), display_meta=summary.replace("`", ""))
        for name, summary in sorted(summaries.items())
        if name.lower().startswith(start.lower())
    ]
