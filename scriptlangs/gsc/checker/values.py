"""Making typed expressions, and converting between their kinds."""

from scriptlangs.gsc import tree
from scriptlangs.gsc.model import numbers
from scriptlangs.gsc.tree import Expression, Kind


def kind_of(name: str) -> Kind:
    return Kind.NUMBER if name[0] == "#" else Kind.TEXT


def text(at: int, value: str) -> Expression:
    return tree.Constant(at, Kind.TEXT, value)


def index(at: int, value: int) -> Expression:
    return tree.Constant(at, Kind.INDEX, value)


def truth(at: int, value: bool) -> Expression:
    return tree.Constant(at, Kind.TRUTH, value)


def number(at: int, value: numbers.Number) -> Expression:
    units, places = numbers.take_apart(value)
    numeral = tree.Numeral(units, None if isinstance(value, int) else places)
    return tree.Constant(at, Kind.NUMBER, numeral)


def default_of(at: int, kind: Kind) -> Expression:
    if kind is Kind.TRUTH:
        return truth(at, False)
    return text(at, "") if kind is Kind.TEXT else number(at, 0)


def apply(at: int, kind: Kind, operation: str, *arguments: Expression) -> Expression:
    return tree.Apply(at, kind, operation, list(arguments))


def literal_text(value: Expression) -> str | None:
    match value:
        case tree.Constant(_, _, str(literal)):
            return literal
    return None


def is_operation(value: Expression, *operations: str) -> bool:
    return isinstance(value, tree.Apply) and value.operation in operations


def parts_of(value: Expression) -> list[Expression]:
    return value.parts if isinstance(value, tree.Join) else [value]


def join(at: int, parts: list[Expression]) -> Expression:
    flat = [inner for part in parts for inner in parts_of(as_text(part))]
    return flat[0] if len(flat) == 1 else tree.Join(at, Kind.TEXT, flat or [text(at, "")])


def as_text(value: Expression) -> Expression:
    if value.kind is Kind.TEXT:
        return value
    return apply(value.at, Kind.TEXT, "number_text", as_number(value))


def as_number(value: Expression) -> Expression:
    at = value.at
    if value.kind is Kind.TEXT:
        if (known := numbers.parse_number(literal_text(value) or "")) is not None:
            return number(at, known)
        return apply(at, Kind.NUMBER, "to_number", value)
    if value.kind is Kind.NUMBER:
        return value
    return apply(at, Kind.NUMBER, "from_index", as_index(value))


def as_index(value: Expression) -> Expression:
    if value.kind is Kind.INDEX:
        return value
    if value.kind is Kind.TRUTH:
        return apply(value.at, Kind.INDEX, "from_truth", value)
    match value := as_number(value):
        case tree.Constant(at, _, tree.Numeral(units, None)) if abs(units) < numbers.MAX_INDEX:
            return index(at, units)
    return apply(value.at, Kind.INDEX, "to_index", value)


def as_truth(value: Expression) -> Expression:
    if value.kind is Kind.TRUTH:
        return value
    value = value if value.kind is Kind.TEXT else as_number(value)
    return tree.Compare(value.at, Kind.TRUTH, value, "!=", default_of(value.at, value.kind))


def as_kind(value: Expression, kind: Kind) -> Expression:
    return as_text(value) if kind is Kind.TEXT else as_number(value)
