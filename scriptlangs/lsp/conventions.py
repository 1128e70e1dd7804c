"""What an editor must know of a language beyond its analysis. A new one can go without a row."""

import re
from collections.abc import Mapping
from typing import NamedTuple

from scriptlangs import languages
from scriptlangs.core.syntax.symbols import Named
from scriptlangs.languages import LANGUAGES, Language


class Conventions(NamedTuple):
    ids: tuple[str, ...] = ()  # what editors call it, besides its name and its title
    sigils: tuple[str, ...] = ()  # what can start a name, and is no letter
    marks: Mapping[str, str] = {}  # by kind, what stands before a name and is no part of it
    name_groups: tuple[str, ...] = ()  # a name in one of these means something else outside it
    has_dialects: bool = False  # between which an analysis chooses by trial
    declares_first: bool = False
    is_dynamic: bool = False  # assigning to a built-in's name changes it, and fields are made up
    indirect_uses: tuple[str, ...] = ()  # patterns for uses of NAME that only a run resolves
    # Endings that may make `record.` a piece of a statement, so that the checker gets to see it.
    member_probes: tuple[str, ...] = ()
    # For scripts of several files: patterns for the text that names others, and for what no
    # included file has; and the extensions of files that are only ever included.
    link: str | None = None
    heading: str = ""
    included_extensions: tuple[str, ...] = ()

    def spell(self, symbol: Named) -> str:
        return self.marks.get(symbol.kind, "") + symbol.name


_CONVENTIONS = {
    "gsc": Conventions(sigils=("$", "#", "@"), member_probes=("x;", "x)")),
    "pil": Conventions(sigils=("$",)),
    "stril": Conventions(
        sigils=("|", "j<"),
        marks={"variable": "|", "label": "j<"},
        name_groups=("01234", "56789"),
        is_dynamic=True,
    ),
    "pika": Conventions(
        sigils=("$",),
        is_dynamic=True,
        indirect_uses=(
            r"(?:\^|(?<!:):)NAME",  # in another frame
            r"""(?<![\w\])])\[['"]:*NAME""",  # a reference, spelt out
            r"""\b(?:evaluate|invoke) *\( *['"][^'"]*?NAME""",
            r"'[^'\n]*\{[^{}'\n]*?NAME",  # in a template
            r'"[^"\n]*\{[^{}"\n]*?NAME',
        ),
    ),
    "pascal": Conventions(
        ids=("objectpascal", "freepascal", "delphi", "irie-pascal"),
        has_dialects=True,
        declares_first=True,
        member_probes=("x := x;", "x;", "x)", "x then", "x]"),
        link=r"(?i)\buses\s[^;]*|\$i(?:nclude)?\s[^}\n]*",
        heading=r"(?im)^[ \t]*(?:program|unit)\s+\w+\s*[;(]",
        included_extensions=(".inc",),
    ),
}


def conventions_of(language: Language) -> Conventions:
    return _CONVENTIONS.get(language.name, Conventions())


def detect_language(language_id: str, path: str, text: str) -> Language | None:
    """By what the editor calls it, else by the extension, else by a `#!` line's `--lang`."""
    shebang = re.match(r"#!.*scriptlangs.* (?:--lang[ =]|-l ?)(\w+)", text)
    included = (
        it for it in LANGUAGES if path.lower().endswith(conventions_of(it).included_extensions)
    )
    return (
        _called(language_id)
        or languages.by_extension(path)
        or (_called(shebang[1]) if shebang else next(included, None))
    )


def _called(name: str) -> Language | None:
    for language in LANGUAGES:
        if name.lower() in (language.name, language.title.lower(), *conventions_of(language).ids):
            return language
    return None
