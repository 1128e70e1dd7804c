"""Where the file that a script names is found."""

import os
from collections.abc import Callable

from scriptlangs.core.run.policy import Denial, Policy

# The files that come with PikaCmd. The library is always there, so `stdlib.pika` has nothing to
# do; the natives of the others define their names.
BUILT_IN_FILES = {
    "stdlib.pika": "",
    "debug.pika": "<debug.pika>()",
    "systools.pika": "<systools.pika>()",
    "help.pika": "<help.pika>()",
    "interactive.pika": "<interactive.pika>(if (exists(@$1)) $1 else void)",
    "default.pika": "run('interactive.pika', 'go')",
}
# These may run whatever the user types.
PROMPT_FILES = ("interactive.pika", "default.pika")


def is_file(path: str, policy: Policy) -> bool:
    return _passes(os.path.isfile, path, policy)


def _passes(test: Callable[[str], bool], path: str, policy: Policy) -> bool:
    """What the policy denies is not there."""
    try:
        return test(policy.check_query(path))
    except (Denial, OSError):
        return False


def find_file(name: str, script_path: str, policy: Policy) -> str | None:
    """The path to open: in the working folder, or else beside the main script.

    None stands for the built-in file, which is used unless another script has its name.
    """
    beside = os.path.join(os.path.dirname(script_path), name)
    if name in BUILT_IN_FILES:
        return next((it for it in (name, beside) if overrides(it, script_path, policy)), None)
    is_here = _passes(os.path.lexists, name, policy)
    return beside if not is_here and is_file(beside, policy) else name


def overrides(path: str, script_path: str, policy: Policy) -> bool:
    """Whether this file is read in the place of the built-in one of its name."""
    return (
        os.path.basename(path) != "stdlib.pika"
        and is_file(path, policy)
        and os.path.realpath(path) != os.path.realpath(script_path)
    )
