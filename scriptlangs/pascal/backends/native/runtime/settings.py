"""The variables of `sysutils` that say how numbers are written."""

from scriptlangs.core.native.subset import Known, hook, inline


@hook
def is_unchanged(name: Known[str]) -> bool:
    """Whether one of the separators has its first value."""


@inline
def are_usual() -> bool:
    return is_unchanged("decimalseparator") and is_unchanged("thousandseparator")
