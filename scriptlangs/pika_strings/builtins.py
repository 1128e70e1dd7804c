"""The names that exist before a script starts. `library` has a module for each topic."""

import sys

from scriptlangs.pika_strings.text.strings import WHITE_SPACE
from scriptlangs.pika_strings.text.values import Value

# A native's name is in angle brackets. `@` marks a reference, and `>` a function.
_SIGNATURES = {
    "arrays": """append(@array, ...); compose(@array, ...); decompose(@array, @...); equal(@a, @b);
        copy(@from, offset, count, @to, index); inject(@from, offset, count, @to, index);
        fill(@array, offset, count, value); insert(@array, offset, ...); iterate(@array, >action);
        remove(@array, offset, [count]); sort(@array); rsort(@array);
        qsort(from, to, >compare, >swap)""",
    "containers": """<foreach>(@container, >action); clone(@from, @to); map(@container, ...);
        set(@container, ...); prune(@container); ascend(@element); undotify(key); redotify(key);
        resetQueue(@queue); queueSize(@queue); pushBack(@queue, value); pushFront(@queue, value);
        popBack(@queue); popFront(@queue)""",
    "control": """<evaluate>(code, [@frame]); <throw>(message); <try>(>code); <exists>(@variable);
        <invoke>([name], [>function], @arguments, [offset], [count]); <delete>(@variable);
        args(@...); vargs(@...); defaults([@variable], [value], ...); coalesce(...); swap(@a, @b);
        max(value, ...); min(value, ...); compare(a, b)""",
    "debug": """assert(claim, [description]); <trace>([>tracer], [level]); dump([@variable]);
        callstack([@frame], [prefix]); describeCall(@frame); limitLength(text, length);
        singleLine(text)""",
    "tracers": "traceCalls(); traceErrors()",
    "maths": """<abs>(x); <acos>(x); <asin>(x); <atan>(x); <atan2>(y, x); <ceil>(x); <cos>(x);
        <cosh>(x); <exp>(x); <floor>(x); <log>(x); <log10>(x); <pow>(x, y); <random>(limit);
        <sin>(x); <sinh>(x); <sqrt>(x); <tan>(x); <tanh>(x); cbrt(x); cube(x); factorial(n);
        log2(x); logb(base, x); nroot(n, x); round(x); sign(x); sqr(x); trunc(x, [decimals])""",
    "objects": """construct(@object, >constructor, ...); destruct(@object); this(); method();
        new(>constructor, ...); newLocal(>constructor, ...); <elevate>(...); gc();
        invokeMethod(@object, name, @arguments, [offset], [count])""",
    "reflection": """classify(value); toSource(value); sourceFor(@variable, [prefix]);
        <parse>(text, onlyALiteral)""",
    "system": """<print>(line); <input>(prompt); <load>(path); <save>(path, text); run(path, ...);
        include(path, ...); <system>(command); <getenv>(name); <time>()""",
    "texts": """bake(template, [escape], [return]); <char>(code); chop(string, count);
        <escape>(raw); <find>(string, chars); <length>(string); <lower>(string); <upper>(string);
        <mismatch>(first, second); <ordinal>(character); <precision>(value, digits);
        <radix>(value, radix, [minLength]); repeat(string, count); <reverse>(string);
        replace(source, what, with, [>find], [dropCount], [>replace]); rfind(string, chars);
        right(string, count); rsearch(string, substring); rspan(string, chars);
        <search>(string, substring); <span>(string, chars); unescape(escaped);
        tokenize(source, >processor, [delimiters]); trim(string, [leading], [trailing]);
        wildfind(source, pattern, from, to, @captures); wildmatch(source, pattern, @...)""",
}


class BuiltIn:
    __slots__ = ("name", "parameters", "topic", "value")

    def __init__(self, topic: str, signature: str) -> None:
        head, _, parameters = signature.strip(" \n)").partition("(")
        self.topic = topic
        self.name = head.strip("<>")
        self.parameters = parameters.split(", ") if parameters else []
        # What is no native has a value that classifies as a function.
        self.value = head if head[0] == "<" else f"{{ /* library */ <{head}> }}"

    def takes(self, count: int) -> bool:
        required = [n for n, each in enumerate(self.parameters, 1) if each[-1] not in "]."]
        return count >= max(required, default=0) and bool(not count or self.parameter(count - 1))

    def parameter(self, position: int) -> str:
        """Without its square brackets; empty if there is none."""
        if position < len(self.parameters):
            return self.parameters[position].strip("[]")
        return self.parameters[-1] if str(self).endswith("...)") else ""

    def __str__(self) -> str:
        return f"{self.name}({', '.join(self.parameters)})"


FUNCTIONS = {
    built_in.name: built_in
    for topic, signatures in _SIGNATURES.items()
    for built_in in [BuiltIn(topic, signature) for signature in signatures.split(";")]
}
GLOBALS: dict[str, Value] = {
    **{name: built_in.value for name, built_in in FUNCTIONS.items()},
    "assert": "{ }",  # assertions are off until debug.pika has run
    "exitCode": 0,
    "infinity": "+infinity",
    "VERSION": "0.97",
    "PLATFORM": "WINDOWS" if sys.platform == "win32" else "UNIX",
    "PI": 3.1415926535898,
    "E": 2.718281828459,
    "CR": "\r",
    "LF": "\n",
    "TAB": "\t",
    "WS": WHITE_SPACE,
    "NO_TRACE_LEVEL": 0,
    "ERROR_TRACE_LEVEL": 1,
    "CALL_TRACE_LEVEL": 2,
}
