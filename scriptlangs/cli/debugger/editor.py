"""The debugger's prompt, with history and completion."""

import re
from collections.abc import Callable, Iterable
from typing import TextIO

from prompt_toolkit import PromptSession
from prompt_toolkit.completion import WordCompleter
from prompt_toolkit.input import create_input
from prompt_toolkit.output import ColorDepth
from prompt_toolkit.output.vt100 import Vt100_Output
from prompt_toolkit.shortcuts import CompleteStyle


def line_editor(
    keyboard: TextIO, screen: TextIO, prompt: str, words: Callable[[], Iterable[str]]
) -> Callable[[], str]:
    output = Vt100_Output.from_pty(screen)
    output.enable_cpr = False  # the answer could reach the script, as its input
    session: PromptSession[str] = PromptSession(
        prompt,
        input=create_input(keyboard),
        output=output,
        completer=WordCompleter(
            lambda: sorted(set(words())), ignore_case=True, pattern=re.compile(r"\w+[$#@]?|[$#@]")
        ),
        complete_style=CompleteStyle.READLINE_LIKE,
        color_depth=ColorDepth.MONOCHROME,
    )
    return lambda: session.prompt(handle_sigint=False)
