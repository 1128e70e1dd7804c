"""Random scripts that use the whole language, with options and an input for each."""

import re

from tests.gsc import generators

_TEXTS = [
    '""', '"a"', '"b c"', '","', '"é"', '"李x"', '"\\n"', '"12"', '" -0.50 "', '"1e3"', '"q\\"r"',
    '"ΑΣ ß"', '"\\t"', '"a-c"', '"\\r"',
]  # fmt: skip
_NUMBERS = [
    "0", "1", "2", "3", "-1", "7", "1000", "0.5", "-2.50", "0.001", "4611686018427387903",
    "-4611686018427387904", "99999999999999999999.99", "3037000500", "1e20", "1e-20",
]  # fmt: skip
_TEMPLATES = [
    "%d", "%5d|", "%-5d|", "%05d", "%+.3d", "%,d", "%,012.2f", "%.0f", "% f", "%x", "%#X", "%#o",
    "%c", "%8.2s|", "%-4s|", "%%%s",
]  # fmt: skip
_CELLS = [
    "a", "b", "ab", "1", "2", "10", "-3.5", "0.25", "é", "李", "", "", " ", "A", '"', '"x,y"',
    '"p""q"', '"l\nm"', '"l\r\nm"', "\udce9", "1e2", "9" * 19, "x" * 70, "é" * 300, "\t", "\r",
]  # fmt: skip
_OPTIONS = [
    {}, {}, {}, {"csv": True}, {"csv": True, "header": True}, {"csv": True, "separator": "é"},
    {"separator": ","}, {"separator": ", "}, {"separator": "/[ ,]+/"}, {"separator": ""},
    {"record": "paragraph"}, {"record": "file"}, {"line_ends": "crlf"}, {"line_ends": "lf"},
    {"skip": 1, "header": True},
]  # fmt: skip
# It ends a script that would create lines, or double a text, for ever.
_BRAKE = """add #rounds, 1;
    if (#rounds > 60 || #length(@line + $g + $join($t, "")) > 1500) { exit }"""
_LOOP_BRAKE = 'if (#length($l + $g + $join($t, "")) > 999 || #size($t) + #size(#n) > 30) { break }'
_KEEPS_STATE = r"(set|add|replace|delete) [$#][gtnc]|#split|for \("


def options(pick):
    return {**pick.choice(_OPTIONS), "quiet": pick.random() < 0.3}


def data(pick):
    endings = pick.choice([["\n"], ["\n"], ["\n"], ["\r\n"], ["\n", "\r\n"], ["\r"]])
    cells = pick.choice([_CELLS, _CELLS[:8], _CELLS[:14], _CELLS[3:8]])
    joints = pick.choice([[","], [" "], [",", " ", ", ", "  "]])
    lines = [
        "".join(pick.choice(joints) + pick.choice(cells) for _ in range(pick.randint(0, 5)))[1:]
        + pick.choice(endings)
        for _ in range(pick.randint(0, 9))
    ]
    return "".join(lines) + (pick.choice(cells) if pick.random() < 0.3 else "")


class _Writer:
    """`has_line` allows locations, and `calls` the script's functions."""

    def __init__(self, pick, has_line, calls=True):
        self.pick, self.has_line, self.calls = pick, has_line, calls

    def _one(self, depth, simple, others, of_the_line):
        """In a form, T stands for a text, N a number, I an index, C a condition and P a pattern."""
        forms = simple + of_the_line * self.has_line if depth < 2 else []
        if depth > 0:
            forms = forms + others + of_the_line * self.has_line
        forms = [each for each in forms if self.calls or "_f(" not in each]
        fillers = {"T": self.text, "N": self.number, "I": self.index, "C": self.condition}
        fillers["P"] = lambda _: f"/{generators.pattern(self.pick, 1) or 'a'}/"
        fillers["S"] = self.statements
        first, *pieces = self.pick.choice(forms).split("?")
        return first + "".join(fillers[each[0]](max(depth - 1, 0)) + each[1:] for each in pieces)

    def text(self, depth):
        return self._one(
            depth,
            [*self.pick.sample(_TEXTS, 5), "$g", "$g", "$l", '$t["1"]'],
            [
                "(?T + ?T)", "(?T + ?N)", "$upper(?T)", "$lower(?T)", "$trim(?T)", "$reverse(?T)",
                "$repeat(?T, ?I)", '$substr(?T + "abc", ?I, 2)', "$replace(?T, ?T, ?T)",
                "$replace(?T, ?P, ?T)", "$replace(?T, ?P, ?T, 2)", '$join(#n, "+")',
                '$replace(?T, /(a)|(.)/, "\\\\2-")',
                '$translate(?T, "a-cé,", ?T)', "$t[?T]", "$t[?I]", "$join($t, ?T)",
                "$csv(?T, ?T)", "$csv(?T)", "$text_f(?T, ?N)",
                f'$format("{self.pick.choice(_TEMPLATES)}", ?N)', '$format("%*s" + $e, ?I, ?T)',
                f'$format("{self.pick.choice(_TEMPLATES)}" + $e, ?N)',
            ],
            [
                "@line", "@line.text", "@match", "@field[1]", "@field[2]", "@field[-1]",
                "$group(0)", "@field[4]", "$fields(2, -1)", "$substr(@line, 0, 0)",
            ],
        )  # fmt: skip

    def index(self, depth):
        return self.pick.choice(["0", "0", "1", "1", "2", "3", "#mod(#count, 3)"])

    def number(self, depth):
        return self._one(
            depth,
            [*self.pick.sample(_NUMBERS, 5), "#g", "#g", "#l", "#count"],
            [
                "(?N + ?N)", "(?N - ?N)", "(?N * ?N)", "(?N / (#abs(?N) + 1))", "(?N / 0.3)",
                "#mod(?N, #abs(?N) + 1)", "#divide(?N, 7, ?I)", "#round(?N, ?I - 1)",
                "#max(?N, ?N)", "#length(?T)", "#find(?T, ?T)", "#find(?T, ?P)", "#n[?T]",
                "#min(?N, ?N)", "(?C)",
                "#size($t)", "#split(?T, ?T, $t)", "#split(?T, ?P, $t)", "#number_f(?N, ?T)",
            ],
            [
                "@line.line", "@line.length", "@line.fields", "@match.start", "@match.end",
                "@field[2].start", "@field[3].end",
            ],
        )  # fmt: skip

    def condition(self, depth):
        sign = self.pick.choice(["<", "<=", "==", "!=", ">", ">="])
        return self._one(
            max(depth, 1),
            [f"?N {sign} ?N", f"?T {sign} ?T", f"?T {sign} ?N", "?T ~ ?P", "?T in #n", "?T in $t"],
            ["(?C) && (?C)", "(?C) || (?C)", "!(?C)"] if depth else [],
            ["?P", "@line.last", f"@field[1] {sign} @field[2]", '@field[2] == "ab"', "/ab/"],
        )

    def statements(self, depth):
        return " ".join(self._statement(depth) + ";" for _ in range(self.pick.randint(1, 3)))

    def _statement(self, depth):
        order = self.pick.choice(["", "by key", "by value", "descending", "by value descending"])
        if depth and self.pick.random() < 0.25:
            return self.pick.choice(
                [
                    "if ({c}) {{ {s} }}",
                    "if ({c}) {{ {s} }} else {{ print 0 }}",
                    "for ($l in $t {o}) {{ print $l; {b} {s} }}",
                    "for ($l in #n {o}) {{ print $l; {b} if ({c}) {{ continue }} {s} }}",
                    "while (#mod(#count, 4) < 2) {{ add #count, 1; {s} if ({c}) {{ break }} }}",
                ]
            ).format(c=self.condition(1), s=self.statements(depth - 1), o=order, b=_LOOP_BRAKE)
        rare = ["exit", "exit 3", "add #g, ?T", "add #n[?T], ?T", "print ?N / ?N"]
        is_rare = self.pick.random() < 0.15
        return self._one(
            self.pick.randint(1, 3),
            [],
            [
                "print ?T", "print ?N", "print ?T + ?T", "prerr ?T", 'print ?T to "/dev/stdout"',
                "set $g, ?T", "set $l, ?T", "set #g, ?N", "set #l, ?N", "add #g, ?N", "add $g, ?T",
                "set $g, ?T + $g", "insert $l, 0, ?T", "set $t[?T], ?T", "add $t[?T], ?T",
                "add #n[?T], ?N", "set #n[?N], ?N", "unset #n[?T]", "unset $t[?I]", "unset #n",
                'add $g, "abé"; replace $g, ?I, ?T', 'add $g, "xyzé"; delete $g, ?I, 1',
                *rare * is_rare,
            ],
            [
                "set @match, ?T", "set @match, ?T", "set @line.text, ?T", "set @field[2], ?T",
                "set @field[1], ?T", "set @field[5], ?T", "insert @line, 0, ?T", "after ?T",
                "insert @line, @line.length, ?T", "print @line + @match",
                *[
                    "next", "next file", "set @line, ?T", 'set @line, ""', "delete @line, ?I, 1",
                    "replace @line, ?I, ?T", 'setchar @match, 0, "é"', "set @field[-2], ?T",
                ] * is_rare,
            ],
        )  # fmt: skip


def script(pick):
    inside, outside = _Writer(pick, True), _Writer(pick, False, pick.random() < 0.5)
    function = _Writer(pick, not outside.calls, False)
    rules = []
    for _ in range(pick.choice([1, 1, 2, 3])):
        pattern = generators.pattern(pick, 1)
        head = pick.choice(
            [
                "line", f"/{pattern}/ line", f"/{pattern}/ global", "/[a1é]/ global", "/ab/ line",
                f"({inside.condition(1)}) line", "/a/ to /1/ line",
            ]
        )  # fmt: skip
        rules.append(f"{head} {{ {_BRAKE} {inside.statements(2)} }}")
    return "\n".join(
        [
            'set $g, "g"; set #g, 5; set #count, 0; set #rounds, 0; set $e, "";',
            'set $t["k"], "v"; set #n["a"], 1;',
            f"func $text_f($l, #l) {{ {function.statements(1)} return {function.text(2)} }}",
            f"func #number_f(#l, $l) {{ {function.statements(1)} return {function.number(2)} }}",
            *rules,
            f'end {{ {outside.statements(1)} print $g + #g + $join($t, "|") + $join(#n, "|") }}',
        ]
    )


class _ForgetfulWriter(_Writer):
    def _statement(self, depth):
        while re.search(_KEEPS_STATE, text := super()._statement(depth)):
            pass
        return text


def shareable_script(pick):
    """Its blocks carry nothing from line to line but totals."""
    writer, rules = _ForgetfulWriter(pick, True, False), []
    for _ in range(pick.choice([1, 1, 2])):
        pattern = generators.pattern(pick, 1)
        head = pick.choice(["line", f"/{pattern}/ line", "/[a1é]/ global", "@line.last line"])
        total = pick.choice(["", "add #s, {n};", "add #k[{t}], {n};"])
        total = total.format(n=writer.number(1), t=writer.text(1))
        brake = "if (@line.length > 900) { exit }"
        rules.append(f"{head} {{ {brake} {total} {writer.statements(1)} }}")
    return "\n".join(
        [
            'set $g, "g"; set #g, 5; set #count, 0; set $e, ""; set #s, 0;',
            'set #k["z"], 1; set $t["k"], "v"; set #n["a"], 1;',
            *rules,
            "end file { print @line.line } end { print #s; for ($l in #k) { print $l + #k[$l] } }",
        ]
    )
