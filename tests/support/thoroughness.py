"""`make test THOROUGH=1`, which CI runs, makes every random draw and starts each command afresh."""

import os

IS_THOROUGH = bool(os.environ.get("THOROUGH"))


def draws(count, at_least=1):
    """How many of a test's random cases to try. A quick run takes the first fifth."""
    return count if IS_THOROUGH else max(count // 5, at_least)
