"""The Python engine: the reference, and the quickest to start."""
