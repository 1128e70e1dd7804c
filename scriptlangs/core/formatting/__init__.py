"""What the formatters share. Only the blanks between tokens and comments ever change.

A language's `formatting.format_script(source, driver)` calls `checking.reformat` with two
functions: one reads a source, the other marks on a `Layout` where lines start and spaces go.
"""
