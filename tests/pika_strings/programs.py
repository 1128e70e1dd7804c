"""Seeded random programs, each of which ends and prints all that it finds.

They keep clear of what docs/pikascript.md lists as differing from PikaCmd, apart from frame labels,
which `comparable` hides.
"""

import re
from random import Random

from scriptlangs.pika_strings import escape

# `t` prints a result or an error, and `show` a variable with its elements.
PRELUDE = r"""include('stdlib.pika');
t = function {
    args(@o.code); fresh();
    error = try(>result = o.code(1, 'b'));
    print(if (exists(@result)) '= ' # result else '! ' # error)
};
show = function {
    s = if (exists($0)) [$0] else '-'; foreach($0, >s #= ' ' # $1 # '=' # $2); print(s)
};
"""

NUMBERS = [
    "0",
    "1",
    "2",
    "3",
    "-1",
    "5",
    "7",
    "10",
    "0.5",
    "-2.25",
    "1e10",
    "0x1F",
    "255",
    "1e-7",
    "9999999999",
]
SMALL = ["0", "1", "2", "3", "-1", "4"]
TEXTS = [
    "''",
    "'a'",
    "'abc'",
    "'a b,c'",
    "'007'",
    "'1.0'",
    "'+3'",
    "'x.y'",
    '"a\\n"',
    "'true'",
    "void",
    "' 1'",
]
KEYS = ["0", "1", "2", "'k'", "'n'", "'k.j'", "''", "-1", "1.5"]
PREFIXES = [""] * 20 + ["::"] * 4 + ["^", "^", "$", "^$", "^^"]

# What each kind of expression can be. A letter in angle brackets stands for a part: a Number,
# a small Integer, a Text, a Boolean, Anything, a Statement, a Variable, a Container, a Key,
# a Reference or a Function. `n` and `s` are variables for a number and for a text.
FORMS = {
    "N": """<n> | <n> | (<N> + <N>) | (<N> - <I>) | (<N> * <N>) | (<N> / <N>) | (<N> % <I>) | -(<N>)
        | (<I> \\ <I>) | (<I> & <I>) | (<I> << 2) | (<n> += <N>) | (<n> = <N>) | <n>++ | --<n>
        | length(<T>) | find(<T>, <T>) | rsearch(<T>, <T>) | max(<N>, <N>) | round(<N>) | $n
        | (if (<B>) <N> else <N>) | { <S>; <N> } | <C>.n | prune(@<C>) | compare(<T>, <N>)
        | (><N>)() | function { <N> }(<A>) | evaluate('<n> + 1', <R>) | queueSize(@<C>)""",
    "T": """<s> | <s> | (<T> # <T>) | (<T> # <N>) | (<s> #= <T>) | (<s> = <T>) | (<T>){<I>}
        | (<T>){<I>:<I>} | (<T>){<I>:} | (<T>){:<I>} | upper(<T>) | reverse(<T>) | trim(<T>)
        | replace(<T>, 'a', <T>) | repeat(<T>, <I>) | chop(<T>, <I>) | escape(<T>) | classify(<A>)
        | bake('{<s>}-{<n>}') | (if (<B>) <T> else <T>) | { <S>; <T> } | toSource(<N>)""",
    "B": """true | false | (<N> < <N>) | (<A> == <A>) | (<T> === <T>) | (<T> >= <N>) | !<B>
        | (<B> && <B>) | (<B> OR <B>) | exists(@<V>) | exists(<R>) | delete(@<V>) | (<N> != <T>)
        | (try(><S>) === '') | wildmatch(<T>, '{?}*', @<s>) | (@<V> === <R>)""",
    "R": "@<V> | @<V> | @<C> | @$ | @^$ | @:: | r | @[<R>] | @[@<C>][<K>] | ascend(@<C>.k)",
    "F": """><A> | >{ <S>; <A> } | function { <S>; <A> } | <f> | <f> | >$0 | >$n | >$callee
        | function { args(@x, @u); <A> } | function { vargs(@x, , @u); <A> } | ('{ ' # <I> # ' }')
        | function { defaults(@$0, <N>, @y, <N>); <S> } | function { ><A> }() | >this()""",
    "A": """<N> | <T> | <B> | <V> | <V> | [<R>] | <R> | (<F>)(<A>) | <f>(<A>, <A>) | <f>(, <A>)
        | <f>(<N>, <T>) | try(<F>) | (if (<B>) <A>) | { <S>; <S> } | { <A>; if (<B>) <A> } | { }
        | invoke('<f>', , @<C>) | invoke('o.x', <F>, @<C>, <I>) | invoke(, <F>, @$) | $0 | $1
        | evaluate('<V>', <R>) | evaluate('<V> = 4') | evaluate('<n>++; <s>', @^) | (<S>)
        | coalesce(@<V>, <A>) | popFront(@<C>) | popBack(@<C>) | $callee | ^$callee | method()
        | invokeMethod(@::o, 'e', @<C>, 0) | [construct(@<C>, >[this()].k = $0, <N>)].k | (<L>)""",
    "S": """<n> = <N> | <s> = <T> | <C>[<K>] = <N> | <C>.k #= <T> | <C>[<K>]++ | <A>
        | [@<V>] = <N> | [r] = <N> | { <L> }
        | r = @<V> | print(<A>) | print(<A>) | { if (<B>) <S> else <S> } | { if (<B>) <S> }
        | { if (<B>) throw(<T> # '!') } | print(try(>{ <S>; <S> })) | delete(@<V>) | <f>(<N>, <T>)
        | foreach(@<C>, >{ print($1 # $2); <S> }) | iterate(@<C>, >{ print($0 # $1); <S> })
        | append(@<C>, <N>, <T>) | compose(@<C>, <N>, <N>) | swap(@<n>, @<n>) | clone(@<C>, @<C>)
        | map(@<C>, <K>, <T>) | pushFront(@<C>, <N>) | resetQueue(@<C>) | { <S>; <S> }
        | tokenize(<T>, >{ print($0); <S> }, ' ,') | show(@<C>)""",
    "L": """for ($i# = 0; $i# < <I>; ++$i#) <S> | for ($i# = 3; $i# > 0; --$i#) { <S>; <n> }
        | for ($i# = 0; { <S>; ++$i# < 3 }; ) | for ($i# = 0; $i# < 40; ++$i#) <n> += $i# % <N>""",
    "V": "<n> | <s> | <C>[<K>] | <C>.k | <C>.k.j",
}
_FORMS = {
    kind: [form.strip().replace(" OR ", " || ") for form in forms.split("|")]
    for kind, forms in FORMS.items()
}
_LEAVES = {
    "N": [*NUMBERS, "<n>", "<n>"],
    "T": [*TEXTS, "<s>", "<s>"],
    "B": ["true", "false"],
    "R": ["@x", "@::y", "@a"],
    "F": [">$0", ">x"],
    "A": ["<N>", "<T>"],
    "S": ["<n> = <N>", "<s> = <T>"],
    "L": ["<S>"],
    "V": ["<n>", "<s>"],
}


class _Writer:
    def __init__(self, seed):
        self.random = Random(seed)
        self.functions = []  # those written so far, so that none calls itself

    def part(self, kind, depth):
        choose = self.random.choice
        if kind in "nsC":
            return choose(PREFIXES) + choose({"n": "xy", "s": "uv", "C": "ab"}[kind])
        if kind in "IKf":
            return choose({"I": SMALL, "K": KEYS, "f": self.functions or ["max"]}[kind])
        form = choose((_FORMS if depth > 0 else _LEAVES)[kind]).replace("$i#", f"$i{depth}")
        if "'<V>" in form:  # inside quotes there can be no others
            form = form.replace("'<V>", "'<n>")
        return re.sub(r"<(\w)>", lambda hole: self.part(hole[1], self._deeper(depth)), form)

    def _deeper(self, depth):
        return depth - self.random.choice((1, 1, 2))

    def start(self, prefixes):
        """Gives the variables their first values."""
        return " ".join(
            f"{p}x = {self.random.choice(SMALL)}; {p}y = 2; {p}u = 'ab'; {p}v = 'c d';"
            f" compose(@{p}a, 3, 1); resetQueue(@{p}b); pushBack(@{p}b, 4); {p}a.m = 0;"
            f" {p}a.k = {p}b.k = 'k'; {p}a.k.j = {p}b.k.j = 6;"
            for p in prefixes
        )


def program(seed, trials=12):
    """Functions that call each other, and then trials of them, one a line."""
    writer = _Writer(seed)
    lines = [
        f"fresh = function {{ {writer.start(['^', '^$'])} ^r = @^x }};",
        "o.e = >$callee # $n;",
    ]
    for name in ("o.m", "f", "o.g", "h"):
        body = "; ".join(writer.part(kind, 3) for kind in "SSA")
        opening = writer.random.choice(["function { fresh();"] * 3 + ["function {", ">{"])
        writer.functions.append(name)
        lines.append(f"{name} = {opening} {body} }};")
    for _ in range(trials):
        body = "; ".join(writer.part(kind, 3) for kind in "SA")
        opening = writer.random.choice(["function { fresh();", ">{ fresh();"])
        lines.append(f"fresh(); t({opening} {body} }}); show(@a); show(@b); show(@x); show(@u);")
    return PRELUDE + "\n".join(lines) + "\n"


def traced(script, level):
    """The script under a tracer that prints the steps in all but short code and the library's."""
    return (
        f"include('stdlib.pika'); script = {escape(script)};"
        " trace(function { if (length($0) > 25 && search(script, $0) < length(script))"
        f" print($1 # ' ' # $2 # ' ' # $3 # ' ' # $4 # ' ' # $5) }}, {level}); {script}"
    )


def comparable(output):
    """The output without its frame labels."""
    return re.sub(r":[0-9A-Za-z]{1,4}:", ":label:", output)
