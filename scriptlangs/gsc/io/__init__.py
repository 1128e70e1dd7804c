"""Reading inputs and writing results: all that a run does outside the script."""
