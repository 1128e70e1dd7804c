r"""Stril, a byte-oriented language of one-letter commands.

>>> from scriptlangs import stril
>>> stril.run(r"r|a,e<9,w<Hello\x |a!", "world\n").stdout
'Hello, world!'
"""

from scriptlangs.stril.program import Program, compile, run

__all__ = ["Program", "compile", "run"]
