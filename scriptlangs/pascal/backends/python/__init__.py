"""Turns the lowered form into Python, and runs that. `runtime` describes how values are held."""
