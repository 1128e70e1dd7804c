"""The ways to run a typed tree."""
