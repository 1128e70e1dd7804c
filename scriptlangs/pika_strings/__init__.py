"""PikaScript's 26 string functions, and the language that they belong to.

>>> from scriptlangs import pika_strings
>>> pika_strings.wildmatch("notes.txt", "{*}.txt").captures
('notes',)
>>> pika_strings.bake("{n} squared is {n * n}", variables={"n": 12})
'12 squared is 144'

The parser is loaded only by `bake`, `evaluate`, `compile` and `run`.
"""

from importlib import import_module
from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from scriptlangs.pika_strings.embedding import bake, evaluate
    from scriptlangs.pika_strings.functions import (
        char,
        chop,
        escape,
        find,
        length,
        lower,
        mismatch,
        ordinal,
        precision,
        radix,
        repeat,
        replace,
        reverse,
        rfind,
        right,
        rsearch,
        rspan,
        search,
        span,
        tokenize,
        trim,
        unescape,
        upper,
        wildfind,
        wildmatch,
    )
    from scriptlangs.pika_strings.program import Program, compile, run
    from scriptlangs.pika_strings.text.wildcards import Match

__all__ = [
    "Match",
    "Program",
    "bake",
    "char",
    "chop",
    "compile",
    "escape",
    "evaluate",
    "find",
    "length",
    "lower",
    "mismatch",
    "ordinal",
    "precision",
    "radix",
    "repeat",
    "replace",
    "reverse",
    "rfind",
    "right",
    "rsearch",
    "rspan",
    "run",
    "search",
    "span",
    "tokenize",
    "trim",
    "unescape",
    "upper",
    "wildfind",
    "wildmatch",
]

# The other names are in `functions`. The command line needs none, so each is imported on first use.
_MODULES = {
    **dict.fromkeys(("bake", "evaluate"), "embedding"),
    **dict.fromkeys(("Program", "compile", "run"), "program"),
    "Match": "text.wildcards",
}

if not TYPE_CHECKING:

    def __getattr__(name):
        if name not in __all__:
            raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
        module = import_module(f"{__name__}.{_MODULES.get(name, 'functions')}")
        globals()[name] = value = getattr(module, name)
        return value

    def __dir__():
        return sorted({*globals(), *__all__})
