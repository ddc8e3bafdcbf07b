"""This module orders a title's issues, across changes of numbering and with or without dates.

Numbers decide for as long as they count upwards. Each such stretch is a chain, and dates decide
only between chains. So a late no. 3 stays before no. 4, a new series follows the old one, and an
issue with no date finds its place by its number.
"""

import datetime
from bisect import bisect_right
from collections.abc import Iterator, Sequence
from dataclasses import dataclass

from serials.designation.value import MAIN, NUMBERING, Designation

# A title's first issues may come out of turn. To go back further than this is to start again.
_MOST_OUT_OF_TURN = 2
_MOST_VOLUMES_A_YEAR = 6


@dataclass
class _Entry:
    place: int
    designation: Designation
    # Issues in one chain have the same levels.
    shape: tuple[object, ...]
    key: str
    year: int | None
    day: datetime.date
    # A firm entry is a dated issue of the main run. The others are fitted in among these.
    is_firm: bool


def eras_of(designations: Sequence[Designation]) -> list[int]:
    """Give each issue an era. Issues then sort by era, `sort_key` and their place in this list.

    The era goes up only where the sort key alone would be wrong, so most titles have just one.
    """
    eras, era, previous = [0] * len(designations), 0, ("", 0)
    for entry in _in_order([_entry(*each) for each in enumerate(designations)]):
        key = entry.designation.sort_key, entry.place
        era += key < previous
        eras[entry.place], previous = era, key
    return eras


def _entry(place: int, designation: Designation) -> _Entry:
    numbering = {
        code: designation.values[code] for code in NUMBERING if designation.values.get(code)
    }
    # A supplement that staff add often has the number of the issue that it came with.
    has_own_run = designation.unit != MAIN and designation.predicted
    year = next(iter(designation.years), None)
    day = designation.date or datetime.date.max
    if designation.predicted:
        year = year or day.year
    elif designation.cover_date and designation.values.get("j"):
        day = designation.cover_date
    elif year:
        day = min(max(day, datetime.date(year, 1, 1)), datetime.date(year, 12, 31))
    is_dated = designation.predicted or bool(year and designation.values.get("j"))
    return _Entry(
        place,
        designation,
        (designation.run if has_own_run else None, tuple(numbering)[:2]),
        designation.number_key,
        year,
        day,
        is_firm=is_dated and designation.unit == MAIN,
    )


def _in_order(entries: list[_Entry]) -> list[_Entry]:
    chains: list[list[_Entry]] = []
    by_shape: dict[object, list[list[_Entry]]] = {}
    for entry in sorted(entries, key=_turn):
        alike = by_shape.setdefault(entry.shape, []) if entry.key else []
        fits = [(misfit, n) for n, chain in enumerate(alike) if (misfit := _misfit(entry, chain))]
        if fits:
            chain = alike[min(fits)[1]]
            chain.insert(_slot(entry, chain), entry)
        else:
            chains.append([entry])
            alike.append(chains[-1])
    dated = [
        (day, number, position, entry)
        for number, chain in enumerate(chains)
        for position, (day, entry) in enumerate(zip(_days(chain), chain, strict=True))
    ]
    return [row[-1] for row in sorted(dated, key=lambda row: row[:-1])]


def _turn(entry: _Entry) -> tuple[object, ...]:
    """Return a key by which the best-dated issues are put into chains first."""
    key = entry.designation.sort_key
    if entry.is_firm:
        return 0, entry.day, key
    return (1, entry.year, entry.designation.unit, key) if entry.year else (2, key)


def _slot(entry: _Entry, chain: list[_Entry]) -> int:
    return bisect_right(chain, entry.key, key=lambda each: each.key)


def _misfit(entry: _Entry, chain: list[_Entry]) -> tuple[bool, datetime.timedelta] | None:
    """Rate how badly the issue fits the chain at its number, or return None if it cannot join."""
    slot = _slot(entry, chain)
    lower, upper = chain[slot - 1] if slot else None, chain[slot] if slot < len(chain) else None
    years = [each.year for each in (lower, entry, upper) if each and each.year]
    if entry.year and years != sorted(years):
        return None
    if any(each and _is_out_of_reach(entry, each) for each in (lower, upper)):
        return None
    repeats = bool(lower and lower.key == entry.key)
    if entry.is_firm and lower and repeats and lower.day != entry.day:
        return None
    if entry.is_firm and upper and not lower and not _comes_just_before(entry, upper):
        return None
    distance = min(abs(each.day - entry.day) for each in (lower, upper) if each)
    return repeats and not entry.year, distance


def _is_out_of_reach(entry: _Entry, other: _Entry) -> bool:
    """Say whether two volumes are too far apart to have come out in these years."""
    volumes = [each.designation.numbers_at("a") for each in (entry, other)]
    if not (entry.year and other.year and all(volumes) and "b" in entry.designation.values):
        return False
    years = abs(entry.year - other.year) + 1
    return abs(volumes[0][0] - volumes[1][0]) > _MOST_VOLUMES_A_YEAR * years


def _comes_just_before(entry: _Entry, upper: _Entry) -> bool:
    own, other = entry.designation.numbers[-1], upper.designation.numbers[0]
    if own[:-1] != other[:-1] or not (own[-1].isdecimal() and other[-1].isdecimal()):
        return False
    return int(other[-1]) - int(own[-1]) <= _MOST_OUT_OF_TURN


def _days(chain: list[_Entry]) -> Iterator[datetime.date]:
    """Date a chain's issues so that the dates never go back. Firm dates overrule the others."""
    first_firm = next((each.day for each in chain if each.is_firm), None)
    has_years = any(each.year for each in chain)
    day = first_firm or next((each.day for each in chain if each.year), chain[0].day)
    if first_firm and chain[0].year and chain[0].year < day.year:
        day = datetime.date(chain[0].year, 1, 1)
    for entry in chain:
        if entry.is_firm or (not first_firm and (entry.year or not has_years)):
            day = max(day, entry.day)
        elif entry.year:
            day = max(day, datetime.date(entry.year, 1, 1))
        yield day
