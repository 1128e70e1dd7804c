"""Twins of the library's functions. Each module has a table `TWINS`, by the script's names.

A twin finds its arguments through `arguments`, and runs in its caller's frame. It gives a value; or
`DECLINED`, before it has changed anything, for Python's function to take the call. So it handles
only what is usual, and no error message exists twice. One that calls back is in `callbacks`.
"""
