"""Regular expressions: one syntax, and several engines that give the same matches.

`pattern` gives a line to Python's `re` where `cost` proves backtracking quick, else to `trial`, and
failing that to `automaton`, which takes linear time. `bulk` runs PCRE2's JIT over many lines.
"""
