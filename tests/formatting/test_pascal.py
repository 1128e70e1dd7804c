"""Pascal's style, and the text that its formatter must leave as it is."""

import re
from textwrap import dedent

import pytest

from tests.support import cli

STYLED = {
    "declarations": """\
        program p(input, output);

        label
          1, 2;

        type
          link = ^shape;
          shape = packed record
            next: link;
            case round: boolean of
              true: (radius: real; filled: boolean);
              false: (
                corner: record
                  x, y: -9..9
                end)
          end;

        var
          grid: array[1..2, 'a'..'z'] of set of char;

        procedure outer(var a: real; function f(x: real): real); forward;

        procedure outer;
        const
          low = -1;

          procedure inner;
          begin
          end;

        begin
          inner
        end;

        begin
        1:
          goto 2;
        2: ;
        end.
        """,
    "statements": """\
        begin
          if not (a in [1, 3..5]) then
          begin
            p^.x[i, j] := -f(a) * (b - 1) + (- -c)
          end
          else if b then
            while c do
              writeln(x:8:2, y:w + 1)
          else
            repeat
              with r do ;
            until d;
          case k of
            1, 2: stop;
            3:
              for i := 9 downto 1 do
                go;
          otherwise
            stop
          end
        end.
        """,
    "a unit": """\
        {$mode objfpc}{$H+}
        unit shapes;

        interface

        uses
          sysutils, math;

        type
          meters = type integer;
          fault = class(Exception);
          visit = procedure(n: integer) is nested;

        procedure draw; overload;
        function area(const n: integer = 1): real;

        implementation

        const
          origin: point = (x: 0; y: 0);
          ending = ^M'a'#10;

        procedure draw; overload; inline;
        begin
          try
            try
              n += (p + 1)^.size shl 2
            except
              on e: fault do
                raise;
            else
              q := @n
            end
          finally
            for n in list do
              free(n)
          end
        end;

        initialization
          draw

        finalization
          draw
        end.
        """,
    "long lines": f"""\
        begin
          if ({"a" * 30} > 0) and ({"b" * 30} > 0) or
              ({"c" * 30} > 0) and d then
            writeln('{"e" * 60}',
                    max({"f" * 20}, {"g" * 20}))
        end.
        """,
}


def formatted(text, *options):
    outcome = cli("fmt", "--lang", "pascal", *options, "-", input=text)
    assert outcome[1:] == ("", 0)
    assert cli("fmt", "--lang", "pascal", *options, "-", input=outcome.stdout) == outcome
    return outcome.stdout


@pytest.mark.parametrize("name", STYLED)
def test_a_program_on_one_line_gets_the_style(name):
    text = dedent(STYLED[name])
    assert formatted(" ".join(text.split())) == text


@pytest.mark.parametrize("dialect", ["irie", "iso", "turbo"])
def test_each_dialect(dialect):
    text = "PROGRAM p;VAR a:ARRAY(.1..2.)OF real;BEGIN a(.1.):=1(*one*)END.{ done }"
    assert formatted(text, "--dialect", dialect) == (
        "PROGRAM p;\n\nVAR\n  a: ARRAY(.1..2.) OF real;\n\nBEGIN\n  a(.1.) := 1 (*one*)\nEND."
        + " " * (dialect == "iso")
        + "{ done }\n"
    )


def test_comments_are_indented_and_aligned():
    text = """\
        var a:real; // first
        long:real;    // second,
                      // and more
        begin
             { moves
               as a whole }
        if a>0 then go else { otherwise }
        if b then go;


        // last

        end."""
    assert formatted(dedent(text)) == dedent("""\
        var
          a: real;    // first
          long: real; // second,
                      // and more

        begin
          { moves
            as a whole }
          if a > 0 then
            go
          else { otherwise }
            if b then
              go;

          // last
        end.
        """)


def test_directives_are_not_aligned():
    text = "begin\n  a; {$I-}\n  reset(f); {$I+}\nend.\n"
    assert formatted(text) == text


def test_breaks_in_lists_and_at_operators_stay():
    text = "const t:array[1..4]of byte=(\n1,2,\n3,4\n);begin x\n:=a\n+b[\n1]\n;end."
    assert formatted(text) == (
        "const\n  t: array[1..4] of byte = (\n    1, 2,\n    3, 4\n  );\n\n"
        "begin\n  x := a\n      + b[\n        1];\nend.\n"
    )


@pytest.mark.parametrize(
    "kept",
    [
        "{$ifdef never}\n\tthis   isn't\n\n\n      Pascal  \n x",
        "{$ifdef never}  a ( {$ifdef b}  c {$endif} )",
    ],
)
def test_text_that_is_left_out_stays(kept):
    assert formatted(f"begin\n{kept}\n     {{$else}}\ngo( 1 )\n{{$endif}}\nend.") == (
        f"begin\n  {kept}\n  {{$else}}\n  go(1)\n  {{$endif}}\nend.\n"
    )


@pytest.mark.parametrize("rest", ["  Notes:\n\n\n    it's   done {\n", "\n\x1a"])
def test_text_after_the_end_stays(rest):
    assert formatted(f"begin end.{rest}") == f"begin\nend.{rest}"


def test_a_password_is_kept_but_not_quoted_in_a_message():
    text = "begin connect('dsn=a;pwd=sesame') { password=other } end."
    assert re.findall("sesame|other", formatted(text)) == ["sesame", "other"]
    outcome = cli("fmt", "--lang", "pascal", "-", input=text.replace("end", "else"))
    assert "pwd=******" in outcome.stderr
    assert "sesame" not in outcome.stderr


def test_only_the_file_given_is_formatted(tmp_path):
    files = {
        "main.pas": "uses lib;\n{$I part.inc}\nprocedure q;inline;begin end;begin p;q;r end.",
        "part.inc": "procedure p;inline;begin { inside } write( 1 ) end;",
        "lib.pas": "unit lib;interface procedure r;implementation procedure r;begin end;end.",
    }
    for name, text in files.items():
        (tmp_path / name).write_text(text)
    assert cli("fmt", tmp_path / "main.pas") == ("", "", 0)
    files["main.pas"] = (
        "uses\n  lib;\n\n{$I part.inc}\nprocedure q; inline;\nbegin\nend;\n\n"
        "begin\n  p;\n  q;\n  r\nend.\n"
    )
    assert {name: (tmp_path / name).read_text() for name in files} == files
    assert cli("run", tmp_path / "main.pas") == ("1", "", 0)


def test_deep_nesting_is_indented_only_so_far():
    lines = formatted("begin " * 3000 + "end " * 3000 + ".").splitlines()
    assert (len(lines), max(map(len, lines))) == (6000, 125)
