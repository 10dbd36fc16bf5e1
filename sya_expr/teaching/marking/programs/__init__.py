"""Marks a student's program, by the answers that it gives to many formulas.

    probing ─► features ─► topics ─► naming ─► shrinking
    how to     what it     ask, by   which     the smallest formula
    talk to it has         topic     mistakes  that has no explanation

Start at `marker`, which joins these. `program` puts the questions, and `output` finds each answer in what was
printed. Nothing here starts a process: the command hands in a `Runner`.
"""
