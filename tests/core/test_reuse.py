"""An analysis that takes over what was parsed before an edit is the same as a fresh one."""

import random
import re

import pytest

from scriptlangs.cli.scripts import make_driver
from scriptlangs.core.syntax import reuse
from scriptlangs.core.syntax.nodes import Node, walk
from scriptlangs.core.syntax.source import Source
from scriptlangs.languages import by_name
from tests.support import ROOT, fuzz_examples

PIECES = [
    *"\n ;,'\"{}()[]/%#$|<^.é", "(*", "*)", "%*", "*%", "//", "begin ", " end", "end.", "try ",
    " except ", " overload;", "{$R+}", "{$I-}", "{$mode delphi}", "{$ifdef x}", "{$endif}", "pwd=",
]  # fmt: skip


def analyse(language, text, filename, memory=None):
    source = Source(text, filename)
    source.memory = memory
    return make_driver(by_name(language), {}).analyse(source)


def plain(value):
    if isinstance(value, list | tuple):
        return [plain(each) for each in value]
    if isinstance(value, Node):
        return {"kind": type(value), **{name: plain(it) for name, it in vars(value).items()}}
    return vars(value) if type(value).__name__ == "Switches" else value


def findings(analysis):
    return (
        [(str(it), it.hint, it.spelling, it.replacement) for it in analysis.diagnostics],
        (analysis.remark, analysis.is_sound, analysis.is_incomplete, analysis.comments),
        [
            (it.name, it.kind, it.definition, it.uses, it.scope, it.bodies)
            for it in analysis.symbols
        ],
        plain(analysis.tree),
    )


def edited(text, chance):
    words = re.findall(r"\w+", text) or ["x"]
    lines = text.splitlines(keepends=True) or ["\n"]
    if chance.random() < 0.4:
        at = chance.randrange(len(lines))
        lines[at : at + chance.randrange(2)] = chance.choice([[], ["\n"], [chance.choice(lines)]])
        return "".join(lines)
    at = chance.choice([0, len(text), *(chance.randint(0, len(text)) for _ in range(20))])
    new = chance.choice(["", " ", chance.choice(words), chance.choice(PIECES)])
    return text[:at] + new + text[at + chance.choice([0, 0, 1, 5]) :]


@pytest.mark.parametrize("least_tokens", [1, 30])
@pytest.mark.parametrize("language", ["gsc", "stril", "pika", "pascal"])
def test_random_edits_of_the_corpus(language, least_tokens, monkeypatch):
    monkeypatch.setattr(reuse, "_LEAST_TOKENS", least_tokens)
    paths = sorted((ROOT / "corpora").rglob(f"*{by_name(language).extensions[0]}"))
    for seed in range(fuzz_examples(20)):
        chance = random.Random(f"{seed} {least_tokens}")
        path, memory = chance.choice(paths), {}
        versions = [text := Source(path.read_bytes()).text]
        for step in range(10):
            fresh = findings(analyse(language, text, str(path)))
            assert findings(analyse(language, text, str(path), memory)) == fresh, (seed, step, text)
            text = edited(chance.choice([text, *versions[:2]]), chance)
            versions.append(text)


@pytest.mark.parametrize(
    ("language", "head", "piece", "tail", "edit"),
    [
        ("gsc", "", "func #fN(#a) { return #a * N; }\n", "", "print (;\n"),
        ("gsc", "line {\n", "print N + 1;\n", "}\n", "print 1;\n"),
        ("pika", "", "fN = function { print($0 + N) };\n", "", "print(1 +);\n"),
        ("stril", "", "d|a<N,w|a\n", "", "d|\n"),
        ("pascal", "", "procedure pN; begin writeln(N) end;\n", "begin end.", "var a b;\n"),
        ("pascal", "uses math;\nbegin\n", "writeln(N + 1);\n", "end.", "writeln;\n"),
    ],
)
def test_most_nodes_are_taken_over_from_both_sides(language, head, piece, tail, edit):
    pieces, memory = [piece.replace("N", str(number)) for number in range(200)], {}
    before = set(walk(analyse(language, head + "".join(pieces) + tail, "x", memory).tree))
    pieces.insert(100, edit)
    text = head + "".join(pieces) + tail
    after = analyse(language, text, "x", memory)
    assert len(before.intersection(walk(after.tree))) > 0.85 * len(before)
    assert findings(after) == findings(analyse(language, text, "x"))


@pytest.mark.parametrize("unfinished", ["{ ", "procedure open;"])
def test_nodes_outlast_an_unfinished_edit(unfinished):
    text, memory = "procedure p; begin writeln(1 + 2) end;\n" * 200 + "begin end.", {}
    before = set(walk(analyse("pascal", f"program x;\n{text}", "x", memory).tree))
    analyse("pascal", f"program x;\n{unfinished}{text}", "x", memory)
    after = analyse("pascal", f"program x;\n\n{text}", "x", memory)
    assert len(before.intersection(walk(after.tree))) > 0.85 * len(before)
    assert findings(after) == findings(analyse("pascal", f"program x;\n\n{text}", "x"))
