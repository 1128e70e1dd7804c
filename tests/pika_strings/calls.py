"""Random calls of the library's functions: mostly usual ones, and some odd or wrong."""

from scriptlangs.pika_strings.text.literals import escape

# The variables that each call finds, and that are listed after it.
SETTING = r"""
compose(@a, 3, 'b', 1.5, '3', -2, 'B', 3, void, '3.0'); compose(@b, 3, 'b', 1.5); a = 'own';
b.x.y = 1; b['%'] = ">::1"; q.m = -1; q.n = 2; q[-1] = 'f'; q[0] = 0; q[1] = 'e';
gap.n = 3; gap[0] = 1; gap[2] = 2; odd.n = 'x'; odd.m = 1.5; spelt.n = '+2'; spelt.m = '0';
spelt[0] = 'z'; spelt[1] = 'y'; none.n = 0; less.n = -1; x = 7; ['if'] = 1; log = '';
noted = >{ log #= coalesce(@$callee, '-') # $n # coalesce(@$0, '-') # coalesce(@$1, '-'); 2 };
o.destruct = noted; o.f = noted; o.who = function { this() # method() }; ::named = noted;
up = noted; up.f = <elevate>; lost.f = <elevate>; looped = <elevate>;
"""
_ARRAYS = "@a @a @a @b @b @q @gap @odd @spelt @none @less @fresh @$ @^$ @a.0 @b.x @o 'a' @['if']"
_WRONG = ["", "void", "'x'", "1.5", "-1", "'007'", "'1e1'", "'+1'", "':99999:a'", "'^^^^a'", "true"]
_FUNCTIONS = [
    "noted", "noted", "o.f", ">$n", ">throw('no')", "<upper>", "function { ^$n # ^$0 }", ">true",
    ">false", "function { [this()].made = $n }", "<find>", "'nothing'", "invoke", ">missing",
]  # fmt: skip
_VALUES = [
    "0", "12", "-3.25", "'1e400'", "'0x1F'", "'-0xg'", "'infinity'", "'-infinity'", "'01'", "void",
    "true", "'{ 1 }'", "'{'", "'<a>'", "'>:1:x'", "'>x'", "'::'", "'::a.b'", "'::a..b'", "':1'",
    "@x", "@fresh", "'plain'", '"it\'s"', r'"\x07\xe9\u20ac\U0001f600\\\"\x7f"', "noted",
]  # fmt: skip
_CODE = [
    "x", "a[1]", " x + 1 ", "'}'", "1;2", "x++", "", "missing", "{ 1; x }", "0x1f", "1.5e3", "-2",
    "+infinity", '"\\x41\\n"', '"\\q"', "'a''b'", "'open", "x // c", "/* c */ x", "1 +", ">x",
    "true", "function { $0 }", "bake('{x}')", "if (x > 1) 'p' else 'q'", "1.", "12ab", "$0",
    '"\\u20ac"',
]  # fmt: skip
_PATTERN_PARTS = [*"ab**??~{{}}]^-", "{*}", "{?}", "[a-b]", "[^a]", "[]", "[^]", "[]]", "[^]]",
    "[a]^]", "[^]^]", "[b-a]", "[a-]", "[", "[^a]*", "[ab]?*", "[a]~~"]  # fmt: skip

# For each function, the kinds of its arguments; `_argument` has the letters.
KINDS = {
    "append compose map set": "A AV AVV AVVV AVVVV",
    "decompose": "AR ARRR",
    "copy inject": "AiiAi",
    "fill": "AiiV",
    "insert": "Ai AiVV",
    "remove": "Ai Aii",
    "equal clone swap": "AA",
    "sort rsort prune resetQueue queueSize popBack popFront destruct exists delete": "A",
    "pushBack pushFront": "AV",
    "sourceFor": "A AT",
    "iterate foreach": "AF",
    "construct": "AF AFVV",
    "new newLocal": "F FVV",
    "invoke": "NFA N_A _FAi NFAii",
    "invokeMethod": "OMA OMAii",
    "o.who up.f lost.f this method": "_ V VV",
    "qsort": "ijQS",
    "assert": "V F FT",
    "try": "F",
    "coalesce max min compare": "V VV VVV",
    "args vargs": "R RR R_R",
    "defaults": "RV RVRV",
    "classify toSource escape length print ordinal lower upper reverse ascend": "V T",
    "undotify redotify": "K",
    "unescape evaluate": "C",
    "parse": "CB",
    "bake": "E E D<>",
    "find span rfind rspan search rsearch mismatch": "Tt",
    "trim": "T Ttt",
    "tokenize": "TF TFt",
    "chop right repeat": "Ti",
    "char": "i X",
    "replace": "Ttt Ttt Tttf Tttfi TttfiF Ttt__F",
    "wildmatch": "WP WP WPR WPRR",
    "wildfind": "WPijA",
    "radix": "Ij Iji",
    "precision trunc": "Xj Xi X",
    "abs floor ceil round sqrt sqr cube sign exp log log2 log10 cbrt": "X",
    "sin cos tan asin acos atan sinh cosh tanh": "X",
    "pow atan2 logb nroot": "XX Xi iX",
    "factorial": "j i",
    "gc": "_",
}
SHAPES = {name: shapes.split() for names, shapes in KINDS.items() for name in names.split()}


def _text(random, parts, most):
    return escape("".join(random.choices(parts, k=random.randint(0, most))))


def _template(random, opening, closing):
    parts = [opening + each + closing for each in _CODE] + [opening + "x" + closing, "t "] * 20
    return _text(random, [*parts, opening, closing], 4)


def _argument(random, kind):
    choices = {
        "A": _ARRAYS.split(),
        "B": ["true", "false"],
        "F": _FUNCTIONS,
        "f": ["<search>", "<find>", "<span>", "", "noted", "rfind", ">length($0) - 2", ">'x'"],
        "I": ["0", "255", "-1", "'99999999999999999999'", "123456789012"],
        "M": ["'f'", "'who'", "'none'"],
        "N": ["'named'", "'::named'", "'noted'", "'^noted'", "'o.f'", "'max'"],
        "O": ["@o", "@up", "'o'"],
        "Q": [">{ log #= $callee # $0 # $1; compare(a[$0], a[$1]) }", ">($0 * 7 + $1) % 3 - 1"],
        "R": ["@x", "@y", "@a.1", "@$0", "'z'"],
        "S": [">{ log #= $callee # $0 # $1; swap(@a[$0], @a[$1]) }", "noted"],
        "V": _VALUES,
        "X": ["0", "1", "-1", "0.5", "4.35", "1e-7", "1e12", "+infinity", "800", "-0.00012"]
        + [f"{random.uniform(-1, 1) * 10 ** random.randint(-3, 6):.12g}"] * 12,
        "_": [""],
        "<": ["'<%'"],
        ">": ["'%>'"],
    }
    texts = {
        "C": lambda: _text(random, [*_CODE, " ", ";", ")"], 2),
        "D": lambda: _template(random, "<%", "%>"),
        "E": lambda: _template(random, "{", "}"),
        "K": lambda: _text(random, ["a", ".", "%", "%25", "%2e", "%41"], 4),
        "P": lambda: _text(random, _PATTERN_PARTS, 5),
        "T": lambda: _text(random, "aaab. \n\xe9\u0161\u0261", 24),
        "t": lambda: _text(random, "aab \u0161", 3),
        "W": lambda: _text(random, "aaabb]^-", 4),
        "i": lambda: str(random.choice([-1, 0, 0, 1, 1, 2, 3, 9])),
        "j": lambda: str(random.randint(0, 17)),
    }
    return texts[kind]() if kind in texts else random.choice(choices[kind])


def random_call(random, name):
    arguments = [_argument(random, kind) for kind in random.choice(SHAPES[name])]
    if random.random() < 0.15:
        arguments[random.randrange(len(arguments))] = random.choice(_WRONG)
    if random.random() < 0.05:
        arguments = arguments[:-1] if random.random() < 0.5 else [*arguments, "1"]
    return f"{name}({', '.join(arguments)})"
