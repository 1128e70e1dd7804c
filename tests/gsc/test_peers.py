"""Random jobs, done by gsc and by sed or awk."""

import os
import random
import subprocess

import pytest

from scriptlangs import gsc
from tests.support import fuzz_examples, need_program

# POSIX takes the longest match where Perl takes the first. For these the two are the same.
PATTERNS = [
    "a", "ab", "[0-9]+", "^a", "b$", "[ab]+c", "é+", "^$", " +$", "a.b", "(ab)+", "b{2,3}",
    "[^ a]+ ", "[[:alpha:]][[:digit:]]",
]  # fmt: skip


def random_text(pick):
    """Sometimes long enough for the shortcuts."""
    lines = [
        pick.choices("aabbc 12é", k=pick.randint(0, 12)) for _ in range(pick.choice([5, 2000]))
    ]
    return "".join("".join(line) + "\n" for line in lines)


def run_peer(words, text):
    command = [need_program(words[0]), *words[1:]]
    environment = {**os.environ, "LC_ALL": "C.UTF-8"}
    return subprocess.check_output(command, input=text.encode(), env=environment).decode()


@pytest.mark.parametrize("seed", range(fuzz_examples(25)))
def test_beside_sed(seed):
    pick = random.Random(seed)
    ours, theirs = [], []
    for pattern in pick.choices(PATTERNS, k=pick.randint(1, 4)):
        gsc_rule, sed_rule = pick.choice(
            [
                ('global { set @match, "<" + @match + ">"; }', "s//<&>/g"),
                ('global { set @match, ""; }', "s///g"),
                ("global { set @match, $upper(@match); }", r"s//\U&/g"),
                ('line { set @match, "b"; }', "s//b/"),
                ('line { set @line, ""; }', "d"),
                ('line { insert @line, 0, "> "; }', "s/^/> /"),
                ("line { print @line; }", "p"),
                ("line { print @line.line; }", "="),
            ]
        )
        ours.append(f"/{pattern}/ {gsc_rule}")
        theirs.append(f"/{pattern}/{sed_rule}")
    text, quiet = random_text(pick), pick.random() < 0.25
    expected = run_peer(["sed", "-nE" if quiet else "-E", ";".join(theirs)], text)
    assert gsc.run("\n".join(ours), text, quiet=quiet).stdout == expected, ours


@pytest.mark.parametrize("seed", range(fuzz_examples(10)))
def test_beside_awk(seed):
    pick = random.Random(seed)
    counted, located = pick.choices(PATTERNS, k=2)
    ours = f"""
        set #count, 0; set #sum, 0;
        /{located}/ line {{ print @line.line + ":" + (@match.start + 1) + ":" + @match.length; }}
        /[0-9]+/ line {{ set #sum, #sum * 3 / 4 - @match; }}
        /{counted}/ global {{ set #count, #count + 1; }}
        end {{ print #count + " " + #sum; }}"""
    theirs = f"""
        match($0, /{located}/) {{ print NR ":" RSTART ":" RLENGTH }}
        match($0, /[0-9]+/) {{ sum = int(sum * 3 / 4) - substr($0, RSTART, RLENGTH) }}
        {{ count += gsub(/{counted}/, "") }}
        END {{ printf "%d %d\\n", count, sum }}"""
    text = random_text(pick)
    assert gsc.run(ours, text, quiet=True).stdout == run_peer(["gawk", theirs], text)
