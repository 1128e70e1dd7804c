"""Run-time errors as exceptions: caught, passed on, and left to end the run."""

import pytest

from scriptlangs import RunError, pascal

START = """{$mode objfpc}{$Q+} uses sysutils;
var zero: integer; big: int64; row: array[1..3] of integer; open: array of integer;
procedure p; begin try %s finally write('f ') end end;
begin big := high(big);
"""
FAULTS = [
    ("zero := 1 div zero", "EDivByZero", "Division by zero", "division by zero"),
    ("row[zero] := 1", "ERangeError", "Range check error", "the index 0 is outside 1..3"),
    ("open[2] := 1", "ERangeError", "Range check error", "outside the array, whose length is 0"),
    ("big := big + 1", "EIntOverflow", "Arithmetic overflow", f"the result {2**63} does not fit"),
    ("zero := strtoint('x')", "EConvertError", '"x" is an invalid integer', "invalid integer"),
]


@pytest.mark.parametrize(("statement", "name", "message", "ours"), FAULTS)
def test_a_handler_gets_fpcs_class_and_message(statement, name, message, ours):
    ending = "try p except on e: Exception do write(e.classname, ': ', e.message) end end."
    assert pascal.run(START % statement + ending).stdout == f"f {name}: {message}"


@pytest.mark.parametrize(("statement", "name", "message", "ours"), FAULTS)
def test_what_no_handler_takes_keeps_our_message_and_its_place(statement, name, message, ours):
    with pytest.raises(RunError, match=ours) as caught:
        pascal.run(START % statement + "try p except on EAbort do end end.")
    error = caught.value
    assert (error.result.stdout, error.result.exit_code, error.position.line) == ("f ", 217, 3)
    assert error.stack[0].name == "p"
