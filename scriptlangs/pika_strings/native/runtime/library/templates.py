"""Twins of `replace` and `bake`, which fill a text in with what they may call back for."""

from scriptlangs.core.native.runtime import memory
from scriptlangs.core.native.runtime.memory import Text
from scriptlangs.pika_strings.native.runtime import (
    calls,
    numbers,
    objects,
    operators,
    parsing,
    routines,
)
from scriptlangs.pika_strings.native.runtime.calls import BEGUN, DECLINED
from scriptlangs.pika_strings.native.runtime.library import arguments, building, steps, texts
from scriptlangs.pika_strings.native.runtime.library.arguments import ODD, string, value
from scriptlangs.pika_strings.native.runtime.library.steps import call_back, keep, number_of, slot
from scriptlangs.pika_strings.native.runtime.objects import (
    OMITTED,
    WIDTH,
    Code,
    characters,
    release,
    same,
    spelt,
    whole,
)
from scriptlangs.pika_strings.native.runtime.state import (
    BAKING,
    EXPRESSION_SLOT,
    TEMPLATE_SLOT,
    Activation,
    has_room,
    peek,
    pop,
    push,
    state,
)

# The slots of both, after that of the text: how much of it is done, and the result so far.
_DONE, _RESULT = 1, 2
_WHAT, _WITH, _COUNT, _FINDER, _REPLACER, _CALLEE, _IS_FINDING = range(3, 10)
_OPENING, _CLOSING = 3, 4
# The library's own finders need no call.
_SEARCH, _FIND, _SPAN, _OTHER = range(4)


def _begin(step: int, source: int) -> bool:
    if not steps.begin(step):
        return False
    keep(source)
    push(whole(0))
    push(objects.empty())
    return True


def _rest() -> Text:
    text = characters(slot(TEMPLATE_SLOT))
    return memory.after(text, min(steps.integer(_DONE) * WIDTH, text.size))


def _add(text: Text) -> None:
    steps.replace_slot(_RESULT, objects.joined(slot(_RESULT), text))


def _add_answer() -> None:
    steps.replace_slot(_RESULT, operators.join(slot(_RESULT), peek(0)))


def _finish() -> None:
    _add(_rest())
    keep(slot(_RESULT))


def _kind_of(finder: int) -> int:
    if not finder or objects.is_whole(finder):
        return _OTHER if finder else _SEARCH
    name = characters(finder)
    if same(name, spelt("<search>")):
        return _SEARCH
    return (
        _FIND if same(name, spelt("<find>")) else _SPAN if same(name, spelt("<span>")) else _OTHER
    )


def _next_place(rest: Text, what: Text, kind: int) -> int:
    if kind == _SEARCH:
        return texts.first_place(rest, what)
    return texts.first_where(rest, what, kind == _FIND)


def replace() -> int:
    if not arguments.are_given(3) or state.count > 6:
        return DECLINED
    source, what, with_, finder, replacer = string(0), string(1), string(2), value(3), value(5)
    count, kind = (
        arguments.integer(4) if value(4) else arguments.size_of_string(1),
        _kind_of(finder),
    )
    if not 0 < count < ODD or (kind in (_FIND, _SPAN) and characters(what).size > texts.LARGE_SET):
        return DECLINED
    if kind != _OTHER and not replacer:
        return _replace_at_once(count * WIDTH, kind) if arguments.is_text(0) else DECLINED
    if _begin(number_of(_replace_step), source):
        keep(what)
        keep(with_)
        push(whole(count))
        keep(finder if finder else OMITTED)
        keep(replacer if replacer else OMITTED)
        push(OMITTED)
        push(whole(0))
        push(OMITTED)
    return BEGUN


def _replace_at_once(dropped: int, kind: int) -> int:
    rest, what, with_ = characters(string(0)), characters(string(1)), characters(string(2))
    building.start()
    while rest.size:
        place = _next_place(rest, what, kind) * WIDTH
        building.add(Text(rest.start, place))
        if place < rest.size:
            building.add(with_)
        if building.size() > 2 * building.LARGEST:
            return DECLINED
        rest = memory.after(rest, min(place + dropped, rest.size))
    return building.finish()


def _call(name: Text, function: int, first: Text, second: int) -> None:
    steps.replace_slot(_CALLEE, objects.copy_of(name))
    push(objects.part(slot(TEMPLATE_SLOT), first))
    keep(second)
    call_back(slot(_CALLEE), function, 2)


def _replace_step() -> None:
    rest, kind = _rest(), _kind_of(0 if slot(_FINDER) == OMITTED else slot(_FINDER))
    if steps.integer(_IS_FINDING):
        steps.set_slot(_IS_FINDING, 0)
        place = numbers.integer(peek(0))
    else:
        if peek(0) != OMITTED:
            _add_answer()
        if kind == _OTHER and rest.size:
            steps.set_slot(_IS_FINDING, 1)
            _call(spelt("findFunction"), slot(_FINDER), rest, slot(_WHAT))
            return
        place = _next_place(rest, characters(slot(_WHAT)), kind)
    if state.request or not 0 <= place < rest.size // WIDTH:
        _finish()
        return
    _add(Text(rest.start, place * WIDTH))
    steps.set_slot(_DONE, steps.integer(_DONE) + place + steps.integer(_COUNT))
    if slot(_REPLACER) == OMITTED:
        steps.replace_slot(_IS_FINDING + 1, objects.kept(slot(_WITH)))
        steps.again()
    else:
        dropped = memory.between(rest.start + place * WIDTH, _rest().start)
        _call(spelt("replaceFunction"), slot(_REPLACER), dropped, slot(_WITH))


def _next_expression(rest: Text, opening: Text, closing: Text) -> Text:
    """Its size is 0 if there is none, and negative if it is faulty or not closed."""
    offset = objects.search(rest, opening)
    if offset < 0:
        return memory.EMPTY
    rest = memory.after(rest, offset + opening.size)
    size = parsing.expression_size(rest)
    is_closed = size > 0 and objects.begins(memory.after(rest, size), closing)
    return Text(rest.start, size if is_closed else -1)


def bake() -> int:
    """All the expressions are compiled first, so that Python can still take the call."""
    template = string(0)
    opening = string(1) if value(1) else objects.shared(ord("{"))
    closing = string(2) if value(2) else objects.shared(ord("}"))
    if not (arguments.is_text(0) and characters(opening).size and characters(closing).size):
        return DECLINED
    rest = characters(template)
    while True:
        expression = _next_expression(rest, characters(opening), characters(closing))
        if not expression.size:
            break
        code = routines.compiled(routines.evaluated, expression) if expression.size > 0 else 0
        if not code or Code(code).kind != objects.INSTRUCTIONS:
            return DECLINED
        if not has_room(Code(code).depth + 512):
            return DECLINED
        rest = memory.between(memory.end_of(expression), memory.end_of(rest))
        rest = memory.after(rest, characters(closing).size)
    if _begin(number_of(_bake_step), template):
        code_of_steps = Code(Activation(state.activation).code)
        code_of_steps.first = BAKING
        keep(opening)
        keep(closing)
        push(whole(0))
    return BEGUN


def _bake_step() -> None:
    if state.top > steps.slot_address(EXPRESSION_SLOT + 1):
        _add_answer()
        release(pop())
    rest, opening, closing = _rest(), characters(slot(_OPENING)), characters(slot(_CLOSING))
    expression, zero = (
        _next_expression(rest, opening, closing),
        characters(slot(TEMPLATE_SLOT)).start,
    )
    if not expression.size:
        _finish()
        return
    _add(memory.between(rest.start, expression.start - opening.size))
    steps.set_slot(EXPRESSION_SLOT, (expression.start - zero) // WIDTH)
    steps.set_slot(_DONE, (memory.end_of(expression) + closing.size - zero) // WIDTH)
    steps.again()
    calls.begin(routines.compiled(routines.evaluated, expression), steps.caller())


TWINS = {each.__name__: each for each in (replace, bake)}
STEPS = (_replace_step, _bake_step)
