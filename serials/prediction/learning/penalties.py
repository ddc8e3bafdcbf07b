"""This module sets what each disagreement between a pattern and the past costs that pattern."""

from collections.abc import Sequence
from math import log

RULE = 0.08
HINT_IGNORED = 0.4
VOLUME_OVERFULL = 0.3
OTHER_DAY = 0.3
GAP = 1.0
NEAR_MISS = 1.5
NUMBER_NEVER_SEEN = 2.0
SLIP = 3.0
BREAK = 5.0
# A pattern that costs this much more than the best is not worth offering.
CLOSE = 7.0

# What an exception that was seen once costs, as a share of the surprise that it explains.
SHARE_IF_SEEN_ONCE = 0.7
VOLUME_DATES_UNLIKELY = 0.2

# This lies between one break and two, so that the second odd step of a kind starts a new pattern.
_CHANGE_OF_PATTERN = 6.0
_UNKNOWN_PATTERN = 1.0
_AGE_AT_HALF_WEIGHT = 12


def gap_cost(missing: int, missing_before: int) -> float:
    """Returns the cost of `missing` issues, which is high if as many were missing just before."""
    if missing <= 0:
        return 0
    return BREAK if missing == missing_before else GAP + log(missing) / 3


def weigh(rivals: Sequence[Sequence[float]]) -> list[tuple[float, int]]:
    """Totals each rival pattern's costs, and finds the issue from which it holds.

    Recent issues count most. For the price of a change of pattern, the issues before that point are
    put down to whichever rivals explain them best, or to a pattern that is not among them.
    """
    totals = [(0.0, 0)] * len(rivals)
    count = len(rivals[0]) if rivals else 0
    unknown = best = 0.0
    for index in range(count):
        weight = 1 / (1 + (count - 1 - index) / _AGE_AT_HALF_WEIGHT)
        totals = [
            (total + costs[index] * weight, begins)
            for (total, begins), costs in zip(totals, rivals, strict=True)
        ]
        # The first issue of a new pattern has nothing to follow from, so another must follow it.
        if 0 < index < count - 1:
            totals = [min(total, (best + _CHANGE_OF_PATTERN, index)) for total in totals]
        unknown = min(unknown, best + _CHANGE_OF_PATTERN) + _UNKNOWN_PATTERN * weight
        best = min(unknown, min(totals)[0])
    return totals
