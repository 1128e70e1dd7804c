"""Switches a record between its variants.

The variant part's slot holds the active variant's list. While none is active it holds
`(NO_VARIANT, bytes)`, where the bytes are those read from a file, if any.
"""

from typing import TYPE_CHECKING, Any

from scriptlangs.core.run.outcomes import RunError
from scriptlangs.pascal.types import NO_VARIANT, VariantPart

if TYPE_CHECKING:
    from scriptlangs.pascal.runtime.machine import Machine

# In place of its spare bytes, marks a variant that `new(p, tag)` has fixed.
FIXED = None


class Selector:
    def __init__(self, machine: "Machine", part: VariantPart) -> None:
        self._machine = machine
        self._part = part
        self._iso = machine.dialect.iso

    def set_tag(self, fields: list[Any], value: int) -> None:
        part = self._part
        number = part.variant_for(value)
        if number != fields[part.slot][0]:
            self._switch(fields, number, overlay=not (self._iso or self._machine.dialect.checks))
        fields[part.slot - 1] = value

    def enter(self, fields: list[Any], number: int, name: str, mode: str) -> Any:
        """The list of a variant that is not active, where it may become so.

        `mode` is "read", "write" or "unchecked".
        """
        part = self._part
        old = fields[part.slot]
        if mode == "unchecked" or (not part.tag and not self._iso):
            return self._switch(fields, number, overlay=True)
        if not part.tag:
            if mode == "write" or (old[0] == NO_VARIANT and old[1]):
                return self._switch(fields, number, overlay=mode == "read")
            raise RunError(f"the field '{name}' is in a variant that is not active")
        tag = fields[part.tag.slot]
        if old[0] == NO_VARIANT and not self._iso:
            # The tag was never set, so it follows the first field that is used.
            chosen = [low for low, _, variant in part.ranges if variant == number]
            if part.variant_for(tag) != number and chosen:
                fields[part.tag.slot] = chosen[0]
            return self._switch(fields, number, overlay=False)
        state = "undefined" if tag is None else part.tag_type.show(tag)
        message = f"the field '{name}' is in a variant that is not active"
        raise RunError(f"{message}: '{part.tag.name}' is {state}")

    def _switch(self, fields: list[Any], number: int, overlay: bool) -> Any:
        part, machine = self._part, self._machine
        old = fields[part.slot]
        if old[1] is FIXED:
            raise RunError("the variant cannot change: 'new' made this variable for another")
        if machine.heap.is_held(old):
            raise RunError(
                "the variant cannot change while a reference to one of its fields exists"
            )
        new: Any = (NO_VARIANT, b"")
        if number != NO_VARIANT:
            if overlay and (old[0] != NO_VARIANT or old[1]) and part.is_storable:
                from scriptlangs.pascal.layout import layout_of_part

                union = layout_of_part(part)
                new = union.unpack_variant(union.pack(old, machine), number, machine)
            else:
                new = machine.storage.maker(part.variants[number])()
                new[0] = number
        fields[part.slot] = new
        return new
