"""Files, lines and columns, as the client counts them."""

import os
from pathlib import Path
from urllib.parse import urlsplit
from urllib.request import url2pathname

from scriptlangs.cli.dap.wire import Fields, Json
from scriptlangs.core.debug.calls import Call
from scriptlangs.core.errors import UsageError


class Places:
    def __init__(self) -> None:
        self.folder = ""  # where the run started, which a script may leave
        self._first_line = self._first_column = 1
        self._takes_uris = False
        self._texts: list[str] = []  # of code that is in no file, by reference

    def configure(self, client: Fields) -> None:
        self._first_line = int(client.get("linesStartAt1", bool) is not False)
        self._first_column = int(client.get("columnsStartAt1", bool) is not False)
        self._takes_uris = client.get("pathFormat", str) == "uri"

    def path_of(self, source: Fields) -> str:
        path = source.need("path", str)
        if self._takes_uris and path.startswith("file:"):
            path = url2pathname(urlsplit(path).path)
        if "\0" in path:
            raise UsageError("'path' has a zero byte")
        return path

    def own_line(self, line: int) -> int:
        return line + 1 - self._first_line

    def of_line(self, filename: str, line: int) -> Json:
        return {"source": self._file(filename), "line": line - 1 + self._first_line}

    def of_call(self, call: Call) -> Json:
        filename, line, column, text = call.position
        units = len(text[: column - 1].encode("utf-16-le", "surrogatepass")) // 2
        place = {**self.of_line(filename, line), "column": units + self._first_column}
        if not os.path.isfile(os.path.join(self.folder, filename)):
            if (content := call.source.file_at(call.offset).text) not in self._texts:
                self._texts.append(content)
            place["source"] = {"name": filename, "sourceReference": self._texts.index(content) + 1}
        return place

    def text(self, reference: int) -> str:
        if not 0 < reference <= len(self._texts):
            raise UsageError(f"there is no source {reference}")
        return self._texts[reference - 1]

    def _file(self, filename: str) -> Json:
        path = Path(os.path.abspath(os.path.join(self.folder, filename)))
        return {"name": path.name, "path": path.as_uri() if self._takes_uris else str(path)}
