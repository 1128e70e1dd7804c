"""What each operation of the typed tree does, in Python. It is the reference."""
