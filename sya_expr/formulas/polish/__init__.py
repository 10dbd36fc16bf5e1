"""Reads Polish notation: postfix, as in `a b + c *`, and prefix, as in `* + a b c`.

`reader` is the algorithm. Before it, `cutting` makes the tokens, and `lists` takes the brackets out of
an S-expression.
"""
