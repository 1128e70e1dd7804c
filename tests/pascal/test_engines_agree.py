"""Random programs give the same on both engines, and with Free Pascal."""

import pytest

from scriptlangs import RunError, pascal
from tests.pascal import fpc
from tests.pascal.programs import generate
from tests.support import cli, fuzz_examples

each_dialect = pytest.mark.parametrize("dialect", ["irie", "turbo"])


def outcome(sample, engine, folder):
    (folder / "sample.pas").write_text(sample.source)
    options = ["--dialect", sample.dialect, "--engine", engine, "--timeout", "60"]
    return cli("run", *options, "sample.pas", input=sample.input)


@pytest.mark.chooses_engine
@each_dialect
@pytest.mark.parametrize("seed", range(fuzz_examples(5)))
def test_output_errors_and_status(seed, dialect, folder):
    sample = generate(seed, dialect, portable=False)
    expected = outcome(sample, "python", folder)
    assert expected.status != 2, expected.stderr
    assert outcome(sample, "native", folder) == expected


@pytest.mark.chooses_engine
@each_dialect
@pytest.mark.parametrize("seed", range(fuzz_examples(3)))
def test_beside_fpc(seed, dialect, folder):
    sample = generate(seed, dialect, portable=True)
    expected = fpc.build(sample.source_for_fpc, folder)(sample.input)
    assert expected.returncode == 0
    for engine in ("python", "native"):
        found = outcome(sample, engine, folder)
        assert (found.stdout.encode(errors="surrogateescape"), found.status) == (expected.stdout, 0)


def test_an_error_that_passes_a_handler_has_each_call_once():
    source = """{$mode objfpc} uses sysutils; var n: integer;
        procedure divide; begin n := 1 div n end;
        begin try divide except on EConvertError do end end."""
    with pytest.raises(RunError) as caught:
        pascal.run(source)
    assert [frame.name for frame in caught.value.stack] == ["divide", "the main program"]


@pytest.mark.parametrize("item", ["s[ord(b)]", "1:ord(b)", "1 mod ord(b)"])
def test_the_ord_of_a_boolean_is_a_number_in_a_message(item):
    with pytest.raises(RunError) as caught:
        pascal.run(f"var s: string; b: boolean; begin write({item}) end.")
    assert "False" not in caught.value.message


def test_a_cstring_result_ends_at_its_first_zero():
    source = """type name = cstring[9];
        function f: name; begin f := 'ab' + chr(0) + 'c' end;
        begin write(f + '!', length(f):2) end."""
    assert pascal.run(source).stdout == "ab! 2"


@pytest.mark.parametrize("change", ["u.bytes[u.whole] := 1", "inc(u.bytes[u.whole])"])
def test_an_index_can_read_another_variant_of_the_same_record(change):
    source = f"""var u: record case boolean of
            false: (whole: integer); true: (bytes: array[0..3] of byte) end;
        begin u.whole := 1; {change}; write(u.whole:1) end."""
    assert pascal.run(source).stdout == "257"
