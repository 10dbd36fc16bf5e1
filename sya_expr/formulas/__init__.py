"""Formulas as a textbook writes them: in infix, postfix or prefix, under a table of precedence.

    infix ───► scanner ──► yard, descent or pratt ─┐
                                                   ├─► tree ─► writing ─► any notation
    postfix or prefix ───► polish/ ────────────────┘

Start at `formula`, which joins the parts. This module is quick to import, so the commands take their
choices from it.
"""

PARSERS = ("yard", "descent", "pratt")
# Two more ways to run the yard: taking turns with the machine, and beside the other two parsers.
PARSER_CHOICES = (*PARSERS, "two-stack", "all")

READABLE = ("infix", "postfix", "prefix")
DIVISIONS = ("exact", "integer")
PARTNERS = {"(": ")", "[": "]", "{": "}"}  # of the brackets
