"""Compiles statements to Python: `actions` for what each one does, `flow` for their order."""
