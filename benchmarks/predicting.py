"""Times predicting issues with their descriptions against rrule's bare dates."""

from collections.abc import Callable, Iterable, Iterator
from datetime import datetime
from functools import partial
from itertools import islice
from statistics import median

from dateutil.rrule import MO, MONTHLY, TH, WEEKLY, rrule

from benchmarks.figures import Figure, seconds
from serials.prediction import parse_pattern

ISSUES, ROUNDS = 1000, 51
_FIRST = datetime(2027, 1, 4)
# The holidays are left in rrule's dates: taking them out would only slow the baseline.
_RHYTHMS: list[tuple[str, str, str, Callable[[], Iterable[datetime]]]] = [
    (
        "monthly with a double issue",
        "$a v. $b no. $u 11 $v r $i (year) $j (month) $w m $x 01 $y cm07/08",
        "$a 1 $b 1 $i 2027 $j 01 $3 20270104",
        lambda: rrule(MONTHLY, _FIRST, bymonth=(1, 2, 3, 4, 5, 6, 7, 9, 10, 11, 12)),
    ),
    (
        "weekly",
        "$a v. $b no. $u var $v r $i (year) $j (month) $k (day) $w w $x 01",
        "$a 1 $b 1 $i 2027 $j 01 $k 04",
        lambda: rrule(WEEKLY, _FIRST),
    ),
    (
        "twice-weekly less holidays",
        "$a v. $b no. $u var $v r $i (year) $j (month) $k (day) $w c $x 01 "
        "$y pw00mo,00th $y od0101,0704,1225 $y ow0901mo,1104th",
        "$a 1 $b 1 $i 2027 $j 01 $k 04",
        lambda: rrule(WEEKLY, _FIRST, byweekday=(MO, TH)),
    ),
]


def measure() -> Iterator[Figure]:
    for name, pattern, start, rule in _RHYTHMS:
        rounds = [
            (seconds(partial(_predict, pattern, start)), seconds(partial(_dates, rule)))
            for _round in range(ROUNDS)
        ]
        ours, bare = (median(times) / ISSUES * 1e6 for times in zip(*rounds, strict=True))
        yield Figure(f"predicting a {name}", ours, bare, "µs an issue", 3)


def _predict(pattern: str, start: str) -> list[str]:
    return [issue.description for issue in islice(parse_pattern(pattern).issues(start), ISSUES)]


def _dates(rule: Callable[[], Iterable[datetime]]) -> list[datetime]:
    return list(islice(rule(), ISSUES))
