"""Set operations that give back an operand where they can, so that states share their sets.

The analysis keeps a state for each node, and even an empty set takes 200 bytes.
"""

from typing import TypeVar

Member = TypeVar("Member")


def union(first: frozenset[Member], second: frozenset[Member]) -> frozenset[Member]:
    if first is second or second <= first:
        return first
    if first <= second:
        return second
    return first | second


def intersection(first: frozenset[Member], second: frozenset[Member]) -> frozenset[Member]:
    if first <= second:
        return first
    return first & second
