"""The native twins of `pascal.library.turbo`."""
