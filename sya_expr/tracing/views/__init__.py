"""Draws a record. There is one file or folder for each format."""

# The command lists these without loading rich. `formats` draws them.
FORMATS = ("text", "json", "markdown", "dot", "svg", "html")
