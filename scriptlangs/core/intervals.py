"""Arithmetic on the bounds of integers, by which a compiler leaves out needless checks."""

from scriptlangs.core.integers import divide

# The least and the greatest value.
Interval = tuple[int, int]


def lies_in(inner: Interval, outer: Interval) -> bool:
    return outer[0] <= inner[0] and inner[1] <= outer[1]


def overlap(one: Interval, other: Interval) -> Interval:
    """Its bounds are crossed if the two have no value in common."""
    return max(one[0], other[0]), min(one[1], other[1])


def hull(one: Interval, other: Interval) -> Interval:
    return min(one[0], other[0]), max(one[1], other[1])


def magnitude(value: Interval) -> int:
    """The greatest absolute value."""
    return max(-value[0], value[1])


def bits(value: Interval) -> int:
    """How many bits the values need, besides a sign."""
    return max(value[1], ~value[0]).bit_length()


def negated(value: Interval) -> Interval:
    return -value[1], -value[0]


def inverted(value: Interval) -> Interval:
    return ~value[1], ~value[0]


def combine(left: Interval, operator: str, right: Interval) -> Interval:
    """The bounds of an exact result. The operators are Python's, but "/" truncates.

    A divisor of 0 is taken to be refused, and a shift's count must not be negative.
    """
    if operator == "+":
        return left[0] + right[0], left[1] + right[1]
    if operator == "-":
        return left[0] - right[1], left[1] - right[0]
    if operator == "*":
        corners = [one * other for one in left for other in right]
    elif operator == "<<":
        corners = [one << count for one in left for count in right]
    elif operator == ">>":
        corners = [one >> count for one in left for count in right]
    elif operator == "/":
        if right[0] < 0:
            return -magnitude(left), magnitude(left)
        corners = [divide(one, max(other, 1)) for one in left for other in right]
    else:
        return _bitwise(left, operator, right)
    return min(corners), max(corners)


def _bitwise(left: Interval, operator: str, right: Interval) -> Interval:
    masks = [high for low, high in (left, right) if low >= 0]
    if operator == "&" and masks:
        return 0, min(masks)
    limit = 1 << max(bits(left), bits(right))
    return 0 if len(masks) == 2 else -limit, limit - 1
