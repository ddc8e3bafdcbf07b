"""Reads an issue's or an entry's values as stretches between two points."""

import re
from dataclasses import dataclass, replace
from datetime import date
from functools import lru_cache
from math import inf

from serials.prediction import CAPTION_CODES, Caption, month_or_season, read_numeral, years_in
from serials.services.statements.numbering import Numbering, Values

HELD, UNPUBLISHED = "held", "not_published"
Position = tuple[int, ...]
_SUPPLIED = re.compile(r"[<>\[\]]")
_HYPHEN = re.compile(r"\s*[-–]\s*")
_SHORT_YEAR = re.compile(r"(\d\d)(\d\d)-(\d\d)")


@dataclass(frozen=True, slots=True)
class Point:
    """An issue, or a whole volume if it lacks the lower levels."""

    values: Values
    # The era, which goes up whenever the numbers start again, then a number for each level.
    position: Position
    numbering: Numbering
    year: int = 0


@dataclass(slots=True, eq=False)
class Piece:
    first: Point
    last: Point
    # HELD, UNPUBLISHED, or the status of an item that is not there.
    state: str = HELD
    # None for an imported entry.
    description: str | None = None
    day: date | None = None
    # 863 $w: g if a gap follows, n if a break that is no gap.
    mark: str = ""
    # For a range with no end, how many places of the position stay fixed.
    open_below: int = 0

    @property
    def start(self) -> Position:
        return self.first.position

    @property
    def end(self) -> tuple[float, ...]:
        """Sorts after every part of the last point."""
        return *self.last.position, inf

    @property
    def is_entry(self) -> bool:
        return self.description is None


def read_pieces(given: Values, numbering: Numbering) -> list[Piece]:
    """Empty if the values cannot be counted. A list such as "1-3, 5" gives a piece for each."""
    values = {
        code: text
        for code, value in given.items()
        if code in CAPTION_CODES and (text := _SUPPLIED.sub("", str(value or "")).strip())
    }
    levels = [each for each in numbering.levels if each.code in values]
    if not levels or levels != list(numbering.levels[: len(levels)]):
        return []
    lowest = levels[-1].code
    parts = values[lowest].split(",")
    if len(parts) > 1 and any("-" in values[each.code] for each in levels[:-1]):
        return []
    pieces = [_piece(values | {lowest: part.strip()}, levels, numbering) for part in parts]
    return [each for each in pieces if each] if all(pieces) else []


def _piece(values: dict[str, str], levels: list[Caption], numbering: Numbering) -> Piece | None:
    first, last = _ends(values, levels, numbering)
    starts, ends = (
        [numbers_in(end[each.code], each.unit) for each in levels] for end in (first, last)
    )
    if not all(starts) or not all(ends):
        return None
    start = tuple(each[0] for each in starts)
    # No. 12/1 of v.5/6 ends in v.6, but no. 3/4 of 2026/2027 stays in its year.
    wraps = len(ends[-1]) > 1 and ends[-1][-1] < ends[-1][0]
    end = (*(each[-1 if wraps else 0] for each in ends[:-1]), ends[-1][-1])
    if end < start:
        return None
    unended = (n for n, each in enumerate(levels, 1) if values[each.code].endswith("-"))
    return Piece(
        _point(first, start, numbering), _point(last, end, numbering), open_below=next(unended, 0)
    )


def _ends(values: Values, levels: list[Caption], numbering: Numbering) -> tuple[Values, Values]:
    if not any(_HYPHEN.search(values[each.code]) for each in levels):
        return values, values
    first, last = dict(values), dict(values)
    for code, value in values.items():
        if code == numbering.year_code and not numbering.has_ranges:
            continue
        short = _SHORT_YEAR.fullmatch(value) if code == numbering.year_code else None
        ends = _HYPHEN.split(short.expand(r"\1\2-\1\3") if short else value)
        if len(ends) == 2:
            first[code], last[code] = ends[0], ends[1] or ends[0]
    return first, last


def _point(values: Values, position: Position, numbering: Numbering) -> Point:
    return Point(values, (0, *position), numbering, _year(values.get(numbering.year_code, "")))


@lru_cache(maxsize=4096)
def _year(text: str) -> int:
    return next(iter(years_in(text)), 0)


@lru_cache(maxsize=4096)
def numbers_in(value: str, unit: str = "") -> tuple[int, ...]:
    """3/4 gives both, and spring to winter are 1 to 4. Empty unless all of it is a number."""
    numbers = [_number(part.strip(), unit) for part in value.split("/")]
    found = [each for each in numbers if each is not None]
    if len(found) < len(numbers):
        return ()
    if unit == "year":
        return tuple(each if each > 99 else found[0] // 100 * 100 + each for each in found)
    return tuple(each - 20 if unit == "season" and each > 20 else each for each in found)


def _number(text: str, unit: str) -> int | None:
    return month_or_season(text) if unit and not text.isdecimal() else read_numeral(text)


def moved(point: Point, index: int, number: int) -> Point:
    position = point.position
    return replace(point, position=(*position[:index], number, *position[index + 1 :]))
