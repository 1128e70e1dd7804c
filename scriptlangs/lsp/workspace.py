"""Which scripts a file belongs to, and their analyses for as long as they hold."""

import os
import re
from collections.abc import Callable, Hashable, Iterator, Mapping
from typing import Any

from scriptlangs.core.run.driver import Driver
from scriptlangs.core.syntax.symbols import Symbol
from scriptlangs.languages import Language
from scriptlangs.lsp.conventions import conventions_of, detect_language
from scriptlangs.lsp.files import File, Files, key_of, name_of
from scriptlangs.lsp.reading import Place, Reading, View, files_of

# Beyond so many characters, trying each dialect after every edit would be felt.
_LARGE = 15_000


class Workspace:
    def __init__(self, make_driver: Callable[[Language], Driver], default: Language | None) -> None:
        """`default` is for a file whose language cannot be told."""
        self.files = Files()
        self._make_driver = make_driver
        self._default = default
        self._languages: dict[str, Language] = {}  # of the open scripts
        self._readings: dict[str, Reading] = {}
        self._memories: dict[str, dict[Hashable, Any]] = {}  # of how each open script was parsed
        self._links: dict[str, tuple[Hashable, str]] = {}

    def open(self, uri: str, language_id: str, text: str, version: int) -> None:
        self.close(uri)
        file = self.files.add(uri, text, version)
        if language := detect_language(language_id, file.name, file.text.plain) or self._default:
            self._languages[file.key] = language
            self._memories[file.key] = {}

    def close(self, uri: str) -> None:
        key = key_of(name_of(uri))
        self.files.open.pop(key, None)
        self._readings.pop(key, None)
        self._languages.pop(key, None)
        self._memories.pop(key, None)

    def opened(self, uri: str) -> File | None:
        return self.files.open.get(key_of(name_of(uri)))

    def view(self, uri: str) -> View | None:
        """An open script. An included file is seen as a part of a script that includes it."""
        file = self.opened(uri)
        if not (file and (language := self._languages.get(file.key))):
            return None
        host = None if _has_heading(file, language) else next(self._users(file, language), None)
        return (host or self._read(file, language)).view_of(file.key)

    def open_readings(self) -> list[Reading]:
        """Those that the open files are seen in. Any others are forgotten."""
        views = [self.view(file.uri) for file in self.files.open.values()]
        self._readings = {view.reading.root.key: view.reading for view in views if view}
        return list(self._readings.values())

    def try_out(self, reading: Reading, drafts: Mapping[str, str | bytes]) -> Reading:
        earlier = reading if reading.is_hasty else None
        return Reading(reading.root, reading.language, reading.driver, self.files, drafts, earlier)

    def forget_hasty_errors(self) -> bool:
        """They may come of the wrong dialect. Tells whether there were any."""
        keys = [
            key for key, it in self._readings.items() if it.is_hasty and not it.analysis.is_sound
        ]
        for key in keys:
            del self._readings[key]
        return bool(keys)

    def occurrences(self, first: Reading, symbol: Symbol) -> tuple[set[Place], list[Reading]]:
        """A symbol's places in all the scripts that share a file with it, and those scripts."""
        found, readings = set(first.places(symbol)), {first.root.key: first}
        searched: set[str] = set()
        self.files.forget_listings()
        while first.is_own(symbol) and (keys := {key for key, _ in found} - searched):
            searched |= keys
            files = files_of(readings.values())
            for key in sorted(keys):
                readings |= {it.root.key: it for it in self._users(files[key], first.language)}
            for reading in readings.values():
                for other in reading.analysis.symbols:
                    if other.name.lower() == symbol.name.lower():
                        places = reading.places(other)
                        found |= places if places & found else set()
        return found, list(readings.values())

    def _read(self, file: File, language: Language) -> Reading:
        reading = self._readings.get(file.key)
        if not (reading and reading.is_current()):
            is_slow = reading and reading.conventions.has_dialects and _size(reading) > _LARGE
            earlier = reading if is_slow else None
            driver, memory = self._make_driver(language), self._memories.get(file.key)
            reading = Reading(file, language, driver, self.files, {}, earlier, memory)
            self._readings[file.key] = reading
        return reading

    def _users(self, file: File, language: Language) -> Iterator[Reading]:
        """The other scripts that include or use a file; first those that are open."""
        included = {file.key}
        # Those with a heading come first, since one without may be a part of them.
        for other in sorted(
            self._linking_to(file, language), key=lambda it: not _has_heading(it, language)
        ):
            if _has_heading(other, language) or other.key not in included:
                reading = self._read(other, language)
                if reading.view_of(file.key):
                    included |= {each.file.key for each in reading.views.values()}
                    yield reading

    def _linking_to(self, file: File, language: Language) -> list[File]:
        """The files that seem to name this one, directly or through each other."""
        conventions = conventions_of(language)
        if not conventions.link:
            return []
        names = self.files.near(file, language.extensions + conventions.included_extensions)
        names += [
            it.name for key, it in self.files.open.items() if self._languages.get(key) is language
        ]
        links = {name: self._links_of(name, conventions.link) for name in names}
        links = {name: text for name, text in links.items() if text and key_of(name) != file.key}
        reached, pending = set(), [file.name]
        while pending:
            stem = os.path.splitext(os.path.basename(pending.pop()))[0]
            word = re.compile(rf"(?i)(?<!\w){re.escape(stem)}(?!\w)")
            new = [name for name in links if name not in reached and word.search(links[name])]
            reached.update(new)
            pending += new
        return [found for name in links if name in reached and (found := self.files.get(name))]

    def _links_of(self, name: str, pattern: str) -> str:
        key = key_of(name)
        stamp = self.files.stamp(key)
        if key not in self._links or self._links[key][0] != stamp:
            file = self.files.get(name)
            self._links[key] = stamp, " ".join(re.findall(pattern, file.text.plain if file else ""))
        return self._links[key][1]


def _size(reading: Reading) -> int:
    return sum(len(each.text) for each in reading.views)


def _has_heading(file: File, language: Language) -> bool:
    return bool(re.search(conventions_of(language).heading, file.text.plain))
