"""Turns the typed tree into the lowered form, which `form` describes."""

from scriptlangs.pascal.lowering import form
from scriptlangs.pascal.lowering.context import Context
from scriptlangs.pascal.lowering.conversions import convert
from scriptlangs.pascal.lowering.expressions import Expressions
from scriptlangs.pascal.lowering.statements import Statements
from scriptlangs.pascal.model import tree, types
from scriptlangs.pascal.model.symbols import Variable


def lower(
    program: tree.Program, context: Context | None = None, is_whole: bool = True
) -> form.Function:
    """The main program, with all routines inside it; unless `is_whole`, those that it can reach."""
    expressions = Expressions(context or Context(program))
    statements = Statements(expressions)
    body = program.main
    main = _function(body, body.inner if is_whole else [], expressions, statements)
    if closings := [each for closing in program.closings for each in statements.lower(closing)]:
        main.cleanup.append(statements.guarded(main.at, closings, after_halt=True))
    if not is_whole:
        main.inner = _reached(body.inner, expressions, statements)
    main.body[:0] = [
        _take_argument(main.at, variable, number)
        for number, variable in enumerate(program.parameters, 1)
        if isinstance(variable.type, types.File | types.String)
    ]
    return main


def _reached(
    bodies: list[tree.Body], expressions: Expressions, statements: Statements
) -> list[form.Function]:
    waiting = {each.routine: each for each in bodies}
    lowered = {}
    for routine in expressions.context.reached:  # which grows meanwhile
        if body := waiting.pop(routine, None):
            lowered[routine] = _function(body, body.inner, expressions, statements)
    return [lowered[each.routine] for each in bodies if each.routine in lowered]


def _function(
    body: tree.Body, nested: list[tree.Body], expressions: Expressions, statements: Statements
) -> form.Function:
    at, routine, context = body.at, body.routine, expressions.context
    inner = [_function(each, each.inner, expressions, statements) for each in nested]
    context.routine, context.facts = routine, {}
    if body.statements is None:
        # An external routine gets a body that calls it, so that it can be passed as a parameter.
        parameters = [each for each in routine.parameters if isinstance(each, Variable)]
        arguments: list[tree.Expression] = [tree.Access(at, it.type, it) for it in parameters]
        call = expressions.value(tree.RoutineCall(at, routine.type, routine, arguments))
        return form.Function(at, routine, [], [form.Return(at, call)], [])
    block, end = statements.routine(body.statements), body.statements.at
    if routine.result and not _always_returns(block):
        block.append(statements.finish(end))
    closings = [
        form.do(end, "heap.close_files", form.load(form.Named(end, each.type, each)), each.type)
        for each in routine.variables
        if each.type.holds_file and routine.parent
    ]
    return form.Function(at, routine, inner, block, closings)


def _always_returns(block: form.Block) -> bool:
    last = block[-1] if block else None
    if isinstance(last, form.If):
        return _always_returns(last.then) and _always_returns(last.otherwise)
    return isinstance(last, form.Return)


def _take_argument(at: int, variable: Variable, number: int) -> form.Statement:
    place = form.Named(at, variable.type, variable)
    argument = form.apply(at, types.ANY_STRING, "system.argument", number)
    if isinstance(variable.type, types.File):
        return form.do(at, "file.bind", form.load(place), argument)
    return form.Assign(at, place, convert(at, argument, argument.type, place.type, checked=True))
