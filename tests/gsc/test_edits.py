"""Edits of @line and @match, against a model that moves every match after every edit."""

import random
import re

import pytest

from scriptlangs import gsc
from tests.support import fuzz_examples


class Model:
    def __init__(self, line, pattern):
        self.line = line
        self.later = [list(m.span()) for m in re.finditer(pattern, line) if m.start() < len(line)]
        self.printed = []

    def splice(self, start, end, text):
        """`self.span` is None once an edit has touched the current match."""
        if start == end and not text:
            return
        self.line = self.line[:start] + text + self.line[end:]
        growth = len(text) - (end - start)

        def moved(span):
            if span and start < span[1] and span[0] < end:
                return None
            return span and ([span[0] + growth, span[1] + growth] if end <= span[0] else span)

        self.span = moved(self.span)
        self.later = [span for span in map(moved, self.later) if span]

    def set_match(self, text):
        if self.span:
            start, end = self.span
            self.line = self.line[:start] + text + self.line[end:]
            growth = len(text) - (end - start)
            self.later = [[low + growth, high + growth] for low, high in self.later]
            self.span = [start, start + len(text)]
        self.match = text

    def run(self, actions):
        while self.later:
            self.span = self.later.pop(0)
            self.match = self.line[self.span[0] : self.span[1]]
            for action in actions:
                self.start = self.span[0] if self.span else self.start
                action(self)
        return "".join(self.printed) + self.line


def random_statement(pick):
    """A statement, guarded so that it stays clear of the newline, and what it does to the model."""
    step, text = pick.randint(-2, 3), pick.choice(["x", "ab", "a", "xyz"])
    place, where = pick.choice(
        [
            (f"@match.start + {step}", lambda m: m.start + step),
            (f"{abs(step)}", lambda m: abs(step)),
            (f"@line.end - {abs(step)}", lambda m: len(m.line) - 1 - abs(step)),
        ]
    )
    verb, argument, removed, added = pick.choice(
        [
            ("insert", f'"{text}"', 0, text),
            ("delete", len(text), len(text), ""),
            ("replace", f'"{text}"', len(text), text),
            ("setchar", "'-'", 1, "-"),
        ]
    )

    def edit(m):
        if 0 <= where(m) < len(m.line) - removed:
            m.splice(where(m), where(m) + removed, added)

    def peek(m):
        if 0 <= where(m) < len(m.line):
            m.printed.append(f"{m.line[where(m)]}|{m.start}|{m.match}|{len(m.line)}\n")

    guard = f"if (0 <= {place} && {place} < @line.length - %d) {{ %s }}"
    shown = '"|" + @match.start + "|" + @match + "|" + @line.length'
    return pick.choice(
        [
            *[(guard % (removed, f"{verb} @line, {place}, {argument};"), edit)] * 3,
            (guard % (0, f"print $substr(@line, {place}, {place}) + {shown};"), peek),
            (f'set @match, "{text}";', lambda m: m.set_match(text)),
            ('set @match, "";', lambda m: m.set_match("")),
            ('insert @match, 0, "<";', lambda m: m.set_match("<" + m.match)),
        ]
    )


@pytest.mark.parametrize("seed", range(fuzz_examples(4)))
def test_random_edits(seed):
    pick = random.Random(seed)
    for _ in range(150):
        pattern, kind = (
            pick.choice(["a", "a+", "ab?", "a*"]),
            pick.choice(["global"] * 3 + ["line"]),
        )
        sources, actions = zip(
            *(random_statement(pick) for _ in range(pick.randint(1, 3))), strict=True
        )
        source = f"/{pattern}/ {kind} {{ {' '.join(sources)} }}"
        program = gsc.compile(source)
        for _ in range(5):
            line = "".join(pick.choices("aabc", k=pick.randint(0, 9))) + "\n"
            model = Model(line, pattern)
            model.later = model.later[: 1 if kind == "line" else None]
            assert program.run(line).stdout == model.run(actions), (source, line)


@pytest.mark.parametrize(
    "body",
    [
        'set @match, "b";',
        "setchar @line, @match.start, 'b';",
        "delete @line, @match.start, 1; insert @line, @match.start, 'b';",
        'if ($substr(@line, @match.end + 1, @match.end + 1) == " ") { set @match, "b"; }',
    ],
)
def test_a_long_line_with_many_matches(body):
    line = ("a" + " " * 49) * 60_000 + "\n"
    assert gsc.run(f"/a/ global {{ {body} }}", line).stdout == line.replace("a", "b")
