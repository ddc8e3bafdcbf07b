"""Defines how often the invented titles come out. Each has ten volumes, the last under way."""

import json
from dataclasses import dataclass
from datetime import date, timedelta
from functools import cache
from itertools import islice
from typing import NamedTuple

from dateutil.relativedelta import relativedelta

from serials.models import Issue
from serials.prediction import parse_pattern

VOLUMES = 10
VARIANTS = 84


class Rhythm(NamedTuple):
    name: str
    issues_a_year: int
    calendar: str
    titles_in_a_hundred: int

    @property
    def pattern(self) -> str:
        return f"$a v. $b no. $u {self.issues_a_year} $v r $i (year) $j (month) {self.calendar}"


RHYTHMS = [
    Rhythm("Weekly", 52, "$k (day) $w w", 6),
    Rhythm("Every two weeks", 26, "$k (day) $w e", 3),
    Rhythm("Monthly", 12, "$w m", 25),
    Rhythm("Monthly (July/Aug. combined)", 11, "$w m $y cm07/08", 8),
    Rhythm("Every two months", 6, "$w b", 17),
    Rhythm("Quarterly", 4, "$w q", 29),
    Rhythm("Twice a year", 2, "$w f", 7),
    Rhythm("Yearly", 1, "$w a", 5),
]


class Piece(NamedTuple):
    day: date
    # The columns of its issue, as the database takes them.
    columns: tuple[str, ...]


PIECE_COLUMNS = "values date description sort_key volume"


@dataclass(frozen=True)
class Publication:
    rhythm: Rhythm
    volumes: list[list[Piece]]
    next_volume: int
    next_day: date
    next_start: str


@cache
def publication(rhythm: Rhythm, variant: int, today: date) -> Publication:
    """Predict a title's issues relative to today, so that any month measures the same library."""
    current = (today - relativedelta(months=3 + variant % 6)).replace(day=1 + variant // 3)
    if "$k" in rhythm.calendar:
        first = current - timedelta(weeks=52 * (VOLUMES - 1))
    else:
        first = current - relativedelta(years=VOLUMES - 1)
    if "$y" in rhythm.calendar and first.month in (7, 8):
        first = first.replace(month=6 if first.month == 7 else 9)
    day = f" $k {first:%d}" if "$k" in rhythm.calendar else ""
    start = f"$a {1 + variant} $b 1 $i {first.year} $j {first:%m}{day} $3 {first:%Y%m%d}"
    issues = parse_pattern(rhythm.pattern).issues(start)
    volumes = [
        [
            _piece(Issue(values=each.subfields, date=each.date, description=each.description))
            for each in islice(issues, rhythm.issues_a_year)
        ]
        for _volume in range(VOLUMES)
    ]
    following = next(issues)
    return Publication(rhythm, volumes, 1 + variant + VOLUMES, following.date, following.start)


def _piece(issue: Issue) -> Piece:
    stored = json.dumps(issue.values), str(issue.date), issue.description
    return Piece(issue.date, (*stored, issue.derive_sort_key(), issue.derive_volume()))
