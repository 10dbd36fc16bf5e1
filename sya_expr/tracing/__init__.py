"""Watches a run of the real stages, and shows it.

`record` observes a call of expr, `formulas` a formula and `patterns` a match. `reasons` and `terms` put the
moves in words, `data` is the record as JSON, and `views/` draws it.
"""
