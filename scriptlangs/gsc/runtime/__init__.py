"""The operations on the line, its fields and the tables, in Python. They are the reference."""
