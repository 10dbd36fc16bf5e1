"""Marks a student's answer or program, and names the mistake.

Each known mistake is a variant of the algorithm. A mistake is named when its variant gives the very
answers that the student gave.

    mistakes ─► variants ─► faulty_yard ─► questions ─┬─► written: one answer ─────┬─► findings ─► reports
                                                      └─► programs/: many answers ─┘

`faulty_yard` is a second yard, so that the real one can stay the textbook's. To name one more mistake, word
it in `mistakes`, list its forms in `variants`, and make it in `faulty_yard`.

Start at `written`, which is the whole method in small. The names here are the command's choices.
"""

GOALS = ("postfix", "prefix", "value")
FORMATS = ("text", "json", "gradescope")
OPERANDS = ("letters", "capitals", "digits")
POWER_SIGNS = ("^", "$", "**", "↑")
FEATURES = ("power", "numbers", "operators")  # what a program may lack, unless the teacher requires it
