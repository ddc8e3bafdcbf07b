"""This module reads $x, the points in the year at which a new volume begins."""

import re
from collections.abc import Iterable

from .errors import PatternError
from .month_arithmetic import SEASONS, month_length
from .translation import _


def read_changes(values: Iterable[str]) -> tuple[tuple[int, int], ...]:
    """Reads $x as (month or season, day) pairs in the order given, with 0 for no day."""
    points = [point.strip() for value in values for point in value.split(",")]
    return tuple(dict.fromkeys(_change(point) for point in points if point))


def _change(point: str) -> tuple[int, int]:
    if re.fullmatch("[0-9]{1,2}", point) and int(point) in (*range(1, 13), *SEASONS):
        return int(point), 0
    if re.fullmatch("[0-9]{4}", point):
        month, day = int(point[:2]), int(point[2:])
        if 1 <= month <= 12 and 1 <= day <= month_length(2000, month):
            return month, day
    message = _(
        "“%(value)s” is not a point in the year. Write a month (01), a season (21) or a month "
        "and day (0901)."
    )
    raise PatternError("$x", message % {"value": point})
