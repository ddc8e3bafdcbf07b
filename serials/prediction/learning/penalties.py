"""This module sets what each disagreement between a pattern and the past costs that pattern."""

from collections.abc import Sequence
from math import log

RULE = 0.08
HINT_IGNORED = 0.4
VOLUME_OVERFULL = 0.3
OTHER_DAY = 0.3
GAP = 1.0
NEAR_MISS = 1.5
SLIP = 3.0
BREAK = 5.0

_CHANGE_OF_PATTERN = 1.0
_LEFT_BEFORE_CHANGE = 0.7
_SHORTEST_NEW_PATTERN = 3
_AGE_AT_HALF_WEIGHT = 12


def gap_cost(missing: int, missing_before: int) -> float:
    """Returns the cost of `missing` issues, which is high if as many were missing just before."""
    if missing <= 0:
        return 0
    return BREAK if missing == missing_before else GAP + log(missing) / 3


def weigh(costs: Sequence[float]) -> tuple[float, int]:
    """Totals the issues' costs, recent ones counting most, and finds where the pattern begins.

    The issues before that point are put down to an earlier pattern, at a flat price each.
    """
    ages = range(len(costs) - 1, -1, -1)
    weights = [1 / (1 + age / _AGE_AT_HALF_WEIGHT) for age in ages]
    total = sum(cost * weight for cost, weight in zip(costs, weights, strict=True))
    best = total, 0
    total += _CHANGE_OF_PATTERN
    for index in range(len(costs) - _SHORTEST_NEW_PATTERN):
        total += (_LEFT_BEFORE_CHANGE - costs[index]) * weights[index]
        # The first issue of a new pattern has nothing to follow from.
        best = min(best, (total - costs[index + 1] * weights[index + 1], index + 1))
    return best
