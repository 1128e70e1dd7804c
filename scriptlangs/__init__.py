"""Five small languages behind one command and one API.

Import a language to use it: `from scriptlangs import gsc`. The names below, and those in each
language's `__all__`, are the public API; every other module is private.
"""

from scriptlangs.core.errors import ScriptError
from scriptlangs.core.run.outcomes import Result, RunError
from scriptlangs.core.run.program import Program
from scriptlangs.core.syntax.diagnostics import Diagnostic
from scriptlangs.core.syntax.report import CompileError

__all__ = ["CompileError", "Diagnostic", "Program", "Result", "RunError", "ScriptError"]
__version__ = "0.2.0"
