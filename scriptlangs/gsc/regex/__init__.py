"""Regular expressions: one syntax, and the matchers of the Python engine.

`pattern` gives a text to Python's `re` where `cost` proves backtracking quick, and else to
`automaton`, which finds the same matches in linear time.
"""
