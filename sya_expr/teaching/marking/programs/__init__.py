"""Marks a student's program, by the answers that it gives to many formulas.

    probing ─► features ─► topics ─► hypotheses ─► shrinking
    how to     what it     ask, by   which         the smallest formula
    talk to it has         topic     mistakes      that has no explanation

Start at `marker`, which joins these. `program` puts the questions, and `output` finds each answer in what was
printed. Only `processes` starts a process, so most tests hand in a `Runner` that starts none.
"""
