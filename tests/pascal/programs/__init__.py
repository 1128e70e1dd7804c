"""Seeded random Pascal programs that are well typed and come to an end.

A portable program avoids all that Free Pascal leaves undefined or does otherwise: its expressions
have no side effects, and its reals are exact. Any other may depend on the order of evaluation,
and now and then lacks a guard, so that it meets a run-time error.
"""

from typing import NamedTuple

from tests.pascal.programs.routines import Routines

# The nearest that fpc comes to Irie.
_IRIE_FOR_FPC = "{$mode delphi}{$H-}{$goto on}{$modeswitch nestedprocvars}"


class Sample(NamedTuple):
    dialect: str
    source: str
    input: bytes

    @property
    def source_for_fpc(self):
        return self.source if self.dialect == "turbo" else _IRIE_FOR_FPC + self.source


def generate(seed, dialect, portable):
    writer = Routines(seed, dialect == "turbo", portable)
    return Sample(dialect, "\n".join(writer.program()) + "\n", writer.input().encode())
