"""`ioresult`."""

from scriptlangs.pascal.backends.native.runtime.library import system

result = system.last_error
