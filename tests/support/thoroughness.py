"""`make test THOROUGH=1`, which CI runs, tries all the random cases and starts each command afresh."""

import os

IS_THOROUGH = os.environ.get("THOROUGH", "0") not in ("", "0")


def draws(count, at_least=1):
    """How many of a test's random cases to try. A quick run takes the first fifth, or `at_least` some."""
    return count if IS_THOROUGH else max(count // 5, at_least)
