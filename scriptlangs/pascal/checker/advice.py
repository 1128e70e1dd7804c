"""Hints for the checker's errors. This is imported only once something is amiss."""

import re
from difflib import get_close_matches

from scriptlangs.core.syntax.diagnostics import did_you_mean, fix
from scriptlangs.core.syntax.report import Report
from scriptlangs.pascal.checker.scopes import Scopes
from scriptlangs.pascal.checker.values import is_assignable
from scriptlangs.pascal.dialect import ISO_HINT, Dialect
from scriptlangs.pascal.model import builtins, tree, types, units
from scriptlangs.pascal.model.builtins import Builtin
from scriptlangs.pascal.model.symbols import Routine, Symbol
from scriptlangs.pascal.model.turbo import EXCEPTIONS
from scriptlangs.pascal.model.types import UNKNOWN, Type
from scriptlangs.pascal.syntax.other_dialects import hint_for_name, lacks, not_built

_VARIABLES = ("variable", "parameter", "field")
_SHAPES: dict[str, tuple[type[Type], ...]] = {
    "array": (types.Array, types.String, types.List),
    "record": (types.Record, types.Object),
    "pointer": (types.Pointer, types.File, types.List, types.Object),
}
_NOT_BUILT = {
    **dict.fromkeys(("class", "object", "tobject", "tstringlist", "tlist"), "classes or objects"),
    **dict.fromkeys(("pchar", "pansichar", "widechar"), "pchar or widechar; use string and char"),
    "variant": "variants",
}
_WORDS = {
    "range": "count, as in for i := 0 to 4 do",
    "return": "a function gives its result by assigning to its own name; 'exit' leaves a routine",
    "default": "the last arm of a case starts with 'otherwise', and has no ':'",
    **dict.fromkeys(
        ("endif", "endwhile", "endfor", "fi", "done"), "only a 'begin' needs closing, with 'end'"
    ),
}
# The names that other languages have for what is built in.
_ELSEWHERE = {
    "procedure": {
        **dict.fromkeys(("print", "println", "printf", "puts", "echo", "writeline"), "writeln"),
        **dict.fromkeys(("scanf", "readline", "gets"), "readln"),
        **dict.fromkeys(("malloc",), "new"),
        **dict.fromkeys(("free",), "dispose"),
    },
    "function": {"len": "length", "strlen": "length", "substr": "copy", "rand": "random"},
    "type": {
        **dict.fromkeys(("int", "long", "number"), "integer"),
        "float": "real",
        "bool": "boolean",
        "str": "string",
        "character": "char",
    },
}


def on_unknown_name(name: str, wanted: Type | str, scopes: Scopes, dialect: Dialect) -> str | None:
    key = dialect.fold(name)
    if dialect.iso and key in ("input", "output"):
        return f"name it in the heading, as in: program example({key});"
    if dialect.iso and (key in builtins.SYMBOLS or key in builtins.VARIABLES):
        return f"it is not standard Pascal; {ISO_HINT}"
    if any(key in scope.routine_names for scope in scopes):
        return "it is declared further down; move it up, or announce it with 'forward'"
    if key in _WORDS:
        return _WORDS[key]
    if dialect.turbo and (hint := _where_to_find(key, scopes)):
        return hint
    visible = scopes.visible()
    if isinstance(wanted, str) and (ours := _ELSEWHERE.get(wanted, {}).get(key, "")) in visible:
        return fix(f"Pascal calls it '{ours}'", ours)
    fitting = [each.name for each in visible.values() if _would_do(each, wanted)]
    fitting += ["begin", "end"] if wanted == "procedure" else []
    if hint := (not dialect.turbo and hint_for_name(key)) or did_you_mean(name, fitting):
        return hint
    if isinstance(wanted, Type) and types.is_text(wanted):
        return f"a text stands in quotes, as in '{name}'"
    section = {"type": "type", "constant": "const"}.get(str(wanted), "var")
    return None if wanted in ("procedure", "function") else f"declare it under '{section}' first"


def _where_to_find(key: str, scopes: Scopes) -> str | None:
    """Also reads the built-ins whose names are close, so that they can be suggested."""
    for close in get_close_matches(key[:100], scopes.names(), n=5):
        scopes.find(close)
    if key in _NOT_BUILT:
        return not_built(_NOT_BUILT[key])
    if key in {name.lower() for names in EXCEPTIONS.values() for name in names.split()}:
        return "it is in a unit: add 'uses sysutils;'"
    unit = next((unit for unit in units.NAMES if key in units.rows_of(unit)[0]), None)
    return unit and f"it is in a unit: add 'uses {unit};'"


def _would_do(symbol: Symbol, wanted: Type | str) -> bool:
    kind = symbol.kind
    if wanted in ("type", "constant", "procedure", "function"):
        return kind == wanted
    if wanted == "variable":
        return kind in _VARIABLES
    if kind in ("type", "procedure") or (isinstance(symbol, Routine) and symbol.parameters):
        return False
    type = symbol.type
    if isinstance(symbol, Builtin):
        bare = [it for it in symbol.signatures if all(each.is_optional for each in it.parameters)]
        if not bare or bare[0].has_own_rule:
            return False
        type = builtins.TYPES.get(bare[0].result, (UNKNOWN,))[0]
    if isinstance(wanted, Type):
        return is_assignable(type, wanted)
    return isinstance(type, _SHAPES.get(wanted, Type))


def warn_of_lost_body(report: Report, start: int, end: int, word: str) -> None:
    """For a statement that ends with 'then' or 'do', if its layout shows that more was meant."""
    position, rest = report.source.locate(start), report.source.spelling(end, end + 400)
    indent = len(position.text) - len(position.text.lstrip())
    if braces := re.match(r"\s*(\{)[^$}][^}]*(;|\))\s*\}", rest):
        message = f"{{ }} is a comment, so this '{word}' governs nothing"
        report.warning((end + braces.start(1), end + braces.end()), message, "write begin ... end")
    elif (after := re.match(r"(?i)[ \t]*(;)[ \t]*\n([ \t]*)(begin\b)?(?!end\b)\w?", rest)) and (
        after[3] or len(after[2]) > indent
    ):
        message = f"this ';' ends the statement, so the '{word}' does not govern the next line"
        report.warning(end + after.start(1), message, fix("remove it", ""))


def on_no_type(symbol: Symbol) -> str | None:
    if isinstance(symbol, Builtin) and (ours := _ELSEWHERE["type"].get(symbol.name)):
        return f"Pascal calls it '{ours}'"
    if symbol.kind == "constant":
        return f"for a range, give both bounds, as in 1..{symbol.name}"
    return f"it is a {symbol.kind}"


def on_type_called(name: str, has_arguments: bool, dialect: Dialect) -> tuple[str, str | None]:
    """The message and the hint."""
    if has_arguments and not dialect.turbo:
        return lacks("type casts", dialect)
    return f"'{name}' is a type, and a statement is needed here", None


def on_field(type: Type, name: str) -> str | None:
    if isinstance(type, types.Pointer):
        return f"follow the pointer first: ^.{name}"
    if name.lower() in ("length", "size", "len") and isinstance(type, types.String | types.List):
        return "write length(...)"
    return "choose an element first, as in a[i]." + name if isinstance(type, types.Array) else None


def on_mismatch(value: tree.Expression, target: Type) -> str | None:
    source = value.type
    if types.is_integer(target) and isinstance(source, types.Real):
        return "use trunc or round; 'div' divides integers"
    if types.is_fixed_string(target) and types.is_text(source) and isinstance(value, tree.Constant):
        return f"the string needs exactly {target.length} characters; pad it with spaces"
    if types.is_char(target) and isinstance(source, types.String):
        return "take one character of it, as in s[1]"
    if types.is_char(target) and types.is_text(source):
        return "a char holds one character; use a string for more"
    if types.is_boolean(target) and types.is_number(source):
        return "compare it, as in n <> 0, or write true or false"
    if types.is_number(target) and types.is_text(source):
        if isinstance(value, tree.Constant):
            return "a number is written without quotes"
        return "val reads a number from a string, and ord gives a character's code"
    if isinstance(target, types.String) and types.is_number(source):
        return "str(number, s) turns a number into a string"
    if isinstance(target, types.Array) and isinstance(source, types.Set):
        return "[ ] makes a set; assign an array's elements one by one"
    if isinstance(source, types.Array) and is_assignable(source.element, target):
        return "choose an element, as in a[i]"
    if isinstance(target, types.Array) and is_assignable(source, target.element):
        return "assign to each element, as in a[i] := ..."
    if isinstance(source, types.Pointer) and types.same(source.target, target):
        return "follow the pointer with '^'"
    if isinstance(target, types.Pointer) and types.same(target.target, source):
        return "to set what the pointer points to, write '^' after it"
    if source is not target and str(source) == str(target):
        return "types that only look alike differ; define one name and use it for both"
    return None


def on_operands(
    symbol: str, left: tree.Expression, right: tree.Expression, iso: bool
) -> str | None:
    both = left.type, right.type
    if symbol in ("and", "or", "xor", "and_then", "or_else"):
        return "put each comparison in parentheses, as in (a < b) and (c < d)"
    if symbol in ("div", "mod") and all(map(types.is_number, both)):
        return "it takes integers; '/' divides reals"
    if iso and all(map(types.is_text, both)):
        return "standard Pascal only compares strings, and only those of one length"
    if any(map(types.is_text, both)) and any(map(types.is_number, both)):
        if symbol == "+":
            return "write takes several values between commas; str turns a number into a string"
        return "a number is written without quotes; val reads one from a string"
    if symbol in ("=", "<>") and all(each.is_aggregate for each in both):
        return "compare their parts one by one"
    return None


def on_writing(type: Type) -> str | None:
    if isinstance(type, types.Ordinal):
        return "write its ord, or a name for it"
    if isinstance(type, types.Pointer):
        return "write what it points to, with '^'"
    parts = {types.Array: "elements", types.Record: "fields", types.Set: "members"}
    return next(
        (f"write its {it} one by one" for kind, it in parts.items() if isinstance(type, kind)), None
    )


def on_argument(name: str, value: tree.Expression) -> str | None:
    if name == "length" and isinstance(value.type, types.Array):
        return "an array always has its declared size; keep that in a constant"
    if name == "upcase" and value.type is not UNKNOWN and types.is_text(value.type):
        return "uppercase takes a whole string"
    return None
