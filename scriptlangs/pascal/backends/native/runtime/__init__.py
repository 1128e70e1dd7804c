"""What runs inside the module, in the typed subset of Python."""
