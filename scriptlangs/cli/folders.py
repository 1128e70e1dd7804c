"""The scripts that a command's PATH arguments stand for."""

import os
from collections.abc import Iterator, Sequence

from scriptlangs import languages
from scriptlangs.cli import scripts
from scriptlangs.cli.wildcards import expand_paths
from scriptlangs.core.errors import describe
from scriptlangs.core.syntax.diagnostics import Diagnostic, either
from scriptlangs.languages import Language


def find_scripts(paths: Sequence[str], given: scripts.Options) -> Iterator[str | Diagnostic]:
    """Raises `UsageError` before the first. A folder that yields nothing gives an error."""
    paths = expand_paths(paths)
    folders = {path for path in paths if path != "-" and os.path.isdir(path)}
    sought = [languages.by_name(given["lang"])] if given["lang"] else languages.LANGUAGES
    named = [scripts.choose_language(given["lang"], path) for path in paths if path not in folders]
    if paths:
        scripts.reject_options_of_other_languages(sought if folders else named, given)
    for path in paths:
        yield from _search(path, sought) if path in folders else [path]


def _search(folder: str, sought: Sequence[Language]) -> list[str | Diagnostic]:
    """The scripts below a folder, and an error for each folder that cannot be read."""
    found: list[str | Diagnostic] = []

    def refuse(error: OSError) -> None:
        message = f"cannot read this folder: {describe(error)}"
        found.append(Diagnostic("error", message, error.filename))

    for parent, folders, names in os.walk(folder, onerror=refuse):
        folders[:] = sorted(name for name in folders if not name.startswith("."))
        paths = [os.path.join(parent, name) for name in sorted(names)]
        found += [p for p in paths if languages.by_extension(p) in sought and os.path.isfile(p)]
    endings = either(extension for language in sought for extension in language.extensions)
    hint = f"a script's name ends in {endings}"
    return found or [Diagnostic("error", "there is no script in this folder", folder, hint=hint)]
