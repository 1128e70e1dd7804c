"""`**`."""

from scriptlangs.pascal.backends.native.runtime import exponentiation

power = exponentiation.integer_power, exponentiation.real_power
