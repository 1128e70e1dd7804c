"""Irie Pascal, standard Pascal (ISO 7185, level 0) and Turbo Pascal.

>>> from scriptlangs import pascal
>>> pascal.run("program sum; begin writeln(1 + 2:1) end.").stdout
'3\\n'
"""

from scriptlangs.pascal.program import Program, compile, run

__all__ = ["Program", "compile", "run"]
