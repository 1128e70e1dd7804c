"""Sets of characters. Python's `re` alone decides what is in one; every engine asks it."""

import re
from functools import cache, lru_cache

from scriptlangs.gsc.regex.nodes import Characters

# The kinds that characters beyond ASCII fall into.
DIGIT, LETTER, SPACE, OTHER = 1, 2, 4, 8
ANY_KIND = DIGIT | LETTER | SPACE | OTHER
# For a set that is known to hold every character beyond ASCII.
EVERYTHING = ANY_KIND | 16

_SHORTHANDS = {"d": DIGIT, "w": DIGIT | LETTER, "s": SPACE}
_POSIX_RANGES = {
    "ascii": ("\0\x7f",),
    "blank": ("  ", "\t\t"),
    "cntrl": ("\0\x1f", "\x7f\x7f"),
    "digit": ("09",),
    "punct": ("!/", ":@", "[`", "{~"),
    "xdigit": ("09", "AF", "af"),
}
_POSIX_SHORTHANDS = {"space": "s", "word": "w"}
_POSIX_PATTERNS = {
    "alnum": (r"[^\W_]", DIGIT | LETTER),
    "alpha": (r"[^\W\d_]", LETTER),
    "graph": (r"[^\s\x00-\x1f\x7f-\x9f]", ANY_KIND),
    "print": (r"[^\x00-\x1f\x7f-\x9f]", ANY_KIND),
}
_POSIX_CASES = {"lower": str.islower, "upper": str.isupper}
POSIX_NAMES = {*_POSIX_RANGES, *_POSIX_SHORTHANDS, *_POSIX_PATTERNS, *_POSIX_CASES}

ASCII = "".join(map(chr, range(128)))
# With the four other letters that are a case of an ASCII letter.
_PROBES = ASCII + "\u0130\u0131\u017f\u212a"
_PAST_CASED_LETTERS = 0x1F200


def escape(character: str) -> str:
    """A character as `re` reads it, inside a class or outside."""
    plain = character.isalnum() or not character.isascii()
    return character if plain else f"\\x{ord(character):02x}"


def single(at: int, character: str, fold: bool) -> Characters:
    beyond_ascii = 0 if character.isascii() else ANY_KIND
    if fold and character.lower() != character.upper():
        return Characters(at, f"(?i:{character})", beyond_ascii, None)
    return Characters(at, escape(character), beyond_ascii, character)


class SetBuilder:
    """Collects the items of a class such as `[^a-z\\d[:punct:]]`."""

    def __init__(self) -> None:
        self._items: list[str] = []
        self._patterns: list[str] = []  # what a class of `re` cannot hold as an item
        self._some_of = 0
        self._all_of = 0

    def add_range(self, first: str, last: str) -> None:
        self._items.append(escape(first) if first == last else f"{escape(first)}-{escape(last)}")
        self._some_of |= 0 if last.isascii() else ANY_KIND

    def add_shorthand(self, letter: str) -> None:
        """`\\d`, `\\W` and the like."""
        kinds = _SHORTHANDS[letter.lower()] ^ (ANY_KIND if letter.isupper() else 0)
        self._items.append(f"\\{letter}")
        self._some_of |= kinds
        self._all_of |= kinds

    def add_posix(self, name: str) -> None:
        if name in _POSIX_SHORTHANDS:
            self.add_shorthand(_POSIX_SHORTHANDS[name])
        elif name in _POSIX_PATTERNS:
            pattern, kinds = _POSIX_PATTERNS[name]
            self._patterns.append(pattern)
            self._some_of |= kinds
        else:
            for pair in _POSIX_RANGES.get(name) or _cased_ranges(name):
                self.add_range(pair[0], pair[1])

    def build(self, at: int, negated: bool = False, fold: bool = False) -> Characters:
        items = "".join(self._items)
        if self._patterns:
            options = "|".join([*self._patterns, f"[{items}]"] if items else self._patterns)
            # A look-ahead is tried once, so options that overlap cause no backtracking.
            source = f"(?:(?{'!' if negated else '='}{options})(?s:.))"
            if not negated and options == self._patterns[0]:
                source = options
        else:
            source = f"[^{items}]" if negated else f"[{items}]"
        beyond_ascii = ANY_KIND ^ self._all_of if negated else self._some_of
        if negated and not (self._some_of or fold):
            beyond_ascii = EVERYTHING
        return Characters(at, f"(?i:{source})" if fold else source, beyond_ascii, None)


@cache
def _cased_ranges(name: str) -> tuple[str, ...]:
    flags = bytes(map(_POSIX_CASES[name], _up_to_the_cased_letters()))
    return tuple(chr(run.start()) + chr(run.end() - 1) for run in re.finditer(b"\1+", flags))


def spellings(characters: Characters) -> str:
    """The members of a set that is one character, perhaps in any case. Empty for other sets."""
    return characters.literal or _cases_in(characters.source)


@lru_cache(1024)
def _cases_in(source: str) -> str:
    if len(source) != len("(?i:a)") or not source.startswith("(?i:"):
        return ""
    return "".join(re.findall(source, _PROBES if source.isascii() else _up_to_the_cased_letters()))


@cache
def _up_to_the_cased_letters() -> str:
    from array import array

    return array("I", range(_PAST_CASED_LETTERS)).tobytes().decode("utf-32", "surrogatepass")


def members(characters: Characters, candidates: str) -> str:
    """Those of `candidates` that are in the set."""
    if characters.literal is not None:
        return characters.literal if characters.literal in candidates else ""
    return "".join(re.findall(characters.source, candidates))


def signature(characters: Characters) -> int:
    """Bits such that two sets with a common member have a common bit."""
    literal = characters.literal
    probes = 1 << ord(literal) if literal and literal.isascii() else probe(characters.source)
    return probes << 5 | characters.beyond_ascii


@lru_cache(1024)
def probe(source: str) -> int:
    """A bit for each ASCII member, then one for each other case of an ASCII letter."""
    return sum(1 << found.start() for found in re.finditer(source, _PROBES))
