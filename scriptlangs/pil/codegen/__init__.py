"""A checked tree to Python: one function, whose locals are the script's variables."""
