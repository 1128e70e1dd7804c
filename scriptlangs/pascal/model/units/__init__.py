"""The Turbo dialect's built-in units, a module each.

A module has `ROWS`: under each title, a declaration, where its code is, and a summary. The
declaration is Pascal in objfpc mode with long strings, and is read only if a program names it. It
may use `system` and the units in `USES`. The code is `module.function` in `library.turbo`.
"""

NAMES = ("system", "crt", "sysutils", "math", "strutils", "dos", "dateutils")
