"""Follows one run of a script as bash would, and starts nothing. `interpreter` is the way in.

What only a real run would tell is unknown. Both branches of such a test are followed, as `execution` says.
"""
