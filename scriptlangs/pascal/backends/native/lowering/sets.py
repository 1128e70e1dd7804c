"""Sets. One whose members lie in 0..255 is worked on as four words, and any other as `ranges`."""

from collections.abc import Iterable

from scriptlangs.core.intervals import Interval, hull, lies_in, overlap
from scriptlangs.core.native import subset, values
from scriptlangs.core.native.values import Operand, binary, negation
from scriptlangs.pascal.backends.native.layouts import Bitmap
from scriptlangs.pascal.backends.native.lowering.access import Address, pieces
from scriptlangs.pascal.backends.native.lowering.parts import Values, is_same, operands_of
from scriptlangs.pascal.backends.native.lowering.places import is_outside
from scriptlangs.pascal.backends.native.lowering.unit import TEXT
from scriptlangs.pascal.backends.native.runtime import ranges, scratch, shared
from scriptlangs.pascal.lowering import form
from scriptlangs.pascal.model import types
from scriptlangs.pascal.runtime.checks import MAX_SET_SIZE

SMALL_SET = types.Set(types.BYTE, False)
LARGE_SET = types.Set(types.MIXED, False)
_SMALL, _NONE = (0, 255), (types.MAX_WORD, types.INTEGER.low)
_OPERATORS = {"|": ranges.UNION, "&": ranges.INTERSECTION, "-": ranges.DIFFERENCE}
_OPERATORS["^"] = ranges.EITHER
_FIT = "checks.fit_set"
_MAX_TESTED_RUNS = 3

Words = list[Operand]


def _runs(members: Iterable[int]) -> list[Interval]:
    runs: list[Interval] = []
    for each in sorted(members):
        is_next = bool(runs) and runs[-1][1] == each - 1
        runs[len(runs) - is_next :] = [(runs[-1][0] if is_next else each, each)]
    return runs


def _words(members: Iterable[int]) -> list[int]:
    bits = sum(1 << each for each in members if 0 <= each < 256)
    return [bits >> 64 * index & (1 << 64) - 1 for index in range(4)]


def _combined(left: Operand, sign: str, right: Operand) -> Operand:
    if sign == "-":
        sign, right = "&", binary(right, "^", -1)
    if sign == "&" and (left == 0 or right == 0):
        return 0
    return right if left == 0 else binary(left, sign, right)


def _base(type: types.Type) -> Interval:
    assert isinstance(type, types.Set)
    return (type.base.low, type.base.high) if type.base else _NONE


def _name(node: form.Value) -> str:
    return node.operation if isinstance(node, form.Apply) else ""


def _ends(member: form.Value) -> list[form.Value]:
    if isinstance(member, form.Apply) and member.operation == "span":
        return operands_of(member)
    return [member]


class Sets:
    def __init__(self, expressions: Values) -> None:
        self._values = expressions
        self._frame = expressions.frame
        self._unit = expressions.frame.unit

    def _type(self, node: form.Value) -> types.Set:
        """As which a set that is no operation's result lies in memory."""
        type = node.type
        if isinstance(node, form.Load) and isinstance(node.place, form.Temporary):
            type = self._frame.temporaries[node.place][1]
        assert isinstance(type, types.Set)
        return type

    def _bounds(self, node: form.Value) -> Interval:
        if isinstance(node, form.Constant):
            assert isinstance(node.value, frozenset)
            return (min(node.value), max(node.value)) if node.value else _NONE
        if not isinstance(node, form.Apply) or _name(node) not in ("set", _FIT, *_OPERATORS):
            return _base(self._type(node))
        operands, bounds = operands_of(node), _NONE
        if node.operation == "set":
            for end in (end for member in operands for end in _ends(member)):
                bounds = hull(bounds, end.bounds if self._unit.plan.trusts_types else _NONE[::-1])
            return bounds
        left = self._bounds(operands[0])
        if node.operation in ("-", _FIT):
            return left if node.operation == "-" else overlap(left, _base(node.type))
        return (overlap if node.operation == "&" else hull)(left, self._bounds(operands[1]))

    def is_small(self, node: form.Value) -> bool:
        low, high = self._bounds(node)
        return self._unit.turbo or low > high or lies_in((low, high), _SMALL)

    def _variable(self, node: form.Value) -> Address:
        if isinstance(node, form.Load):
            spot = self._values.spot(node.place)
            assert isinstance(spot, Address)
            return self._frame.pin(spot)
        return Address(self._frame.atom(self._values.value(node)))

    def words(self, node: form.Value, check: form.Apply | None = None) -> Words:
        """Members beyond 0..255 are dropped, unless a constructor's fail the `check`."""
        frame, name = self._frame, _name(node)
        if isinstance(node, form.Constant):
            assert isinstance(node.value, frozenset)
            return [*_words(node.value)]
        if name == "fresh":
            return [0] * 4
        if not isinstance(node, form.Apply) or name not in ("set", _FIT, *_OPERATORS):
            return self._load(self._variable(node), self._type(node))
        operands = operands_of(node)
        if name == "set":
            words: Words = [0] * 4
            for member in operands:
                added = self._member(member, check)
                words = [_combined(a, "|", b) for a, b in zip(words, added, strict=True)]
        elif name == _FIT:
            return self._fitted(node)
        else:
            left = self.words(operands[0], check if name in "|-" else None)
            right = self.words(operands[1], check if name == "|" else None)
            words = [_combined(a, name, b) for a, b in zip(left, right, strict=True)]
        return [frame.atom(each) for each in words]

    def _member(self, member: form.Value, check: form.Apply | None) -> Words:
        frame, nodes = self._frame, _ends(member)
        ends = [frame.atom(self._values.value(each)) for each in nodes]
        self._limit_span(member, ends)
        for end in ends[::-1] if check else ():
            assert check
            fails = values.both(is_outside(end, 256), binary(ends[0], "<=", ends[-1]))
            frame.refuse(fails, check, end)
        low, high = hull(nodes[0].bounds, nodes[-1].bounds)
        words: Words = []
        for first in range(0, 256, 64):
            shifted = [binary(end, "-", first) for end in ends]
            if (high < first or low > first + 63) and self._unit.plan.trusts_types:
                words.append(0)
            elif len(ends) > 1:
                words.append(frame.call(ranges.span_bits, *shifted))
            else:
                is_here = negation(is_outside(shifted[0], 64))
                words.append(is_here and binary(is_here, "<<", binary(ends[0], "&", 63)))
        return words

    def _limit_span(self, member: form.Value, ends: list[Operand]) -> None:
        nodes = _ends(member)
        if len(nodes) > 1 and nodes[1].bounds[1] - nodes[0].bounds[0] >= MAX_SET_SIZE:
            is_too_wide = binary(binary(ends[1], "-", ends[0]), ">=", MAX_SET_SIZE)
            self._frame.refuse(is_too_wide, member, *ends)

    def _fitted(self, node: form.Apply) -> Words:
        frame, value, (low, high) = self._frame, operands_of(node)[0], _base(node.type)
        if not (lies_in((low, high), _SMALL) and self._is_small_but_for_members(value)):
            return self._from_ranges(self.ranges(node))
        words = self.words(value, node)
        outside = [
            _combined(word, "-", allowed)
            for word, allowed in zip(words, _words(range(low, high + 1)), strict=True)
        ]
        fails: Operand = 0
        for each in outside:
            fails = _combined(fails, "|", each)
        if fails:
            with frame.code.if_(fails):
                self._refuse_ranges(True, node, self._as_ranges(words))
        return words

    def _is_small_but_for_members(self, node: form.Value) -> bool:
        if isinstance(node, form.Apply) and node.operation in ("|", "-"):
            operands = operands_of(node)[: 2 if node.operation == "|" else 1]
            return all(map(self._is_small_but_for_members, operands))
        return _name(node) == "set" or self.is_small(node)

    def _refuse_ranges(self, when: Operand, check: form.Apply, members: Operand) -> None:
        with self._frame.code.if_(when):
            member = self._frame.call(ranges.culprit, members, _base(check.type)[0])
            self._frame.refuse(True, check, member)

    def _load(self, address: Address, type: types.Set) -> Words:
        frame, bitmap = self._frame, self._unit.layouts.bitmap(type)
        if not bitmap or not lies_in(_base(type), _SMALL):
            return self._from_ranges(self._load_ranges(address, type))
        words: Words = []
        for start, end in _overlaps(bitmap, type):
            word: Operand = (address + (start - bitmap.first // 8)).load() if start < end else 0
            if start < end < start + 8:
                word = binary(binary(word, "&", 256 ** (end - start) - 1), "<<", 8 * (start % 8))
            words.append(frame.atom(word))
        return words

    def _store(self, address: Address, type: types.Set, words: Words) -> None:
        bitmap = self._unit.layouts.bitmap(type)
        assert bitmap
        for word, (start, end) in zip(words, _overlaps(bitmap, None), strict=True):
            for offset, width in pieces(max(end - start, 0)):
                part = binary(word, ">>", 8 * (start % 8 + offset)) if width < 8 else word
                target = address + (start + offset - bitmap.first // 8)
                self._frame.code.do(target.store(part, width))

    def _from_ranges(self, members: Operand) -> Words:
        address = self._frame.allocate(32)
        self._frame.do(ranges.to_bitmap, address.value, 0, 32, members)
        return self._load(address, SMALL_SET)

    def _as_ranges(self, words: Words) -> Operand:
        self._store(address := self._frame.allocate(32), SMALL_SET, words)
        return self._load_ranges(address, SMALL_SET)

    def _load_ranges(self, address: Address, type: types.Set) -> Operand:
        frame = self._frame
        frame.take_scratch()
        if bitmap := self._unit.layouts.bitmap(type):
            return frame.atom(frame.call(ranges.from_bitmap, address.value, *bitmap))
        return frame.atom(frame.call(scratch.copied, frame.call(shared.text_of, address.load())))

    def _load_near(self, address: Address, type: types.Set, others: Operand) -> Operand:
        frame = self._frame
        if bitmap := self._unit.layouts.bitmap(type):
            return frame.atom(frame.call(ranges.from_bitmap_near, address.value, *bitmap, others))
        members = frame.call(shared.text_of, address.load())
        return frame.atom(frame.call(ranges.copied_near, members, others))

    def ranges(self, node: form.Value) -> Operand:
        frame, name = self._frame, _name(node)
        frame.take_scratch()
        if isinstance(node, form.Constant):
            assert isinstance(node.value, frozenset)
            edges = [each for low, high in _runs(node.value) for each in (low, high + 1)]
            data = b"".join([each.to_bytes(8, "little", signed=True) for each in edges])
            return values.struct(TEXT, [self._unit.module.constant(data), len(data)])
        if not isinstance(node, form.Apply) or name not in ("set", _FIT, *_OPERATORS):
            return self._load_ranges(self._variable(node), self._type(node))
        operands = operands_of(node)
        if name == _FIT:
            members = self.ranges(operands[0])
            fits = frame.call(ranges.lies_in, members, *_base(node.type))
            self._refuse_ranges(negation(fits), node, members)
            return members
        if name != "set":
            both = self._both_ranges(node)
            return frame.atom(frame.call(ranges.combined, *both, _OPERATORS[name]))
        members = None
        for member in operands:
            ends = [frame.atom(self._values.value(each)) for each in _ends(member)]
            self._limit_span(member, ends)
            run = frame.call(ranges.span, ends[0], ends[-1])
            members = frame.atom(
                frame.call(ranges.combined, members, run, ranges.UNION) if members else run
            )
        return members

    def _both_ranges(self, node: form.Apply) -> tuple[Operand, Operand]:
        """Of a variable that matters only where the other operand has members, little is read."""
        name, (left, right) = node.operation, operands_of(node)
        if name in ("&", "-", "<=") and isinstance(right, form.Load):
            first = self.ranges(left)
            return first, self._load_near(self._variable(right), self._type(right), first)
        is_steady = isinstance(left, form.Load) and not self._values.may_change(right)
        if name in ("&", ">=") and is_steady:
            address, second = self._variable(left), self.ranges(right)
            return self._load_near(address, self._type(left), second), second
        return self.ranges(left), self.ranges(right)

    def prepared(self, node: form.Value, type: types.Set) -> Words | Operand:
        """The value, ready for `store`."""
        is_small = lies_in(_base(type), _SMALL) or type.base is None
        return self.words(node) if is_small else self.ranges(node)

    def store(self, address: Address, type: types.Set, value: Words | Operand) -> None:
        frame, address = self._frame, self._frame.pin(address)
        if isinstance(value, list):
            self._store(address, type, value)
        elif bitmap := self._unit.layouts.bitmap(type):
            frame.do(ranges.to_bitmap, address.value, *bitmap, value)
        else:
            frame.code.do(address.store(frame.call(shared.replaced, address.load(), value)))

    def change_in_place(self, node: form.Assign) -> bool:
        """Lower `s := s + t` or `s := s - t` to a change of the variable, if it is that."""
        frame, value, type = self._frame, node.value, node.place.type
        assert isinstance(type, types.Set)
        check = value if isinstance(value, form.Apply) and value.operation == _FIT else None
        value, bitmap = operands_of(check)[0] if check else value, self._unit.layouts.bitmap(type)
        if not (isinstance(value, form.Apply) and value.operation in ("|", "-")):
            return False
        old, change = form.as_one_change(value)
        if value.operation == "|" and isinstance(old, form.Apply | form.Constant):
            old, change = change, old
        if self._change_twice(node.place, value, check):
            return True
        members = operands_of(change) if isinstance(change, form.Apply) else []
        if not (isinstance(old, form.Load) and is_same(old.place, node.place)):
            return False
        if self._values.may_change(change):
            return False
        if not bitmap or _name(change) != "set" or "span" in map(_name, members):
            if not self.is_small(old):
                self._change_runs(old, [(change, value.operation == "|")], check)
            return not self.is_small(old)
        address, (low, high) = self._variable(old), _base(type)
        given = [frame.atom(self._values.value(each)) for each in members]
        for member in given if check and value.operation == "|" else ():
            assert check
            frame.refuse(is_outside(binary(member, "-", low), high - low + 1), check, member)
        for member in given:
            bit = frame.atom(binary(member, "-", bitmap.first))
            with frame.code.if_(negation(is_outside(bit, 8 * bitmap.size))):
                # In whole words, which is how the set is most likely to be read next.
                size = 8 if bitmap.size % 8 == 0 else 4 if bitmap.size == 4 else 1
                word = frame.pin(address.moved(binary(binary(bit, ">>", 3), "&", -size)))
                mask = binary(1, "<<", binary(bit, "&", 8 * size - 1))
                frame.code.do(word.store(_combined(word.load(size), value.operation, mask), size))
        return True

    def _change_twice(self, place: form.Place, value: form.Apply, check: form.Apply | None) -> bool:
        """For `s - a + b`, and for `s + a - b` if that needs no check."""
        inner, second = form.as_one_change(value)
        if not (isinstance(inner, form.Apply) and inner.operation in ("|", "-")):
            return False
        (old, first), adds_first = form.as_one_change(inner), inner.operation == "|"
        if not (isinstance(old, form.Load) and is_same(old.place, place)) or self.is_small(old):
            return False
        if (check and adds_first) or self._values.may_change(first, second):
            return False
        self._change_runs(old, [(first, adds_first), (second, not adds_first)], check)
        return True

    def _change_runs(
        self, old: form.Load, changes: list[tuple[form.Value, bool]], check: form.Apply | None
    ) -> None:
        """Each change is some members, and whether they are added."""
        frame, address = self._frame, self._variable(old)
        steps = [(self.ranges(change), is_adding) for change, is_adding in changes]
        for members, is_adding in steps:
            if check and is_adding:
                fits = frame.call(ranges.lies_in, members, *_base(check.type))
                self._refuse_ranges(negation(fits), check, members)
        for step in steps:
            if bitmap := self._unit.layouts.bitmap(self._type(old)):
                frame.do(ranges.change_bitmap, address.value, *bitmap, *step)
            else:
                frame.do(ranges.change, address.value, *step)

    def _is_empty(self, node: form.Load) -> Operand:
        address = self._variable(node)
        if bitmap := self._unit.layouts.bitmap(self._type(node)):
            return self._frame.call(ranges.is_clear, address.value, bitmap.size)
        return binary(address.load(), "==", 0)

    def contains(self, node: form.Apply) -> Operand:
        frame, (first, container) = self._frame, operands_of(node)
        member = frame.atom(self._values.value(first))
        if isinstance(container, form.Constant) and isinstance(container.value, frozenset):
            if len(runs := _runs(container.value)) <= _MAX_TESTED_RUNS:
                found: Operand = False
                for low, high in runs:
                    is_inside = negation(is_outside(binary(member, "-", low), high - low + 1))
                    found = is_inside if found is False else binary(found, "|", is_inside)
                return found
            if self.is_small(container):
                data = b"".join([each.to_bytes(8, "little") for each in _words(container.value)])
                return self._test(Address(self._unit.module.constant(data)), Bitmap(0, 32), member)
        elif isinstance(container, form.Load):
            address = self._variable(container)
            if bitmap := self._unit.layouts.bitmap(self._type(container)):
                return self._test(address, bitmap, member)
            return frame.call(ranges.contains, frame.call(shared.text_of, address.load()), member)
        if not self.is_small(container):
            return frame.call(ranges.contains, self.ranges(container), member)
        word: Operand = 0
        for index, each in enumerate(self.words(container)):
            if each:
                is_here = binary(binary(member, ">>", 6), "==", index)
                word = frame.call(subset.select, each, word, is_here)
        return values.truth(binary(binary(word, ">>", binary(member, "&", 63)), "&", 1))

    def _test(self, address: Address, bitmap: Bitmap, member: Operand) -> Operand:
        bit = self._frame.atom(binary(member, "-", bitmap.first))
        is_inside = negation(is_outside(bit, 8 * bitmap.size))
        if is_inside is False:
            return False
        byte = address.moved(binary(bit, ">>", 3)).load(1)
        return values.both(is_inside, binary(binary(byte, ">>", binary(bit, "&", 7)), "&", 1))

    def is_among(self, node: form.Apply) -> Operand:
        frame, (first, *members) = self._frame, operands_of(node)
        member, found = frame.atom(self._values.value(first)), frame.code.let(True)
        with frame.code.block() as done:
            for each in members:
                ends = [frame.atom(self._values.value(end)) for end in _ends(each)]
                frame.code.branch(
                    done, values.both(binary(member, ">=", ends[0]), binary(member, "<=", ends[-1]))
                )
            frame.code.assign(found, False)
        return found

    def compare(self, node: form.Apply) -> Operand:
        frame, name, operands = self._frame, node.operation, operands_of(node)
        is_small = all(map(self.is_small, operands))
        match operands:
            case [form.Load() as own, form.Constant(value=none)] if not (none or is_small):
                if name in ("=", "<>"):
                    return self._is_empty(own) if name == "=" else negation(self._is_empty(own))
        left, right = map(self.words, operands) if is_small else self._both_ranges(node)
        left, right = (right, left) if name == ">=" else (left, right)
        sign, difference = "-" if name in ("<=", ">=") else "^", 0
        if is_small:
            for one, other in zip(left, right, strict=True):
                difference = _combined(difference, "|", _combined(one, sign, other))
        else:
            difference = frame.parts(frame.call(ranges.combined, left, right, _OPERATORS[sign]))[1]
        return binary(difference, "!=" if name == "<>" else "==", 0)


def _overlaps(bitmap: Bitmap, type: types.Set | None) -> list[Interval]:
    """For each of the four words, the bytes of it that the bitmap has and the type can need."""
    start, end = bitmap.first // 8, bitmap.first // 8 + bitmap.size
    if type and type.base:
        end = min(end, 8 * (type.base.high // 64 + 1))
    return [(max(start, first), min(end, first + 8)) for first in range(0, 32, 8)]
