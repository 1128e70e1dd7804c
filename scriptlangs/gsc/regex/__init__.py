"""Regular expressions: one syntax, and three engines that give the same matches.

- `pattern` matches a line with Python's `re`, where `cost` proves backtracking quick.
- `automaton` matches every other line, in linear time.
- `bulk` runs PCRE2's JIT over a block of many lines.
"""
