"""Building WebAssembly, and running it with wasmtime. docs/architecture.md has the overview."""

from scriptlangs.core.errors import UsageError


class Unavailable(UsageError):
    """The native engine cannot serve here; `reason` says why."""

    def __init__(self, reason: str) -> None:
        super().__init__(f"the native engine cannot run this script: {reason}")
        self.reason = reason
