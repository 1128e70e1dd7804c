"""Strings, numbers, literals and wildcards, which need neither the parser nor a run."""
