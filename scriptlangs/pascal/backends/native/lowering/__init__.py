"""Turns the lowered form into a module."""
