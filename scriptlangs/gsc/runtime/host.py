"""The Python functions that an embedding program offers to a script."""

import decimal
from collections.abc import Callable

from scriptlangs.core.run.outcomes import RunError
from scriptlangs.core.run.watchdog import call_host
from scriptlangs.gsc.model import numbers
from scriptlangs.gsc.runtime.tables import Value

HostFunction = Callable[..., object]


def adapt(name: str, function: HostFunction) -> Callable[..., Value]:
    """Make a Python function fail, and convert its result, as a script's would."""
    callers_context = decimal.getcontext()

    def call(*arguments: Value) -> Value:
        decimal.setcontext(callers_context)
        try:
            result = call_host(function, *arguments)
        except MemoryError:
            raise
        except Exception as error:
            raise RunError(f"{name} failed: {type(error).__name__}: {error}") from error
        finally:
            decimal.setcontext(numbers.EXACT)
        if result is None:
            return 0 if name[0] == "#" else ""
        if numbers.is_number(result):
            return numbers.normalised(result) if name[0] == "#" else numbers.number_text(result)
        if isinstance(result, str):
            return numbers.to_number(result) if name[0] == "#" else result
        kind = type(result).__name__
        raise RunError(f"{name} returned a {kind}, not a text, an integer or a finite Decimal")

    return call
