"""Builds whole programs from a few statements."""

import pytest

from scriptlangs import CompileError, RunError, pascal

VARIABLES = "var i, j, k: integer; x: real; c: char; b: boolean; f: text;"
IRIE_VARIABLES = "s, t: string; w: word;"


def program(statements, declarations="", iso=False):
    """Under `iso`, declarations replace the usual variables; otherwise they follow them."""
    usual = VARIABLES if iso else f"{VARIABLES} {IRIE_VARIABLES}"
    declared = (declarations or usual) if iso else f"{usual} {declarations}"
    return f"program test(input, output); {declared}\nbegin {statements} end."


def output(statements, declarations="", input=None, **options):
    source = program(statements, declarations, options.get("iso", False))
    return pascal.run(source, input, **_in_irie(options)).stdout


def run_error(statements, declarations="", input=None, **options):
    with pytest.raises(RunError) as caught:
        output(statements, declarations, input, **options)
    return caught.value


def compile_errors(source, **options):
    with pytest.raises(CompileError) as caught:
        pascal.compile(source, **_in_irie(options))
    return [each for each in caught.value.diagnostics if each.severity == "error"]


def _in_irie(options):
    """So that a fault is not forgiven as Turbo Pascal."""
    return options if options.get("iso") else {"dialect": "irie", **options}
