"""The TOML file that describes a pretended connection. docs/pil.md defines it."""

import os
import tomllib
from collections.abc import Iterable

from scriptlangs.core import encodings
from scriptlangs.core.errors import UsageError
from scriptlangs.core.syntax.diagnostics import did_you_mean, either, quote
from scriptlangs.pil.given_files import read_file, refuse_binary
from scriptlangs.pil.offline import Channel, State, fold

_VARIABLES = ("nick", "server", "audience", "netid", "host", "ip")
_CHANNEL_KEYS = ("topic", "modes", "members", "ops", "voices", "selected")


def load_state(path: str | os.PathLike[str]) -> State:
    """Raises `UsageError`, which names the key that is wrong."""
    text = encodings.unify_line_ends(encodings.decode(read_file(path))[0])
    refuse_binary(path, text)
    try:
        return _state(tomllib.loads(text))
    except UsageError as error:
        raise UsageError(f"{path}: {error}") from None
    except (ValueError, RecursionError) as error:
        raise UsageError(f"{path}: this is not TOML: {_explain(error, text)}") from None


def _explain(error: Exception, text: str) -> str:
    """The parser's message and the line that it points to, which shows the key."""
    number = str(error).rpartition("(at line ")[2].partition(",")[0]
    lines = text.split("\n")
    line = lines[int(number) - 1] if number.isdigit() else text.rstrip().rpartition("\n")[2]
    hint = '; a name with # needs quotes: [channels."#name"]' if "channels.#" in line else ""
    return f"{error}, in {quote(line.strip())}{hint}"


def _state(table: dict[str, object]) -> State:
    _check_keys(table, "", (*_VARIABLES, "channels"))
    state = State()
    for key in _VARIABLES:
        if key in table:
            state.variables["me" if key == "nick" else key] = _text(table, "", key)
    channels = table.get("channels", {})
    if not isinstance(channels, dict):
        raise UsageError("""'channels' must hold tables such as [channels."#name"]""")
    for name, settings in channels.items():
        place = f'channels."{name}"'
        if not isinstance(settings, dict):
            raise UsageError(f"'{place}' must be a table, under the heading [{place}]")
        if not name or " " in name:
            raise UsageError(f"'{place}' does not name a channel")
        if fold(name) in state.channels:
            raise UsageError(f"'{place}' is given twice; letter case does not count")
        state.channels[fold(name)] = _channel(settings, f"{place}.")
    return state


def _channel(table: dict[str, object], place: str) -> Channel:
    _check_keys(table, place, _CHANNEL_KEYS)
    channel = Channel()
    channel.topic, channel.modes = _text(table, place, "topic"), _text(table, place, "modes")
    channel.members = _nicks(table, place, "members")
    members = {fold(nick) for nick in channel.members}
    lists = {key: _nicks(table, place, key) for key in ("ops", "voices", "selected")}
    for key, nicks in lists.items():
        for nick in nicks:
            if fold(nick) not in members:
                raise UsageError(f"'{place}{key}' has {quote(nick)}, who is not in 'members'")
    channel.ops = set(map(fold, lists["ops"]))
    channel.voices = set(map(fold, lists["voices"]))
    channel.selected = lists["selected"]
    return channel


def _check_keys(table: dict[str, object], place: str, known: Iterable[str]) -> None:
    for key in table:
        if key not in known:
            hint = did_you_mean(key, known) or f"expected {either(known)}"
            if key in _VARIABLES:
                hint = "move it above the first [channels] heading"
            raise UsageError(f"unknown key '{place}{key}'; {hint}")


def _text(table: dict[str, object], place: str, key: str) -> str:
    value = table.get(key, "")
    if not isinstance(value, str):
        raise UsageError(f"'{place}{key}' must be a string in quotes")
    return value


def _nicks(table: dict[str, object], place: str, key: str) -> list[str]:
    nicks = table.get(key, [])
    if not isinstance(nicks, list) or not all(isinstance(nick, str) for nick in nicks):
        raise UsageError(f"""'{place}{key}' must be a list of nicks, as ["ann", "bob"]""")
    seen = set()
    for nick in nicks:
        if not nick or " " in nick or nick[0] in "@+":
            raise UsageError(f"'{place}{key}' has {quote(nick)}, which is not a plain nick")
        if fold(nick) in seen:
            raise UsageError(f"'{place}{key}' has {quote(nick)} twice")
        seen.add(fold(nick))
    return nicks
