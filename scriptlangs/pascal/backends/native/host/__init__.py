"""Runs a module, and does in Python what it asks for."""
