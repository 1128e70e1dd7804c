"""Native twins of functions of `pascal.library` and `pascal.runtime`, under the same names.

An operation without a twin is done by Python, at the cost of a few microseconds. A twin does the
common cases and hands the rest to `python`, so that each error and each rarity exists once.

A twin takes the operands of its original, without the machine:

| Operand | Parameter |
| --- | --- |
| an ordinal, a pointer | `int`; a qword has its 64 bits. A boolean is a `bool` or an `int` |
| a real | `float` |
| a string | `Text`, which holds until the statement ends |
| an open or a dynamic array | `Span` |
| an `array of const` | `Span` of `Item`s |
| an untyped variable | `Span` of bytes: its address, and the room from there |
| a set, an array, a record | `int`, its address |
| a `var` parameter of a simple type | `Cell` |
| a type, or a name for a message | `Known` |
| omitted, or None | the default |

A last parameter `result_type` or `element_type` is `Known`: the type of the result, or that of the
elements of the first operand. A name can stand for a tuple of twins, for different types.

A string result may be a part of an operand, or lie in `scratch`; a dynamic array is a new handle.
Irie's procedures give their results as a tuple, or alone if there is one.
"""
