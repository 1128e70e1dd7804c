"""The protocol's messages, and their form in a stream: a header with the length, then JSON."""

import json
import re
import threading
from collections.abc import Mapping
from contextlib import suppress
from itertools import count
from typing import BinaryIO, NamedTuple, TypeVar

from scriptlangs.core.errors import UsageError

_T = TypeVar("_T")

Json = Mapping[str, object]

_MAX_HEADER = 4096
_MAX_MESSAGE = 1 << 28
_KINDS = {str: "a string", int: "an integer", bool: "true or false", list: "a list"}


class Fields:
    """An object that the client sent. A field of the wrong type raises `UsageError`."""

    def __init__(self, content: object, name: str) -> None:
        if not isinstance(content, dict):
            raise UsageError(f"'{name}' must be an object")
        self._content: Json = content

    def get(self, name: str, kind: type[_T]) -> _T | None:
        value = self._content.get(name)
        if value is None or (isinstance(value, kind) and type(value) is kind):
            return value
        raise UsageError(f"'{name}' must be {_KINDS[kind]}")

    def need(self, name: str, kind: type[_T]) -> _T:
        if (value := self.get(name, kind)) is None:
            raise UsageError(f"'{name}' is missing")
        return value

    def natural(self, name: str) -> int:
        """0 if it is missing."""
        if (value := self.get(name, int) or 0) < 0:
            raise UsageError(f"'{name}' must not be negative")
        return value

    def texts(self, name: str) -> list[str]:
        items = self.get(name, list) or []
        if not all(isinstance(each, str) for each in items):
            raise UsageError(f"'{name}' must be a list of strings")
        return items

    def object(self, name: str) -> "Fields":
        """An empty one if it is missing."""
        value = self._content.get(name)
        return Fields({} if value is None else value, name)

    def objects(self, name: str) -> "list[Fields]":
        return [Fields(each, f"{name}[]") for each in self.get(name, list) or []]

    def names(self) -> list[str]:
        return list(self._content)


class Request(NamedTuple):
    number: int
    command: str
    message: Fields

    @property
    def arguments(self) -> Fields:
        return self.message.object("arguments")


class Connection:
    """One thread receives, and any may send."""

    def __init__(self, incoming: BinaryIO, outgoing: BinaryIO) -> None:
        self._incoming = incoming
        self._outgoing = outgoing
        self._numbers = count(1)
        self._lock = threading.Lock()

    def receive(self) -> Request | None:
        """None once the client has gone. Raises `UsageError` if the next message cannot be found.

        A message that is no request has no response, so its fault goes out as output.
        """
        while (content := self._read()) is not None:
            try:
                message = Fields(json.loads(content), "message")
                if message.need("type", str) != "request":
                    raise UsageError("it is not a request")
                return Request(message.need("seq", int), message.get("command", str) or "", message)
            except (ValueError, RecursionError) as error:
                self.say("console", f"scriptlangs: a message was ignored: {error}\n")
        return None

    def _read(self) -> bytes | None:
        length = None
        while (line := self._incoming.readline(_MAX_HEADER)).strip() or (line and length is None):
            if found := re.fullmatch(rb"(?i)content-length:\s*([0-9]{1,18})\s*", line):
                length = int(found[1])
            elif line.strip() and not re.match(rb"(?i)(?!content-length)[\w-]+:", line):
                shown = line.strip()[:40].decode("ascii", "replace")
                raise UsageError(f"expected a header 'Content-Length: N', found {shown!r}")
        if length is None:
            return None
        if length > _MAX_MESSAGE:
            raise UsageError(f"a message is larger than the limit of {_MAX_MESSAGE >> 20} MB")
        content = self._incoming.read(length)
        return content if len(content) == length else None

    def respond(self, request: Request, body: Json | None = None) -> None:
        self._respond(request, {"success": True} | ({} if body is None else {"body": body}))

    def refuse(self, request: Request, reason: str) -> None:
        error = {"id": 1, "format": "{reason}", "variables": {"reason": reason}}
        error["showUser"] = request.command == "launch"
        self._respond(request, {"success": False, "message": reason, "body": {"error": error}})

    def announce(self, event: str, **body: object) -> None:
        self._send({"type": "event", "event": event, "body": body})

    def say(self, category: str, text: str) -> None:
        self.announce("output", category=category, output=text)

    def _respond(self, request: Request, rest: Json) -> None:
        heading = {"type": "response", "request_seq": request.number, "command": request.command}
        self._send({**heading, **rest})

    def _send(self, message: Json) -> None:
        with self._lock, suppress(OSError):  # `receive` will find that the client has gone
            text = json.dumps({"seq": next(self._numbers), **message}, ensure_ascii=False)
            # A byte that is no text stands in a string as a lone surrogate, which UTF-8 lacks.
            content = re.sub("[\ud800-\udfff]", "\ufffd", text).encode()
            self._outgoing.write(b"Content-Length: %d\r\n\r\n%b" % (len(content), content))
            self._outgoing.flush()
