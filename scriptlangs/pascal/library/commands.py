"""Shell commands and pipes."""

from scriptlangs.core.run import shell
from scriptlangs.core.run.delegating import pipe_output
from scriptlangs.core.run.streams import open_input
from scriptlangs.pascal.model.builtins import READ_MODE, WRITE_MODE
from scriptlangs.pascal.runtime.failures import Failure, failing, shown, trappable
from scriptlangs.pascal.runtime.files import File
from scriptlangs.pascal.runtime.machine import Machine

_CANNOT_RUN = 127


def _start(
    machine: Machine, command: bytes, read: bool = False, write: bool = False
) -> shell.Process:
    machine.before_line_input()
    return shell.Process(
        machine.context, command, read=read, write=write, directory=machine.directory
    )


def system(machine: Machine, command: bytes) -> int:
    try:
        return _start(machine, command).wait()
    except OSError:
        return _CANNOT_RUN


def execute(machine: Machine, command: bytes, arguments: bytes) -> None:
    machine.exitcode[0] = system(machine, command + b" " + arguments if arguments else command)


@trappable()
def open_pipe(machine: Machine, file: File, command: bytes, mode: int) -> None:
    if not 0 < mode <= READ_MODE | WRITE_MODE:
        raise Failure(
            "OpeningFailure", f"{mode} is not a mode for a pipe", "use readmode or writemode"
        )
    file.close()
    with failing("OpeningFailure", f"start {shown(command)}"):
        process = _start(machine, command, bool(mode & READ_MODE), bool(mode & WRITE_MODE))
    process.stdin = process.stdin and pipe_output(machine.context, process.stdin)
    reader = process.stdout and open_input(process.stdout, machine.context.wait)
    file.attach(
        reader, process.stdin, lambda waiting: process.wait() if waiting else process.kill()
    )
