"""The interpreter, in the typed subset. It never calls Python, but returns to it with a request."""
