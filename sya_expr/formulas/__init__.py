"""Formulas as a textbook writes them: a scanner, a table of precedence, arithmetic and three parsers."""

PARSERS = ("yard", "descent", "pratt")
