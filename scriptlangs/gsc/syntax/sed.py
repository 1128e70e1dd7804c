"""The gsc spelling of a sed command, for hints."""

import re

_ADDRESS = r"[0-9]+|\$|/(?:\\.|[^/\\])+/"
_PART = r"(?:\\.|(?!(?P=cut)).)*+(?P=cut)"
_COMMAND = (
    rf"(?:(?P<first>{_ADDRESS})(?:\s*,\s*(?P<last>{_ADDRESS}))?\s*(?P<not>!)?\s*)?"
    rf"(?:(?P<edit>[sy](?P<cut>[/|#@!:,]){_PART}{_PART}\w*)|(?P<verb>[dpqG=])"
    r"|(?P<adds>[aicrw])(?:\s+|\\\s*)(?!(?:line|global|to|in)\b)(?P<text>\w[^{\n]*))"
    r"\s*(?:;.*)?"
)
_ACTIONS = {
    "d": 'set @line, ""', "p": "print", "q": "exit", "G": 'after ""', "=": "print @line.line",
    "a": "after {}", "i": "print {}", "c": "set @line.text, {}", "r": "after $read({})",
    "w": "print to {}",
}  # fmt: skip


def translate(command: str) -> str | None:
    """The block that does what the first command does; None if this is not sed."""
    if not (found := re.fullmatch(_COMMAND, command)):
        return None
    heading = _heading(found["first"], found["last"], bool(found["not"]))
    if not found["edit"]:
        if heading is None or (found["adds"] and not heading):
            return None
        action = _ACTIONS[found["verb"] or found["adds"]].format(_literal(found["text"] or ""))
        return f"{heading}line {{ {action} }}"
    return None if heading is None else _edit(heading, found["edit"])


def _heading(first: str | None, last: str | None, is_negated: bool) -> str | None:
    """What stands before `line`. A range cannot be negated."""
    if first and last:
        return None if is_negated else f"{_condition(first)} to {_condition(last)} "
    if first and is_negated:
        return f"@line.line != {first} " if first.isdigit() else f"!{_condition(first)} "
    return f"{_condition(first)} " if first else ""


def _condition(address: str) -> str:
    if address.isdigit():
        return f"@line.line == {address}"
    return "@line.last" if address == "$" else _pattern(address[1:-1])


def _pattern(text: str, flags: str = "") -> str:
    """sed's own syntax has a backslash before these operators, and its extended one has none."""
    text = re.sub(r"\\([(){}+])|\\.|(/)", lambda found: found[1] or found[0].rjust(2, "\\"), text)
    return f"/{text}/{'i' * ('i' in flags.lower())}"


def _literal(text: str) -> str:
    plain = re.sub(r"\\([nt\\])|\\(.)", lambda found: found[2] or found[0], text)
    return '"' + plain.replace('"', '\\"') + '"'


def _edit(heading: str, command: str) -> str:
    """For `s/old/new/flags` or `y/from/to/`."""
    cut = re.escape(command[1])
    old, new, flags = re.findall(rf"{cut}((?:\\.|[^{cut}])*)", command[1:])[:3]
    parts = re.findall(r"&|\\[0-9]|(?:\\[^0-9]|[^&\\])+", new)
    groups = {"&": "0", **{f"\\{digit}": str(digit) for digit in range(10)}}
    which = re.sub(r"[^0-9]", "", flags) or "1" * ("g" not in flags)
    if command[0] == "y":
        value = f"$translate(@line, {_literal(old)}, {_literal(new)})"
    elif heading or which not in ("", "1"):
        text = "".join([rf"\\{groups[part]}" if part in groups else part for part in parts])
        value = f"$replace(@line, {_pattern(old, flags)}, {_literal(text)}{which and ', '}{which})"
    else:
        joined = " + ".join(
            [f"$group({groups[part]})" if part in groups else _literal(part) for part in parts]
        )
        value = joined.replace("$group(0)", "@match") or '""'
        return f"{_pattern(old, flags)} {'line' if which else 'global'} {{ set @match, {value} }}"
    return f"{heading}line {{ set @line, {value} }}"
