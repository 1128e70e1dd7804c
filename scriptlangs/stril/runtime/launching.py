"""The start of a run: the command line goes in |0 and |1, and the program in slot 9."""

import os
from collections.abc import Callable

from scriptlangs.core.encodings import encode
from scriptlangs.core.errors import describe
from scriptlangs.core.run.context import Context
from scriptlangs.core.run.outcomes import RunError
from scriptlangs.stril.runtime.files import File, Memory, Stored
from scriptlangs.stril.runtime.machine import MAIN, Machine
from scriptlangs.stril.runtime.script import Script
from scriptlangs.stril.values import MAX_LENGTH


def launch(
    context: Context,
    script: Script,
    *,
    in_file: bool = False,
    transcoded: bool = False,
    trace: bool = False,
    watch: Callable[[Machine], None] | None = None,
) -> int:
    """Run a main program. With `in_file`, slot 9 is the file that the script was read from.

    `watch` is shown the machine before it starts.
    """
    name, arguments = encode(script.filename), encode(" ".join(context.args))
    if len(name) > MAX_LENGTH:
        name = os.path.basename(name)[:MAX_LENGTH]
    if len(arguments) > MAX_LENGTH:
        raise RunError(
            f"launch error in slot {MAIN}: the arguments have {len(arguments)} bytes, "
            f"and |1 holds {MAX_LENGTH}"
        )
    machine = context.own(Machine(context))
    machine.variables[:2] = name, arguments
    if trace:
        from scriptlangs.stril.runtime.tracing import Tracer

        machine.tracer = Tracer(machine, context.stderr)
    if watch:
        watch(machine)
    if in_file and not transcoded:
        return machine.run(_reopen(script, machine))
    return machine.run(Memory(MAIN, script, transcoded))


def _reopen(script: Script, machine: Machine) -> Stored:
    """The user named this file, so a sandbox lets it be read; writing to it needs the policy."""
    try:
        return File(MAIN, open(script.filename, "rb", buffering=0), script, machine.flush)
    except OSError as error:
        message = f"launch error in slot {MAIN}: cannot open '{script.filename}': {describe(error)}"
        raise RunError(message) from None
