"""Draws a record. `tables` and `labels` hold what all formats show alike, and only `terminal/` uses rich.

To add a format, write a function from a record to text, enter it in `formats`, and name it below.
"""

# The command lists these without loading rich. `formats` draws them.
FORMATS = ("text", "json", "markdown", "dot", "svg", "html")
