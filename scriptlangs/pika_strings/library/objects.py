"""Objects: containers with functions among their elements. The heap is the numbered variables."""

from scriptlangs.core.run.outcomes import RunError
from scriptlangs.pika_strings.library.containers import Container
from scriptlangs.pika_strings.library.control import argument_array
from scriptlangs.pika_strings.library.reflection import is_reference
from scriptlangs.pika_strings.library.registry import argument, caller_of, text_argument, with_frame
from scriptlangs.pika_strings.runtime.frames import Frame, call, element
from scriptlangs.pika_strings.text.values import Value, integer, text, whole

# The variable that counts the objects made in a frame.
_COUNTER = "_alloc"


def _split_callee(callee: Value) -> tuple[str, str]:
    owner, dot, method = text(callee).rpartition(".")
    if not dot:
        raise RunError("Non-method call")
    return owner, method


@with_frame("this")
def _this(frame: Frame) -> Value:
    owner, _ = _split_callee(frame.read("^$callee"))
    return caller_of(caller_of(frame)).reference(owner)


@with_frame("method")
def _method(frame: Frame) -> Value:
    return _split_callee(frame.read("^$callee"))[1]


@with_frame("elevate")
def _elevate(frame: Frame) -> Value:
    """As a method, this passes the call on to the function that is its object's own value."""
    callee, caller = frame.own["$callee"], caller_of(frame)
    function = caller.read(caller.reference(_split_callee(callee)[0]))
    return call(caller, text(callee), frame.arguments, function)


@with_frame("invokeMethod")
def _invoke_method(frame: Frame) -> Value:
    method = element(text_argument(frame, 0), text_argument(frame, 1))
    return call(frame, method, argument_array(frame), caller_of(frame).read(method))


def _destroy(frame: Frame, reference: str) -> int:
    target = Container(frame, reference)
    if (destructor := target.get("destruct")) is not None:
        call(frame, target.reference_to("destruct"), (), destructor)
    return target.prune()


def _build(frame: Frame, reference: str, position: int) -> Value:
    """The constructor is the argument at `position`, and gets those after it."""
    constructor = argument(frame, position)
    call(frame, element(reference, "construct"), frame.arguments[position + 1 :], constructor)
    return reference


def _allocate(frame: Frame, heap: Frame) -> Value:
    number = integer(heap.own.get(_COUNTER, 0))
    heap.own[_COUNTER] = whole(number + 1)
    return _build(frame, f"{heap.label}{number}", 0)


@with_frame("construct")
def _construct(frame: Frame) -> Value:
    _destroy(frame, text_argument(frame, 0))
    return _build(frame, text_argument(frame, 0), 1)


with_frame("destruct")(lambda frame: _destroy(frame, text_argument(frame, 0)))
with_frame("new")(lambda frame: _allocate(frame, frame.machine.root))
with_frame("newLocal")(lambda frame: _allocate(frame, caller_of(frame).locate("")[0]))


@with_frame("gc")
def _collect_garbage(frame: Frame) -> Value:
    """Destroy each heap object that no variable of an active call leads to."""
    unreached: dict[str, list[Value]] = {}
    pending: list[Value] = []
    active = frame.caller
    while active is not None:
        for name, value in list(active.own.items()):  # a label may move them
            owner = name.partition(".")[0]
            if owner.isascii() and owner.isdigit():
                unreached.setdefault(active.label + owner, []).append(value)
            else:
                pending.append(value)
        active = active.caller
    while pending:
        if isinstance(value := pending.pop(), str) and is_reference(value):
            pending += unreached.pop(value.partition(".")[0], ())
    for reference in sorted(unreached):
        _destroy(frame, reference)
    return len(unreached)
