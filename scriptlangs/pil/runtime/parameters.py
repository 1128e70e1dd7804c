"""The parameters of a script or an alias: `$1` and `*1`."""

import re
from collections.abc import Sequence
from typing import Self

from scriptlangs.core.run.outcomes import RunError
from scriptlangs.core.syntax.diagnostics import quote
from scriptlangs.pil.runtime.functions import strtoint


class Parameters:
    def __init__(self, words: Sequence[str], gaps: Sequence[str] | None = None) -> None:
        """`gaps` has the spaces before each word; the default is one."""
        self._words = words
        self._gaps = gaps or [" "] * len(words)

    @classmethod
    def split(cls, text: str) -> Self:
        pairs = re.findall(r"( *)([^ ]+)", text.rstrip(" "))
        return cls([word for _, word in pairs], [gap for gap, _ in pairs])

    def word(self, number: int) -> str:
        return self._words[number - 1] if number <= len(self._words) else ""

    def onward(self, number: int) -> str:
        later = zip(self._gaps[number:], self._words[number:], strict=True)
        return self.word(number) + "".join(gap + word for gap, word in later)

    def number(self, number: int) -> int:
        word = self.word(number)
        try:
            return strtoint(word)
        except RunError:
            hint = None if word else "give it after the name of the script"
            found = quote(word) if word else "missing"
            raise RunError(f"parameter ${number} must be a number, but is {found}", hint) from None
