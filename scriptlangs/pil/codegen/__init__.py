"""A checked tree to Python: one function, whose locals are the script's variables."""

from scriptlangs.pil.codegen.statements import ENTRY, generate

__all__ = ["ENTRY", "generate"]
