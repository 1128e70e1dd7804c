import random
import re

import pytest

from scriptlangs import CompileError, gsc
from scriptlangs.gsc.backends.native.runtime import searching
from scriptlangs.gsc.regex.automaton import Automaton
from scriptlangs.gsc.regex.cost import UNLIMITED
from scriptlangs.gsc.regex.pattern import Pattern
from tests.gsc import generators
from tests.support import fuzz_examples


def matches(pattern, text, flags=""):
    source = f'/{pattern}/{flags} global {{ print "<" + @match + ">"; }}'
    return re.findall(r"(?s)<(.*?)>\n", gsc.run(source, text, quiet=True).stdout)


def describe(found, groups):
    return [(m.start(), m.end(), *(m[n] or "" for n in range(groups + 1))) for m in found]


def found_by_python(source, fold, line):
    """`$` does not match after the line's newline, and no match starts there."""
    peer = re.compile(source.replace("$", r"$(?<!\n)"), re.IGNORECASE if fold else 0)
    return [each for each in peer.finditer(line) if not line[: each.start()].endswith("\n")]


@pytest.mark.chooses_engine
@pytest.mark.parametrize("steps", [512, -1], ids=["backtracking", "automaton"])
@pytest.mark.parametrize("seed", range(fuzz_examples(4)))
def test_the_native_engine_finds_what_python_finds(seed, steps, monkeypatch):
    monkeypatch.setattr(searching, "_STEPS_AT_LEAST", steps)
    monkeypatch.setattr(searching, "_STEPS_A_BYTE", 0)
    pick = random.Random(f"{seed} {steps}")
    for count in [1] * 6 + [20] * 3:  # a pattern alone is sought in the whole block
        patterns = [(generators.pattern(pick), pick.random() < 0.2) for _ in range(count)]
        lines = [generators.line(pick, pick.choice([3, 7, 12])) + "\n" for _ in range(40)]
        script = expected = ""
        for number, (source, fold) in enumerate(patterns):
            groups = " + ".join(f'"|" + $group({n})' for n in range(re.compile(source).groups + 1))
            shown = f'"{number} " + @match.start + {groups} + "."'
            script += f"/{source}/{'i' * fold} global {{ print {shown} }}\n"
            script += f"/{source}/{'i' * fold} line {{ print {number} }}\n"
        for line in lines:
            for number, (source, fold) in enumerate(patterns):
                for found in found_by_python(source, fold, line):
                    texts = "|".join([found[0], *found.groups("")])
                    expected += f"{number} {found.start()}|{texts}.\n"
                expected += f"{number}\n" * bool(found_by_python(source, fold, line))
        result = gsc.run(script, "".join(lines), quiet=True, engine="native")
        assert result.stdout == expected, script


@pytest.mark.chooses_engine
@pytest.mark.parametrize("seed", range(fuzz_examples(8)))
def test_the_line_engines_find_what_python_finds(seed):
    pick = random.Random(seed)
    for _ in range(150):
        source, fold = generators.pattern(pick), pick.random() < 0.2
        ours = Pattern(source, fold)
        automaton = Automaton(ours.tree, ours.groups)
        for _ in range(8):
            line = generators.line(pick, 7) + pick.choice(["\n", "\n", "a"])
            expected = describe(found_by_python(source, fold, line), ours.groups)
            assert describe(ours.finditer(line), ours.groups) == expected, (source, line)
            assert describe(automaton.finditer(line), ours.groups) == expected, (source, line)


@pytest.mark.parametrize(
    "form", ["{}", r"\b(?:{})\b", "(?i)({})s", "(?:{}){{2,3}}!", "(?:{0}|k+|{0})é"]
)
def test_long_lists_of_words(form):
    pick = random.Random(form)
    words = ["".join(pick.choices("abkséя", k=pick.randint(1, 5))) for _ in range(150)]
    source = form.format("|".join(words))
    text = " ".join("".join(pick.choices("abksséяÉ\u212a\u017f!", k=9)) for _ in range(99)) + "\n"
    text += " ".join(words) + "\n"
    assert matches(source, text) == [each[0] for each in re.finditer(source, text)] != []


@pytest.mark.parametrize(
    ("pattern", "text", "expected"),
    [
        ("", "ab\n", ["", "", ""]),
        ("$", "ab\n", [""]),
        ("$", "ab", [""]),
        ("x*", "axb\n", ["", "x", "", ""]),
        (".+", "ab\ncd\n", ["ab", "cd"]),
        (r"\s+", "a \n b\n", [" \n", " ", "\n"]),
        (r"\s+$", "a \n", [" "]),
        (r"\n\z", "a\n", ["\n"]),
        (r"\w+", "naïve 李雷_1\n", ["naïve", "李雷_1"]),
        (r"\bé", "é aé\n", ["é"]),
        (r"\d", "٣3\n", ["٣", "3"]),
        ("[[:alpha:]]+", "é1a_\n", ["é", "a"]),
        ("[[:upper:][:digit:]]+", "aÉ1b\n", ["É1"]),
        ("[^[:alnum:][:space:]]", "a, é!\n", [",", "!"]),
        ("[[:alpha:]_-]+", "a_b-é 1\n", ["a_b-é"]),
        ("[[:punct:]]+", "a[`{~!b\n", ["[`{~!"]),
        ("[]a]+", "a]b\n", ["a]"]),
        (r"[\d-]+", "1-2 a\n", ["1-2"]),
        (r"a\/b|[/]", "a/b /\n", ["a/b", "/"]),
        ("a{2}|b{,1}c|{x}", "aaa bc {x}\n", ["aa", "bc", "{x}"]),
        ("a{2,3}?", "aaaaa\n", ["aa", "aa"]),
        (r"\x41\u00e9\x{674E}\t", "Aé李\t\n", ["Aé李\t"]),
        ("(?i:a)b", "Ab AB\n", ["Ab"]),
        ("(?i)straSSe|É", "STRASSE é\n", ["STRASSE", "é"]),
        ("(?P<first>a)(?<second>b)", "ab\n", ["ab"]),
        ("(?x) a b  # comment", "ab\n", ["ab"]),
        ("(?i)кот", "КОТ ко\u1c84 к\u1c82т кит\n", ["КОТ", "ко\u1c84", "к\u1c82т"]),
        (r"\d+%", "50% 3\n", ["50%"]),
    ],
)
def test_syntax(pattern, text, expected):
    assert matches(pattern, text) == expected


@pytest.mark.parametrize(
    ("pattern", "column", "message"),
    [
        (r"(a)\1", 5, "backreferences are not supported"),
        ("(?P<a>x)(?P=a)", 10, "backreferences are not supported"),
        ("a(?=b)", 3, "look-around is not supported"),
        ("(?<!a)b", 2, "look-around is not supported"),
        ("a++", 3, "possessive repetition is not supported"),
        ("(?>a)", 2, "a group cannot start with '(?>'"),
        ("a(b", 3, "this '(' is never closed"),
        ("a)", 3, "this ')' closes no group"),
        ("a[b", 3, "this '[' is never closed"),
        ("+a", 2, "this '+' has nothing to repeat"),
        ("a**", 4, "this '*' has nothing to repeat"),
        ("[z-a]", 3, "'z-a' is not a range"),
        (r"[a-\d]", 3, r"'a-\d' is not a range"),
        ("a{3,2}", 3, "the counts in {3,2} are the wrong way round"),
        ("[[:alfa:]]", 3, "there is no class [:alfa:]"),
        ("[:digit:]", 2, "[:digit:] works only inside a class"),
        (r"\q", 2, r"unknown escape \q in the pattern"),
        (r"\x{110000}", 2, r"there is no character \x{110000}"),
        ("(a{999}){999}", 2, "the pattern repeats to more than 200,000 terms"),
        ("(" * 101 + ")" * 101, 102, "groups are nested more than 100 deep"),
    ],
)
def test_errors(pattern, column, message):
    with pytest.raises(CompileError) as caught:
        gsc.compile(f"/{pattern}/ line {{ }}")
    assert [(each.column, each.message) for each in caught.value.diagnostics] == [(column, message)]


@pytest.mark.parametrize(
    ("pattern", "unit"),
    [
        ("(a*)*b", "a"),
        ("(x+x+)+y", "x"),
        ("(a|aa)+b", "a"),
        ("(a|a){40}b", "a"),
        ("a*a*a*a*a*a*b", "a"),
        (r"^(\w+\s?)+b", "é"),
        (r"\b(é+)+b", "é"),
        (r"\s+b", " "),
        ("(a?){30}a{30}b", "a"),
    ],
)
def test_patterns_that_backtracking_would_never_finish(pattern, unit):
    """The required last letter is on the line, so that no quick look can rule a match out."""
    run = unit * 100_000
    last = pattern[-1]
    program = gsc.compile(f"/{pattern}/ line {{ print @match.end; }}")
    assert program.run(f"{run}{last}\n", quiet=True).stdout == "100000\n"
    alone = "100001\n" if pattern in ("(a*)*b", "a*a*a*a*a*a*b") else ""
    assert program.run(f"{run}!{last}\n", quiet=True).stdout == alone


@pytest.mark.parametrize("pattern", ["(a+)+[bc]", "a*a*a*a*a*[bc]", "a?" * 20 + "[bc]"])
def test_many_short_lines_that_backtracking_would_never_finish(pattern):
    text = ("a" * 200 + "\n") * 500 + "ab\n"
    assert gsc.run(f"/{pattern}/ line {{ print @line; }}", text, quiet=True).stdout == "ab\n"


def test_finding_every_match_of_a_long_line_stays_linear():
    counter = "set #n, 0; /a*b|a/ global { set #n, #n + 1; } end { print #n; }"
    assert gsc.run(counter, "a" * 300_000 + "\n", quiet=True).stdout == "300000\n"


@pytest.mark.parametrize(
    ("pattern", "length"),
    [
        ("ERROR|WARN", UNLIMITED),
        (r"bytes=(\d+)", UNLIMITED),
        (r"\d{4}-\d\d", UNLIMITED),
        (r"^(\S+) (\S+) ", UNLIMITED),
        ("a{70000}", UNLIMITED),
        (".{0,5000}x", UNLIMITED),
        (r"\d+\.\d+\.\d+\.\d+", 1024),
        (r'"(\\.|[^"\\])*"', 1024),
        ("(a+)+b", 0),
        ("a?" * 14 + "[bc]", 0),
    ],
)
def test_everyday_patterns_may_backtrack(pattern, length):
    assert Pattern(pattern).safe_length == length
