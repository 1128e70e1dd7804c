"""Reading a script: its text, tokens, tree, symbols and diagnostics."""
