"""Typed files."""

from scriptlangs.pascal.backends.native.runtime.library import files

seek, position, size = files.seek, files.position, files.size
