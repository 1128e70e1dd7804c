"""The native functions and the standard library. Importing a module registers its functions."""

import sys

from scriptlangs.core.run.context import Context
from scriptlangs.pika_strings.library import (  # noqa: F401
    arrays,
    containers,
    control,
    debug,
    maths,
    objects,
    reflection,
    system,
    texts,
)
from scriptlangs.pika_strings.library.registry import GLOBALS, ROUTINES
from scriptlangs.pika_strings.runtime.machine import Machine
from scriptlangs.pika_strings.text.strings import WHITE_SPACE

__all__ = ["GLOBALS", "new_machine"]

GLOBALS.update(
    VERSION="0.97",
    PLATFORM="WINDOWS" if sys.platform == "win32" else "UNIX",
    exitCode=0,
    infinity="+infinity",
    PI=3.1415926535898,
    E=2.718281828459,
    CR="\r",
    LF="\n",
    TAB="\t",
    WS=WHITE_SPACE,
)


def new_machine(context: Context) -> Machine:
    return Machine(context, dict(GLOBALS), ROUTINES)
