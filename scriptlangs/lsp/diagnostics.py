"""Errors and warnings, and the fixes that their hints name."""

from collections.abc import Iterable, Iterator

from lsprotocol import types

from scriptlangs.core.syntax.diagnostics import Diagnostic, quote
from scriptlangs.lsp.files import File
from scriptlangs.lsp.reading import Reading, View

_SEVERITIES = {"error": types.DiagnosticSeverity.Error, "warning": types.DiagnosticSeverity.Warning}


def by_file(readings: Iterable[Reading]) -> dict[str, list[types.Diagnostic]]:
    """By URI. What several scripts say of a file that they share is said once."""
    found: dict[str, list[types.Diagnostic]] = {}
    for reading in readings:
        for file, _, shown in _diagnostics(reading):
            if shown not in found.setdefault(file.uri, []):
                found[file.uri].append(shown)
    return found


def quick_fixes(view: View, wanted: types.Range) -> list[types.CodeAction]:
    """For the diagnostics on the lines of a range."""
    actions = []
    for file, diagnostic, shown in _diagnostics(view.reading):
        is_near = (
            shown.range.start.line <= wanted.end.line and wanted.start.line <= shown.range.end.line
        )
        if not (file is view.file and is_near and diagnostic.replacement):
            continue
        (start, end), new = diagnostic.replacement
        if target := view.reading.view_at(start):
            edit = target.file.text.edit(start - target.base, end - target.base, new)
            action = types.CodeAction(
                _title(target.spelling(start, end).strip(), new.strip()),
                types.CodeActionKind.QuickFix,
                [shown],
                is_preferred=True,
                edit=types.WorkspaceEdit({target.file.uri: [edit]}),
            )
            is_under_cursor = shown.range.start <= wanted.end and wanted.start <= shown.range.end
            actions.append((not is_under_cursor, action))
    return [action for _, action in sorted(actions, key=lambda each: each[0])]


def _title(old: str, new: str) -> str:
    if not new:
        return f"Remove {quote(old) if old else 'the white space'}"
    return f"Replace {quote(old)} with {quote(new)}" if old else f"Insert {quote(new)}"


def _diagnostics(reading: Reading) -> Iterator[tuple[File, Diagnostic, types.Diagnostic]]:
    if reading.root.name.lower().endswith(reading.conventions.included_extensions):
        return  # no script is known to include it, and alone it makes no sense
    files = {source.filename: view.file for source, view in reading.views.items()}
    for each in reading.analysis.diagnostics:
        message = f"{each.message}\nhint: {each.hint}" if each.hint else each.message
        if file := files.get(each.filename):
            start = file.text.offset_of(each.line, each.column)
            end = start + len(each.spelling[1])
        else:
            file, start, end, message = reading.root, 0, 0, f"{each.place}: {message}"
        where, severity = file.text.range(start, end), _SEVERITIES[each.severity]
        yield file, each, types.Diagnostic(where, message, severity, source="scriptlangs")
