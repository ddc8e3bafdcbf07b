"""This module reads the regularity pattern ($y), in MARC's dialect and in Aleph's."""

import re
from collections.abc import Iterable
from dataclasses import dataclass
from datetime import date

from .errors import PatternError
from .month_arithmetic import SEASONS, day_in_month, first_month, month_length, new_year
from .translation import _

WEEKDAYS = ("mo", "tu", "we", "th", "fr", "sa", "su")
MOST_GROUPS = 100
SPLIT_YEAR = "yyy1/yyy2"

_MONTH = "(?P<month>0[1-9]|1[0-2])"
_DAY = "(?P<day>0[1-9]|[12][0-9]|3[01])"
_WEEK = "(?P<week>0[0-5]|9[7-9])"
_WEEKDAY = f"(?P<weekday>{'|'.join(WEEKDAYS)})"
_SHAPES = {
    "d": (_WEEKDAY, _DAY, _MONTH + _DAY),
    "D": ("(?P<digit>[0-6])",),
    "m": (_MONTH,),
    "s": ("(?P<season>2[1-4])",),
    "w": (
        _WEEK + _WEEKDAY,
        _MONTH + _WEEK + _WEEKDAY,
        _MONTH + _WEEK,
        "(?P<week_of_year>0[1-9]|[1-4][0-9]|5[0-3])",
    ),
    "y": ("(?P<year>[1-9][0-9]{3})",),
}

Period = tuple[int, int]


@dataclass(frozen=True)
class Code:
    """Holds one date code of $y. A field that is 0 (or None, for the weekday) means "any"."""

    year: int = 0
    season: int = 0
    month: int = 0
    week_of_year: int = 0
    week: int = 0
    day: int = 0
    weekday: int | None = None

    @property
    def is_day(self) -> bool:
        return bool(self.day) or self.weekday is not None

    @property
    def is_week(self) -> bool:
        return not self.is_day and bool(self.week or self.week_of_year)

    @property
    def is_months(self) -> bool:
        return bool(self.month or self.season) and not (self.is_day or self.is_week)

    @property
    def is_yearly(self) -> bool:
        return bool(self.month or self.season or self.week_of_year or self.year)

    def periods(self, year: int) -> list[Period]:
        """Returns the first and last day, as ordinals, of each occurrence that begins in `year`."""
        if self.year:
            return [(new_year(year), new_year(year + 1) - 1)] if year == self.year else []
        if self.season:
            index = year * 12 + first_month(self.season) - 1
            return [(day_in_month(index, 1).toordinal(), day_in_month(index + 2, 31).toordinal())]
        if self.week_of_year:
            first = new_year(year) + 7 * (self.week_of_year - 1)
            return [(first, min(first + 6, new_year(year + 1) - 1))]
        if self.weekday is not None and not (self.month or self.week):
            return self._weekdays(new_year(year), new_year(year + 1) - 1)
        months = [self.month] if self.month else range(1, 13)
        return [period for month in months for period in self._in_month(year, month)]

    def _in_month(self, year: int, month: int) -> list[Period]:
        eve, length = date(year, month, 1).toordinal() - 1, month_length(year, month)
        first, last = 1, length
        if self.day:
            first = last = self.day
        elif self.week:
            last = length - 7 * (99 - self.week) if self.week > 5 else 7 * self.week
            first = last - 6
        first, last = eve + first, eve + min(last, length)
        if self.weekday is None:
            return [(first, last)] if first <= last else []
        return self._weekdays(first, last)

    def _weekdays(self, first: int, last: int) -> list[Period]:
        # Ordinal 1 is a Monday.
        first += ((self.weekday or 0) + 1 - first) % 7
        return [(day, day) for day in range(first, last + 1, 7)]


@dataclass(frozen=True)
class NumberRule:
    """Holds one item of an `e` rule: an inclusive span of numbers at one enumeration level."""

    action: str
    level: int
    first: int
    last: int


@dataclass(frozen=True)
class Regularity:
    """Holds all of a pattern's $y rules. A slash under `p` makes a combined group too."""

    published: tuple[Code, ...] = ()
    omitted: tuple[Code, ...] = ()
    combined: tuple[tuple[Code, ...], ...] = ()
    numbers: tuple[NumberRule, ...] = ()
    split_year: bool = False
    # The place whose public holidays have no issue. $y cannot say this, so it comes from $n.
    holidays: str = ""

    @property
    def codes(self) -> tuple[Code, ...]:
        return self.published + self.omitted + sum(self.combined, ())

    @property
    def lists_dates(self) -> bool:
        return any(not code.year for code in self.published)

    @property
    def lists_days(self) -> bool:
        return any(code.is_day or code.is_week for code in self.published)

    @property
    def opens_with_winter(self) -> bool:
        seasons = [code.season for code in self.published if code.season]
        return seasons[:1] == [SEASONS[-1]]


def read_regularity(values: Iterable[str]) -> Regularity:
    codes: dict[str, list[Code]] = {"p": [], "o": [], "c": []}
    groups: list[tuple[Code, ...]] = []
    numbers: list[NumberRule] = []
    split_year = False
    for action, kind, item in (item for value in values for item in _items(value)):
        if kind.startswith("e"):
            numbers.append(_number_rule(action, int(kind[1]), item))
        elif kind == "y" and item == SPLIT_YEAR and action != "o":
            split_year = True
        else:
            members = tuple(_code(kind, member) for member in item.split("/"))
            codes[action] += members
            if action == "c" or (action == "p" and len(members) > 1):
                groups.append(_group(members, item))
    if len(groups) > MOST_GROUPS:
        message = _("List at most %(limit)s combined issues.")
        raise PatternError("$y", message % {"limit": MOST_GROUPS})
    published, omitted = (tuple(dict.fromkeys(codes[action])) for action in "po")
    return Regularity(published, omitted, tuple(dict.fromkeys(groups)), tuple(numbers), split_year)


def _items(value: str) -> list[tuple[str, str, str]]:
    rule = re.fullmatch("([poc])([dDmswy]|e[1-6])(.+)", "".join(value.split()).rstrip(",."))
    if not rule:
        message = _(
            "“%(value)s” cannot be read. Write p (published), o (omitted) or c (combined), then "
            "d, D, m, s, w, y, e1 or e2, then the codes, as in om07,08."
        )
        raise PatternError("$y", message % {"value": value})
    return [(rule[1], rule[2], item) for item in rule[3].split(",")]


def _code(kind: str, text: str) -> Code:
    padded = text.zfill(2) if kind in "dmw" else text
    for shape in _SHAPES[kind]:
        if match := re.fullmatch(shape, padded):
            parts = match.groupdict()
            weekday = WEEKDAYS.index(parts.pop("weekday")) if "weekday" in parts else None
            if "digit" in parts:
                weekday = (int(parts.pop("digit")) - 1) % 7
            code = Code(weekday=weekday, **{name: int(part) for name, part in parts.items()})
            if not code.month or code.day <= month_length(2000, code.month):
                return code
    raise PatternError("$y", _advice(kind) % {"code": text})


def _advice(kind: str) -> str:
    return {
        "d": _("“%(code)s” is not a day. Write a weekday (mo), a day (15) or a date (0925)."),
        "D": _("“%(code)s” is not a weekday. Write 0 for Sunday to 6 for Saturday."),
        "m": _("“%(code)s” is not a month. Write 01 to 12."),
        "s": _("“%(code)s” is not a season. Write 21 for spring to 24 for winter."),
        "w": _("“%(code)s” is not a week. Write it like 02we, 0599tu or 1204."),
        "y": _("“%(code)s” is not a year. Write four digits, or yyy1/yyy2."),
    }[kind]


def _group(members: tuple[Code, ...], item: str) -> tuple[Code, ...]:
    years = [member.year for member in members]
    ascending = not years[0] or (years == sorted(years) and years[-1] - years[0] < 10)
    if len(members) < 2 or len(set(members)) < len(members) or not ascending:
        message = _("“%(code)s” is not a combined issue. Join its dates in order, as in 07/08.")
        raise PatternError("$y", message % {"code": item})
    return members


def _number_rule(action: str, level: int, item: str) -> NumberRule:
    if re.fullmatch("[0-9]{1,4}(/[0-9]{1,4})*", item):
        numbers = [int(number) for number in item.split("/")]
        if numbers == sorted(numbers) and numbers[0] > 0:
            return NumberRule(action, level, numbers[0], numbers[-1])
    message = _("“%(code)s” is not a number from 1 to 9999, or a rising span such as 7/8.")
    raise PatternError("$y", message % {"code": item})
