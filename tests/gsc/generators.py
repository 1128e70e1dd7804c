"""Random patterns, scripts and inputs, over an alphabet small enough for things to match."""

_ATOMS = [
    *"aaabbc1 é,", ".", r"\d", r"\w", r"\s", r"\S", r"\W", r"\n", "[ab]", "[^a]", "[^,]", "[a-cé]",
    r"[\s,]", "李",
]  # fmt: skip
_ANCHORS = ["^", "$", r"\b", r"\B"]
_REPEATS = [
    "*",
    "+",
    "?",
    "*?",
    "+?",
    "??",
    "{2}",
    "{0,2}",
    "{0,3}?",
    "{1,3}",
    "{1,3}?",
    "{2,4}",
    "{2,}",
]
_ALPHABET = "aaaabbbc11  ,,AéÉ李٣%$\\\r"


def pattern(pick, depth=2):
    terms = []
    for _ in range(pick.choice([0, 1, 1, 1, 1, 2, 2, 2, 3, 4])):
        roll = pick.random()
        if roll < 0.12:
            terms.append(pick.choice(_ANCHORS))
            continue
        if roll < 0.35 and depth:
            branches = [pattern(pick, depth - 1) for _ in range(pick.choice([1, 1, 2, 3]))]
            term = pick.choice(["(", "(?:"]) + "|".join(branches) + ")"
        else:
            term = pick.choice(_ATOMS)
        terms.append(term + (pick.choice(_REPEATS) if pick.random() < 0.4 else ""))
    return "".join(terms)


def line(pick, longest=10):
    return "".join(pick.choices(_ALPHABET, k=pick.randint(0, longest))).rstrip("\r")


def text(pick):
    endings = pick.choice([["\n"], ["\n"], ["\n"], ["\r\n"], ["\n", "\r\n"]])
    lines = [line(pick) + pick.choice(endings) for _ in range(pick.randint(1, 8))]
    return "".join(lines) + (line(pick) if pick.random() < 0.2 else "")


_PLAIN_PARTS = ['"x"', '"a"', '"$1\\\\%d"', '"é"', "@match", "$group(0)", "$group(1)", "$fixed"]
_OTHER_PARTS = [
    '""', '"\\n"', "@line", "@line.line", "#count", "$upper(@match)", "@match.start", "@match.end",
    "@line.length", "@match.length", "$kept", "$tag(@match)", "$peek()", "$substr(@match, 0, 0)",
]  # fmt: skip


def _value(pick):
    parts = _PLAIN_PARTS if pick.random() < 0.6 else _PLAIN_PARTS + _OTHER_PARTS
    return " + ".join(pick.choices(parts, k=pick.randint(1, 3)))


def _statement(pick):
    value = _value(pick)
    target = pick.choice(["@match", "@line"])
    return pick.choice(
        [
            *[f"set @match, {value};"] * 5,
            'set @match, "";',
            'set @match, "\\n";',
            *['set @line, "";'] * 2,
            *["print @line;"] * 2,
            *["set #count, #count + 1;"] * 2,
            f"set @line, {value};",
            f"set @line, {value} + @line;",
            f'set @line, {value} + "\\n";',
            'set @line, @line.line + ": " + @line;',
            'print @line.line + "%" + @line;',
            f"insert {target}, 0, {value};",
            f"insert {target}, {target}.length, {value};",
            f"replace {target}, 1, {value};",
            f"delete {target}, 0, 1;",
            f"print {value};",
            f"prerr {value};",
            f"set $kept, {value};",
            "set #count, #count + @match;",
            f"set #n, {pick.choice(['@match', '$group(1)'])}; set #count, #n + #count;",
            f"if (#count > 1) {{ set {target}, {value}; }}",
        ]
    )


def script(pick, first_rule=""):
    rules = [first_rule]
    for _ in range(pick.choice([1, 1, 2, 2, 3, 4])):
        source = (
            pattern(pick, 1)
            if pick.random() < 0.7
            else pick.choice(["", "^", "a", "(b)", r"\d+", "b(1*)"])
        )
        body = " ".join(_statement(pick) for _ in range(pick.choice([1, 1, 1, 1, 2])))
        if "$group(1)" in body:
            source = f"({source})"
        rules.append(
            f"/{source}/{pick.choice('  i')} {pick.choice(['line', 'global'])} {{ {body} }}"
        )
    return "\n".join(
        [
            'set #count, 0; set $kept, "k"; set $fixed, "f";',
            'func $tag($text) { return "<" + $text + ">"; }',
            "func $peek() { return @match.length; }",
            *rules,
            "end { print #count + $kept; }",
        ]
    )
