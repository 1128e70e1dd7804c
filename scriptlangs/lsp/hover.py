"""What is told of the word under the cursor."""

import re
import textwrap
from collections.abc import Sequence

from lsprotocol import types

from scriptlangs.core.syntax.reference import Entry
from scriptlangs.lsp.colouring import token_at
from scriptlangs.lsp.reading import Mention, Reading, View

_MOST_LINES = 20
_MOST_COLUMNS = 200


def hover(view: View, offset: int, markup: types.MarkupKind) -> types.Hover | None:
    reading, mention = view.reading, view.mention_at(offset)
    if not mention or mention.span[1] == offset:
        token = token_at(view, offset)
        is_code = token and token.type not in ("comment", "string", "regexp", "number")
        if token and is_code and (entries := reading.explain(token.text)):
            where = view.range(token.start, token.start + len(token.text))
            return types.Hover(describe(reading, entries, markup), where)
    if not mention:
        return None
    symbol = mention.symbol
    if symbol.definition is not None:
        code = _declaration(reading, symbol.definition)
        contents = _render(reading, [(code, _whereabouts(view, mention))], markup)
    elif entries := _entries(view, mention):
        contents = describe(reading, entries, markup)
    else:
        contents = _render(reading, [(symbol.name, f"A {symbol.kind}.")], markup)
    return types.Hover(contents, view.range(*mention.span))


def describe(
    reading: Reading, entries: Sequence[Entry], markup: types.MarkupKind
) -> types.MarkupContent:
    return _render(reading, [(each.signature, each.summary) for each in entries], markup)


def member_entries(view: View, name: str, at: int) -> list[Entry]:
    """Those of a built-in field, for the owner that stands nearest before it."""
    fold = view.reading.fold
    before = fold(view.spelling(at - _MOST_COLUMNS, at))
    entries = [it for it in view.reading.entries if fold(it.name).endswith(fold(f".{name}"))]
    entries.sort(key=lambda it: before.rfind(fold(it.name.rpartition(".")[0])))
    return entries[-1:]


def _entries(view: View, mention: Mention) -> Sequence[Entry]:
    symbol = mention.symbol
    if symbol.kind == "field":
        return member_entries(view, symbol.name, mention.start)
    return view.reading.explain(view.reading.conventions.spell(symbol))


def _whereabouts(view: View, mention: Mention) -> str:
    symbol = mention.symbol
    assert symbol.definition is not None
    place = view.reading.analysis.source.locate(symbol.definition)
    file = "" if view.holds(symbol.definition) else " of " + re.split(r"[/\\]", place.filename)[-1]
    return f"The {symbol.kind} `{symbol.name}`, from line {place.line}{file}."


def _declaration(reading: Reading, at: int) -> str:
    """Its line, with the comments just above, and the lines that close its brackets."""
    source = reading.analysis.source.file_at(at)
    text, base = source.text, source.base
    start = text.rfind("\n", 0, at - base) + 1
    lines = text[start:].split("\n", _MOST_LINES)[:_MOST_LINES]
    depth = 0
    for count, line in enumerate(lines, 1):
        depth += line.count("(") - line.count(")")
        if depth <= 0:
            del lines[count:]
    if depth > 0:
        del lines[1:]
    top = start
    for low, high in sorted(reading.analysis.comments, reverse=True):
        low, high = low - base, high - base
        if low >= 0 and high < top and re.fullmatch(r"[ \t]*\n", text[high:top]):
            line_start = text.rfind("\n", 0, low) + 1
            if not text[line_start:low].strip() and not text.startswith("#!", low):
                top = line_start
    lines[:0] = text[top:start].split("\n")[:-1][:_MOST_LINES]
    return textwrap.dedent("\n".join(line[:_MOST_COLUMNS] for line in lines))


def _render(
    reading: Reading, parts: Sequence[tuple[str, str]], markup: types.MarkupKind
) -> types.MarkupContent:
    """Each part is code, and prose with no markup but `code`."""
    pieces: list[str] = []
    for code, prose in dict.fromkeys(parts):
        if markup == types.MarkupKind.Markdown:
            fence = "```" + max(re.findall("``(`+)", code), default="")
            code = f"{fence}{reading.language.name}\n{code}\n{fence}"
            prose = re.sub(r"(`[^`]*`)|([\\*_<\[&])", lambda it: it[1] or f"\\{it[2]}", prose)
        pieces += code, prose
    return types.MarkupContent(markup, "\n\n".join(pieces))
