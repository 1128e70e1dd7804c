"""The `include` and `run` of `systools.pika`, which search for a file and keep `run.root`."""

import os
import re

from scriptlangs.pika_strings.library.containers import Container
from scriptlangs.pika_strings.library.paths import PATHS
from scriptlangs.pika_strings.library.registry import ROUTINES, from_file, text_argument
from scriptlangs.pika_strings.library.system import run_file
from scriptlangs.pika_strings.lookup import BUILT_IN_FILES, is_file, overrides
from scriptlangs.pika_strings.runtime.frames import Frame, Host, Routine, call
from scriptlangs.pika_strings.text.values import Value, text

_SEARCH_PATHS = "::include.searchPaths"
_INCLUDE, _RUN = "{ /* library */ <systools include> }", "{ /* library */ <systools run> }"


def setting(machine: Host, name: str) -> str:
    """An environment variable. A sandbox has none."""
    context = machine.context
    return "" if context.policy.sandbox else machine.files.from_host(context.getenv(name) or "")


def install(frame: Frame) -> None:
    machine = frame.machine
    variables = machine.globals
    variables.update({"include": _INCLUDE, "run": _RUN})
    main = machine.files.from_host(machine.files.script_path)
    variables.setdefault("run.root", PATHS.folder(PATHS.from_native(main)) or "./")
    if "include.searchPaths.n" not in variables:
        variables["include.searchPaths.n"] = 0
        listed = re.split(f"[;,{os.pathsep}]", setting(machine, "PIKAINCLUDE"))
        for folder in ("", *filter(None, listed)):
            _add_folder(frame, folder)


def _add_folder(frame: Frame, folder: str) -> Value:
    folders = Container(frame, _SEARCH_PATHS)
    count = folders.count
    folders[count], folders["n"] = PATHS.with_slash(folder), count + 1
    return _SEARCH_PATHS


from_file("include.addSearchPath")(lambda frame: _add_folder(frame, text_argument(frame, 0)))


def _search(frame: Frame, name: str) -> str | None:
    """The script's path for the file, or None for a built-in one. It may not exist."""
    machine, folders = frame.machine, Container(frame, _SEARCH_PATHS)
    files, policy = machine.files, machine.context.policy
    if os.path.isabs(name):
        return name
    listed = [machine.globals["run.root"], *(folders[index] for index in range(folders.count))]
    main_folder = PATHS.folder(files.from_host(files.script_path))
    paths = [text(folder) + name for folder in (*listed, main_folder)]
    if name in BUILT_IN_FILES:
        found = (it for it in paths if overrides(files.to_host(it), files.script_path, policy))
        return next(found, None)
    return next((it for it in paths if is_file(files.to_host(it), policy)), paths[0])


def _run_found(frame: Frame, path: str | None) -> Value:
    """Run the file with the frame's arguments. Gives `run.root`, as it was and is again."""
    variables, name = frame.machine.globals, text_argument(frame, 0)
    on_disk = path and frame.machine.files.to_host(path)
    script = Routine(lambda callee: run_file(callee, path or name, on_disk), "::")
    root = variables["run.root"]
    if path is not None:
        variables["run.root"] = PATHS.folder(path)
    try:
        call(frame, "run", frame.arguments, script)
    finally:
        frame.machine.globals["run.root"] = root
    return root


def _include(frame: Frame) -> Value:
    variables, name = frame.machine.globals, text_argument(frame, 0)
    path = _search(frame, name)
    flag = f"included.{path or name}"
    # The plain `include` marks a file by its name, and that is how this very one came in.
    if flag not in variables and not (name in BUILT_IN_FILES and f"included.{name}" in variables):
        _run_found(frame, path)
        frame.machine.globals[flag] = "true"
    return name


ROUTINES[_INCLUDE] = Routine(_include)
ROUTINES[_RUN] = Routine(lambda frame: _run_found(frame, _search(frame, text_argument(frame, 0))))
