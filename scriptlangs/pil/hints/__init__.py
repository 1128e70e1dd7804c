"""What to say about a mistake. Nothing here is imported until a script has one."""
