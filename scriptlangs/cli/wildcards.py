"""Wildcards in file names, which the shells of Windows leave to the program."""

import os
import sys
from collections.abc import Sequence

from scriptlangs import languages

_GSC = languages.by_name("gsc")


def expand_paths(words: Sequence[str]) -> list[str]:
    """For words that all name files. One that matches no file stays as it is."""
    if sys.platform != "win32":
        return list(words)
    return [path for word in words for path in _matches(word)]


def expand_arguments(words: Sequence[str], lang: str | None = None) -> list[str]:
    """For SCRIPT and its arguments, which only in gsc are sure to name files."""
    if sys.platform != "win32" or not words:
        return list(words)
    if (languages.by_name(lang) if lang else languages.by_extension(words[0])) is _GSC:
        return expand_paths(words)
    return [path for word in words for path in ([word] if _is_text(word) else _matches(word))]


def script_and_arguments(
    words: Sequence[str], code: str | None, lang: str | None
) -> tuple[str | None, tuple[str, ...]]:
    """Both expanded. Where code is given, no word names a script."""
    words = tuple(expand_arguments(words, lang))
    return (words[0], words[1:]) if words and code is None else (None, words)


def _is_text(word: str) -> bool:
    """A lone `*` is more often an operator or a pattern than a call for every file."""
    return not word.strip("*?") or _is_quoted(word)


def _is_quoted(word: str) -> bool:
    if sys.platform != "win32" or os.path.dirname(word) or not _has_wildcard(word):
        return False
    import ctypes

    command_line = ctypes.WINFUNCTYPE(ctypes.c_wchar_p)(("GetCommandLineW", ctypes.windll.kernel32))
    return f'"{word}"' in command_line()


def _has_wildcard(word: str) -> bool:
    return "*" in word or "?" in word


def _matches(word: str) -> list[str]:
    starts_at_home = word.startswith(("~/", "~\\"))
    if not (starts_at_home or _has_wildcard(word)):
        return [word]
    from glob import glob

    pattern = os.path.expanduser(word) if starts_at_home else word
    # To Windows a bracket is a plain character.
    return sorted(glob(pattern.replace("[", "[[]"), recursive=True), key=str.casefold) or [word]
