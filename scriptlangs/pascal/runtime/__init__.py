"""What generated code runs against.

How values are held: an ordinal is an int, a real a float, a string bytes and a set a frozenset.
A variable of a long string or a large set may hold one of the `drafts` instead.
An array or a record is a list that is only ever changed in place. A pointer is a list whose first
item is the variable, and which `dispose` empties; `nil` is False. What is undefined is None.
`values` has the slots of those lists.
"""
