"""PIL, the scripting language of the PIRCH IRC client.

>>> from scriptlangs import pil
>>> pil.run("writeln('Hello, ', $1)", args=["Bob"]).stdout
'Hello, Bob\\n'
"""

from scriptlangs.pil.host import Host
from scriptlangs.pil.program import Program, compile, run

__all__ = ["Host", "Program", "compile", "run"]
