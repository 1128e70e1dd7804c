"""The routines that the rows of `model.units` name. A module is imported only if it is used.

A `var` or `out` parameter of a simple type arrives as a `Cell`, and an untyped one as an `Extent`.
"""
