"""The language server. It analyses scripts, and never runs one."""
