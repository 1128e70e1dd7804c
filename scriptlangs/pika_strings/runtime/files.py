"""What a run remembers of its files and its input, and how its text meets the outside world."""

from typing import BinaryIO

from scriptlangs.core import encodings
from scriptlangs.pika_strings.text.values import Value

# An encoding and a byte-order mark.
Format = tuple[str, bytes]

_PLAIN: Format = "utf-8", b""
# No text has these, so a file with one that is not UTF-8 is not Windows-1252 either.
_CONTROL_CODES = bytes([*range(7), *range(14, 26), *range(28, 32)])


class Files:
    def __init__(self) -> None:
        # A file that is not in the working folder is looked for beside the main script.
        self.script_path = ""
        # The text and path, so that errors in a file that is loaded and then evaluated name it.
        self.last_loaded: tuple[str, str] | None = None
        # The globals that built-in files have set, which are no more the script's than the library.
        self.predefined: dict[str, Value] = {}
        # Whether a character is a byte, held as the code point of the same number.
        self.are_bytes = False
        # Whether that is still open: no flag has said, and no script has been seen to decode UTF-8.
        self.may_guess = False
        # Whether the run would have been the same so far, had a character been a byte.
        self.all_was_ascii = True
        # Set when that was found out too late: what is read from then on is not decoded.
        self.reads_raw = False
        self.input_ended = False
        # For the native engine: what had arrived after the line that `input` last read.
        self.input_ahead = b""
        # The rest of the input, once it has turned out to be UTF-16.
        self.recoded_input: BinaryIO | None = None
        self._formats_by_name: dict[str, Format] = {}
        # By a hash and an id (or 0, for any such text), so that no content is kept alive.
        self._formats_by_content: dict[tuple[int, int], Format] = {}

    def configure(self, as_bytes: bool | None) -> None:
        self.are_bytes, self.may_guess = bool(as_bytes), as_bytes is None

    def name_of(self, code: str) -> str:
        loaded = self.last_loaded
        return loaded[1] if loaded and loaded[0] == code else "<evaluated>"

    def from_host(self, text: str) -> str:
        """The script's form of an argument, a path or an environment variable."""
        if text.isascii():
            return text
        self.all_was_ascii = False
        return encodings.encode(text).decode("latin-1") if self.are_bytes else text

    def fitted(self, text: str) -> str:
        """Text from escape sequences, with no code that is too large for a character."""
        return _as_bytes(text).decode("latin-1") if self.are_bytes and not text.isascii() else text

    def to_host(self, text: str) -> str:
        """The form in which Python takes a script's path, command or output."""
        if not self.are_bytes or text.isascii():
            return text
        return encodings.decode_utf8(_as_bytes(text))

    def decode(self, data: bytes, name: str | None = None) -> str:
        """Text as people save it. What is not text keeps each byte.

        Given the `name` of a file, `encode` will know how the text was stored.
        """
        if self.are_bytes:
            return data.decode("latin-1")
        self.all_was_ascii &= data.isascii()
        content, encoding, mark = encodings.decode(data)
        if self.reads_raw or _is_binary(data, content, (encoding, mark)):
            content, (encoding, mark) = data.decode("ascii", "surrogateescape"), _PLAIN
        if name is not None:
            self._formats_by_name[name] = encoding, mark
            for identity in (id(content), 0):
                self._formats_by_content[hash(content), identity] = encoding, mark
        return content

    def encode(self, content: str, name: str) -> bytes:
        """What was loaded gets its own bytes back; other text the format of the file `name`."""
        if self.are_bytes:
            return _as_bytes(content)
        encoding, mark = (
            self._formats_by_content.get((hash(content), id(content)))
            or self._formats_by_content.get((hash(content), 0))
            or self._formats_by_name.get(name, _PLAIN)
        )
        try:
            return mark + encodings.encode(content, encoding)
        except UnicodeError:
            return encodings.encode(content)


def _is_binary(data: bytes, content: str, stored_as: Format) -> bool:
    if stored_as == _PLAIN:
        return False
    if stored_as[1]:
        return "\0" in content or "\ufffd" in content
    return len(data.translate(None, _CONTROL_CODES)) < len(data)


def _as_bytes(text: str) -> bytes:
    """Of a larger code, which only an escape sequence can give, the low byte is left."""
    try:
        return text.encode("latin-1")
    except UnicodeEncodeError:
        return bytes(ord(each) & 0xFF for each in text)
