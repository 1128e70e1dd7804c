"""Puts the interpreter together. It is the same for every script."""

from collections.abc import Callable, Sequence
from functools import partial
from inspect import isfunction

from scriptlangs.core.native import values
from scriptlangs.core.native.module import ModuleBuilder
from scriptlangs.core.native.values import INT, NOTHING, Operand, Type
from scriptlangs.pika_strings.builtins import FUNCTIONS
from scriptlangs.pika_strings.native.runtime import calls, entries, machine
from scriptlangs.pika_strings.native.runtime.library import (
    arrays,
    callbacks,
    containers,
    control,
    garbage,
    maths,
    methods,
    reflection,
    sorting,
    steps,
    tasks,
    templates,
    texts,
    wildcards,
)

_TOPICS = (
    arrays, callbacks, containers, control, garbage, maths, methods, reflection, sorting, templates,
    texts, wildcards,
)  # fmt: skip
_WITH_STEPS = (callbacks, garbage, methods, sorting, tasks, templates)
TWINS = {name: twin for topic in _TOPICS for name, twin in topic.TWINS.items()}
STEPS = [step for topic in _WITH_STEPS for step in topic.STEPS]


def assemble() -> bytes:
    assert len(STEPS) <= steps.MOST_KINDS
    builder = ModuleBuilder(max_depth=0)
    spellings = "".join(f"{FUNCTIONS[name].value}\n" for name in TWINS)
    builder.bind(entries.twin_values, spellings.encode())
    builder.bind(steps.number_of, STEPS.index)
    builder.bind(calls.run_twin, _dispatcher(builder, list(TWINS.values()), INT))
    builder.bind(machine.step_twin, _dispatcher(builder, STEPS, NOTHING))
    for name, entry in vars(entries).items():
        if isfunction(entry) and entry.__module__ == entries.__name__ and name[0] != "_":
            builder.export(entry)
    return builder.finish()


def _dispatcher(
    builder: ModuleBuilder, choices: Sequence[Callable[[], object]], result: Type
) -> Callable[[Operand], Operand]:
    """Gives a call of the one with a number."""

    def call(first_slot: int, number: Operand) -> Operand:
        return builder.call_slot(values.binary(number, "+", first_slot), [], result)

    slots = [builder.slot_of(builder.instance_of(each)) for each in choices]
    assert slots == list(range(slots[0], slots[0] + len(slots)))
    return partial(call, slots[0])
