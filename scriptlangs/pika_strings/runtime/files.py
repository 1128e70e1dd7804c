"""What a run remembers of its files and its input."""

from typing import BinaryIO


class Files:
    def __init__(self) -> None:
        # Where a file that is not in the working folder is looked for.
        self.script_folder = ""
        # The text and path, so that errors in a file that is loaded and then evaluated name it.
        self.last_loaded: tuple[str, str] | None = None
        # The encoding and byte-order mark of each loaded file, for saving it again.
        self.encodings: dict[str, tuple[str, bytes]] = {}
        self.are_bytes = False
        self.input_ended = False
        # The rest of the input, once it has turned out to be UTF-16.
        self.recoded_input: BinaryIO | None = None

    def name_of(self, code: str) -> str:
        loaded = self.last_loaded
        return loaded[1] if loaded and loaded[0] == code else "<evaluated>"
