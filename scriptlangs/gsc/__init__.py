"""gsc, a text processor in the manner of sed.

>>> from scriptlangs import gsc
>>> gsc.run('/cat/ global { set @match, "dog"; }', input="cat and cat\\n").stdout
'dog and dog\\n'
"""

from scriptlangs.gsc.program import Program, compile, run

__all__ = ["Program", "compile", "run"]
