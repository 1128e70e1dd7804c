"""Switches a record between its variants.

The variant part's slot holds the active variant's list. While none is active it holds
`(NO_VARIANT, bytes)`, where the bytes are those read from a file, if any.
"""

from scriptlangs.core.run.outcomes import RunError
from scriptlangs.pascal.model.types import NO_VARIANT, VariantPart
from scriptlangs.pascal.runtime.machine import Machine
from scriptlangs.pascal.runtime.values import FIXED, Value, slot_of_part


class Selector:
    def __init__(self, machine: Machine, part: VariantPart) -> None:
        self._machine = machine
        self._part = part
        self._slot = slot_of_part(part)  # the tag is just before it
        self._iso = machine.dialect.iso

    def set_tag(self, fields: list[Value], value: int) -> None:
        part = self._part
        number = part.variant_for(value)
        if number != fields[self._slot][0]:
            self._switch(fields, number, overlay=not (self._iso or self._machine.dialect.checks))
        fields[self._slot - 1] = value

    def enter(self, fields: list[Value], number: int, name: str, mode: str) -> Value:
        """The list of a variant that is not active, where it may become so.

        `mode` is "read", "write" or "unchecked".
        """
        part = self._part
        old = fields[self._slot]
        if mode == "unchecked" or (not part.tag and not self._iso):
            return self._switch(fields, number, overlay=True)
        if not part.tag:
            if mode == "write" or (old[0] == NO_VARIANT and old[1]):
                return self._switch(fields, number, overlay=mode == "read")
            raise RunError(f"the field '{name}' is in a variant that is not active")
        tag = fields[self._slot - 1]
        if old[0] == NO_VARIANT and not self._iso:
            # The tag was never set, so it follows the first field that is used.
            chosen = [low for low, _, variant in part.ranges if variant == number]
            if part.variant_for(tag) != number and chosen:
                fields[self._slot - 1] = chosen[0]
            return self._switch(fields, number, overlay=False)
        state = "undefined" if tag is None else part.tag_type.show(tag)
        message = f"the field '{name}' is in a variant that is not active"
        raise RunError(f"{message}: '{part.tag.name}' is {state}")

    def _switch(self, fields: list[Value], number: int, overlay: bool) -> Value:
        part, machine = self._part, self._machine
        old = fields[self._slot]
        if old[1] is FIXED:
            raise RunError("the variant cannot change: 'new' made this variable for another")
        if machine.holds.is_held(old):
            raise RunError(
                "the variant cannot change while a reference to one of its fields exists"
            )
        new: Value = (NO_VARIANT, b"")
        if number != NO_VARIANT:
            if overlay and (old[0] != NO_VARIANT or old[1]) and part.is_storable:
                from scriptlangs.pascal.runtime.packing import Union

                union = machine.service(Union, part)
                new = union.unpack_variant(union.pack(old), number)
            else:
                new = machine.storage.maker(part.variants[number])()
                new[0] = number
        fields[self._slot] = new
        return new
