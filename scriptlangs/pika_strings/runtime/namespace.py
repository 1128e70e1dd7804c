"""The globals of generated code."""

from collections.abc import Callable

from scriptlangs.pika_strings.runtime import frames, operators, shortcuts, support
from scriptlangs.pika_strings.text import values

_FUNCTIONS: list[Callable[..., object]] = [
    *(support.Unread, support.settle, support.name_of, support.lvalue, support.store),
    *(support.extend, support.lengthen, support.make_lambda, support.undefined, support.fail),
    *(frames.call, frames.enter, frames.element, values.text, values.truth),
    *(shortcuts.call_args, shortcuts.call_scan, shortcuts.rest_of),
    *shortcuts.SHORTCUTS.values(),
]
NAMESPACE: dict[str, object] = {
    **{name: value for name, value in vars(operators).items() if callable(value)},
    **{each.__name__: each for each in _FUNCTIONS},
}
