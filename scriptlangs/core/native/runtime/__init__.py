"""What runs inside a module, in the typed subset of Python. Only what is reached is compiled."""
