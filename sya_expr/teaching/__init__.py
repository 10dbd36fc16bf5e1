"""Exercises, worksheets and marking.

`exercises` makes exercises, `material` reads a teacher's own, and `conversion` changes their notation.
`tasks` says what each asks for, and `worksheets` lays them out. `marking/` names a student's mistakes.
"""
