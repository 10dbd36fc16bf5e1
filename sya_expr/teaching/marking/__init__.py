"""Marks a student's answer or program, and names the mistake.

Each known mistake is a variant of the algorithm. A mistake is named when its variant gives the very
answers that the student gave.

    mistakes ─► variants ─► faulty_yard ─► questions ─┬─► written: one answer ─────┬─► findings ─► reports
                                                      └─► programs/: many answers ─┘

Start at `written`, which is the whole method in small. The names here are the command's choices.
"""

GOALS = ("postfix", "prefix", "value")
FORMATS = ("text", "json", "gradescope")
OPERANDS = ("letters", "capitals", "digits")
POWER_SIGNS = ("^", "$", "**", "↑")
FEATURES = ("power", "numbers", "operators")  # what a program may lack, unless the teacher requires it
