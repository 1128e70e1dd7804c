"""Sends the call of a built-in to its rule, and has the few rules that belong to no group."""

from scriptlangs.pascal.checker.context import faulty
from scriptlangs.pascal.checker.input_output import InputOutput
from scriptlangs.pascal.checker.operands import Operands, count
from scriptlangs.pascal.model import tree, types
from scriptlangs.pascal.model.builtins import Builtin
from scriptlangs.pascal.model.tree import Expression
from scriptlangs.pascal.syntax import nodes

_MANY = 1 << 30
_ARITIES = {
    "read": (1, _MANY), "write": (1, _MANY), "readln": (0, _MANY), "writeln": (0, _MANY),
    "new": (1, _MANY), "dispose": (1, _MANY), "concat": (1, _MANY), "wait": (1, _MANY),
    "pack": (3, 3), "unpack": (3, 3), "str": (2, 2), "sizeof": (1, 1), "exit": (0, 1),
    "connection.execute": (1, _MANY), "recordset.open": (2, _MANY),
}  # fmt: skip


def check_builtin_call(
    operands: Operands, node: nodes.Expression, builtin: Builtin, given: list[nodes.Expression]
) -> Expression:
    name, signature, result = builtin.name, builtin.signatures[0], types.UNKNOWN
    operands.context.uses.add(name)
    own, arities = None, _ARITIES
    if operands.context.turbo:
        from scriptlangs.pascal.checker.turbo.intrinsics import ARITIES, Intrinsic

        own = Intrinsic(operands, node, name) if name in ARITIES else None
        arities = ARITIES if own else _ARITIES
        if name in ("read", "write"):
            arities = {name: (0, _MANY)}
    if not (own or signature.has_own_rule):
        from scriptlangs.pascal.checker.overloads import Overloads

        return Overloads(operands, node, builtin).choose(given)
    least, most = arities[name]
    if not least <= len(given) <= most:
        operands.skim(given)
        limit = "" if least == most else "at least " if len(given) < least else "at most "
        wanted = count(least if len(given) < least else most, "argument")
        operands.context.error(node, f"'{name}' takes {limit}{wanted}, not {len(given)}")
        return faulty(node)
    if own:
        return own.check(signature, given)
    match name:
        case "write" | "writeln" | "read" | "readln":
            arguments = InputOutput(operands).transfer(node, name, given)
        case "str":
            arguments = InputOutput(operands).to_string(*given)
        case "exit":
            arguments = [_exit_value(operands, each) for each in given]
        case "concat":
            result = types.ANY_STRING
            arguments = [operands.value(each, result, "what 'concat' joins") for each in given]
        case "wait":
            result = types.WORD
            arguments = [operands.value(each, types.MIXED, "a time or handle") for each in given]
        case "connection.execute" | "recordset.open":
            from scriptlangs.pascal.checker.sql import statement_arguments

            arguments = statement_arguments(operands, name, given)
        case _:
            from scriptlangs.pascal.checker import storage

            if name == "sizeof":
                return storage.size_of(operands, given[0])
            rule = storage.allocation if name in ("new", "dispose") else storage.packing
            arguments = rule(operands, name, given)
    return tree.BuiltinCall(node.at, result, signature, arguments)


def _exit_value(operands: Operands, node: nodes.Expression) -> Expression:
    context = operands.context
    if context.routine.result:
        context.routine.assigns_result = True
        return operands.value(node, context.routine.type, "the result")
    if context.routine is context.main:
        return operands.value(node, types.INTEGER, "the exit status")
    return context.error(node, "a procedure has no result, so 'exit' takes no value")
