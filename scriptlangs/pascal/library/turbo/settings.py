"""The variables of `sysutils` that say how numbers and dates are written."""

from scriptlangs.pascal.model.units.settings import SETTINGS
from scriptlangs.pascal.runtime.machine import Machine


def setting(machine: Machine, name: str) -> bytes:
    initial = SETTINGS[name].encode()
    if name.endswith("separator"):
        return bytes(machine.variable(name, initial[0]))
    return bytes(machine.variable(name, initial)[0])
