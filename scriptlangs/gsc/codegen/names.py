"""The Python names of a script's variables and functions. The runtime's own start with `_`."""

from scriptlangs.core.pyast import identifier


def variable_name(name: str) -> str:
    return identifier("int" if name[0] == "#" else "text", name[1:])


def function_name(name: str) -> str:
    return identifier("intfunc" if name[0] == "#" else "textfunc", name[1:])


def default_of(name: str) -> str | int:
    return 0 if name[0] == "#" else ""
