"""The native engine: an interpreter in the typed subset, which takes over a long run."""
