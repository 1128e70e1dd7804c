"""Where the file that a script names is found."""

import os

from scriptlangs.core.run.outcomes import Abort
from scriptlangs.core.run.policy import Policy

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
    """What the policy denies is not there."""
    try:
        return os.path.isfile(policy.check_query(path))
    except (Abort, OSError):
        return False


def find_file(name: str, script_path: str, policy: Policy) -> str | None:
    """The path to open: in the working folder, or else beside the main script.

    None stands for the built-in file, which is used unless another script has its name.
    """
    beside = os.path.join(os.path.dirname(script_path), name)
    if name in BUILT_IN_FILES:
        return next((it for it in (name, beside) if overrides(it, script_path, policy)), None)
    return beside if not os.path.lexists(name) and os.path.isfile(beside) else name


def overrides(path: str, script_path: str, policy: Policy) -> bool:
    """Whether this file is read in the place of the built-in one of its name."""
    return (
        os.path.basename(path) != "stdlib.pika"
        and is_file(path, policy)
        and os.path.realpath(path) != os.path.realpath(script_path)
    )
