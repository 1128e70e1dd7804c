"""Which functions a script could look at as text, rather than only store, pass and call.

`flow` follows every value that each variable may ever hold. It errs to one side only: what it
cannot follow counts as seen.
"""

from scriptlangs.pika_strings.exposure.flow import Exposure, find_exposure

__all__ = ["Exposure", "find_exposure"]
