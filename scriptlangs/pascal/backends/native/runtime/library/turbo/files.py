"""Typed files, and the ends of lines."""

from scriptlangs.core.native.subset import Known, inline, load8
from scriptlangs.pascal.backends.native.protocol import STANDARD_FILES
from scriptlangs.pascal.backends.native.runtime.asking import python
from scriptlangs.pascal.backends.native.runtime.files import File, has_more
from scriptlangs.pascal.backends.native.runtime.library import files

seek, position, size = files.seek, files.position, files.size

_BLANKS, _LINE_ENDS = tuple(b" \t\x1a"), tuple(b"\n\r")


@inline
def _seek_end(file: File, of_file: Known[bool]) -> bool:
    while has_more(file):
        byte = load8(file.position)
        if not (byte in _BLANKS or (of_file and byte in _LINE_ENDS)):
            return byte in _LINE_ENDS
        file.position += 1
    return python.truth(file)


def seek_eof(file: int = STANDARD_FILES) -> bool:
    return _seek_end(File(file), True)


def seek_eoln(file: int = STANDARD_FILES) -> bool:
    return _seek_end(File(file), False)
