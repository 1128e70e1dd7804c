"""Finds the passwords in connection strings, so that no quoted line shows one."""

import re

_SETTING = r"""(?i)\b(?:pwd|password)\s*=\s*(?:"((?:[^"]|"")*)"|\{((?:[^}]|\}\})*)\}|([^;]*))"""
_SHORT_FORM = r"""(?is)(?:\A|['"])\s*odbc;[^;=]*;[^;]*;(.+)"""
_AWAITING = r'(?i)\b(?:pwd|password)\s*=\s*["{]?\Z'
_STRING_OR_COMMENT = (
    r"""'((?:[^']|'')*+)'?|"((?:[^"]|"")*+)"?|\{([^}]*)|\(\*(.*?)(?:\*\)|$)|//(.*)"""
)


def written_in(settings: str) -> list[re.Match[str]]:
    """A match for each password, which is its last group."""
    return [*re.finditer(_SETTING, settings), *re.finditer(_SHORT_FORM, settings)]


def mask_source(text: str) -> str:
    """A program's text, as long as it was, without the passwords in its strings and comments."""
    return "\n".join(map(_mask_line, text.split("\n")))


def _mask_line(line: str) -> str:
    masked = list(line)
    awaited_at = None  # where a string ended that leaves its password to the next one
    for piece in re.finditer(_STRING_OR_COMMENT, line):
        start, end = piece.span(piece.lastindex or 0)
        inside = line[start:end].replace('""', ' "') if piece[0][0] == '"' else line[start:end]
        spans = [each.span(each.lastindex or 0) for each in written_in(inside)]
        if awaited_at and line[awaited_at : piece.start()].strip() == "+":
            spans.append((0, len(inside)))
        for first, last in spans:
            if inside[first:last].strip('" '):
                masked[start + first : start + last] = "*" * (last - first)
        awaited_at = piece.end() if re.search(_AWAITING, inside) else None
    return "".join(masked)
