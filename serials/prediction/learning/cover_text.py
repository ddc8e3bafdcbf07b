"""The date in a line typed from a cover: March 2026, 5 January 2026, 2026:Mar., 2026-01-05."""

import re
from dataclasses import dataclass
from datetime import date

from ..month_arithmetic import SEASONS, first_month
from ..month_names import is_weekday, month_or_season
from ..translation import _

_YEAR = r"(?:1[5-9]|2[01])\d\d"
_YEARS = re.compile(rf"(?<![\d#])({_YEAR})(?:\s*[/-]\s*({_YEAR}|\d\d))?(?!\d)")
_ISO = re.compile(rf"(?<![\d(])({_YEAR})([-./])(\d\d?)\2(\d\d?)(?!\d)|\(({_YEAR})-(\d\d)-(\d\d)\)")
_ISO_MONTH = re.compile(rf"(?<!\d)({_YEAR})-(0[1-9]|1[0-2])(?![\d-])")
_NUMERIC = re.compile(rf"(?<![\d/.-])(\d\d?)([-./]) ?(\d\d?)\2 ?({_YEAR})(?!\d)")
_WORD = re.compile(r"[^\W\d_]+\.?")
_DAY = r"(\d\d?)(?:st|nd|rd|th|er|º|\.)?"
_DAYS = rf"{_DAY}(?:\s*[/-]\s*{_DAY})?"
_DAY_BEFORE = re.compile(rf"(?<![\d/-]){_DAYS}\s*(?:(?:de|of)\s+)?$")
_DAY_AFTER = re.compile(rf"\s*{_DAYS}(?![\w])")
_LINKING = re.compile(r"\s*\b(?:del?|of)\s*$")
_BESIDE = re.compile(r"(?:[\W\d]|st|nd|rd|th|del?|of)*")
# Captions that would otherwise read as a month or a season in some language.
_NOT_MONTHS = {"no", "n", "v", "h", "t", "nr", "nos"}
# After these, four digits are a number; after "Yearbook" they are a year.
_NUMBERED = re.compile(
    r"(?:[#°º№]|\b(?:issue|number|heft|nummer|num[eé]ro|núm|num|nr|no|n|č|vol|v|bd)\.?)\s*$",
    re.IGNORECASE,
)
_CAPTION_BEFORE = re.compile(r"(?:[^\W\d_]\.?|[#°º№])\s*$")


class Unreadable(ValueError):
    """The message says how to mend the line."""


@dataclass(frozen=True)
class CoverDate:
    """`values` has $i, $j and $k as far as they are known; `rest` is the line without them."""

    values: dict[str, str]
    rest: str


def date_in(line: str) -> CoverDate:
    return _in_figures(line) or _in_words(line) or _year_only(line)


def _in_figures(line: str) -> CoverDate | None:
    if found := _ISO.search(line):
        year, month, day = (int(part) for part in found.groups() if part and part.isdecimal())
    elif found := _NUMERIC.search(line):
        day, month, year = int(found[1]), int(found[3]), int(found[4])
        if found[2] != "." and _CAPTION_BEFORE.search(line[: found.start()]):
            return None
        if found[2] != "." and day != month and max(day, month) <= 12:
            raise Unreadable(
                _("Day and month could be either way round. Write the month as a word.")
            )
        day, month = (month, day) if month > 12 else (day, month)
    elif (found := _ISO_MONTH.search(line)) and int(found[2]) != (int(found[1]) + 1) % 100:
        return CoverDate({"i": found[1], "j": found[2]}, _without(line, [found.span()]))
    else:
        return None
    return CoverDate(_checked([year], [month], [day]), _without(line, [found.span()]))


def _in_words(line: str) -> CoverDate | None:
    words = [word for word in _WORD.finditer(line) if _month(word[0])]
    if not words:
        return None
    before = _DAY_BEFORE.search(line, 0, words[0].start())
    if before and _is_number(line[: before.start()]):
        before = None
    days, used = [], [word.span() for word in words]
    for word in words:
        found = _day_before(line, word.start()) if before else _DAY_AFTER.match(line, word.end())
        if found:
            days += [int(day) for day in found.groups() if day]
            used.append(found.span())
    years = _years_near(line, words[0].start(), words[-1].end())
    if not years:
        raise Unreadable(_("Add the year in four digits, as in March 2026."))
    for year in years:
        linking = _LINKING.search(line, 0, year.start())
        used.append((linking.start() if linking else year.start(), year.end()))
    numbers = [number for year in years for number in _full_years(year)]
    months = [_month(word[0]) for word in words]
    return CoverDate(_checked(numbers, months, days), _without(line, used))


def _day_before(line: str, end: int) -> re.Match[str] | None:
    return _DAY_BEFORE.search(line, 0, end) or re.compile(rf"{_DAY}\s*$").search(line, 0, end)


def _is_number(text_before: str) -> bool:
    """In "No. 3 March 2026" the 3 belongs to its caption; after a weekday it is the day."""
    words = _WORD.findall(text_before)
    return bool(_CAPTION_BEFORE.search(text_before)) and not (words and is_weekday(words[-1]))


def _years_near(line: str, first: int, last: int) -> list[re.Match[str]]:
    """The years among and after the month names, or else the nearest one before them."""
    inside = list(_YEARS.finditer(line, first, last))
    earlier = list(_YEARS.finditer(line, 0, first))[-1:]
    leads = [year for year in earlier if line[year.end() : first].strip() == ":"]
    later = [y for y in _YEARS.finditer(line, last) if _BESIDE.fullmatch(line, last, y.start())]
    later = later or [y for y in _YEARS.finditer(line, last) if not earlier]
    return leads + inside if leads else inside + (later[:1] or earlier)


def _year_only(line: str) -> CoverDate:
    years = [year for year in _YEARS.finditer(line) if not _NUMBERED.search(line, 0, year.start())]
    if not years:
        return CoverDate({}, line)
    year = years[-1]
    if year[2] and len(year[2]) == 2 and _full_years(year)[1] != int(year[1]) + 1:
        return CoverDate({"i": year[1]}, _without(line, [year.span(1)]))
    return CoverDate({"i": _joined(_full_years(year))}, _without(line, [year.span()]))


def _full_years(found: re.Match[str]) -> list[int]:
    first = int(found[1])
    if not found[2]:
        return [first]
    return [first, int(found[2]) if len(found[2]) == 4 else first + (int(found[2]) - first) % 100]


def _month(word: str) -> int:
    if word.strip(".").casefold() in _NOT_MONTHS:
        return 0
    return month_or_season(word) or 0


def _checked(years: list[int], months: list[int], days: list[int]) -> dict[str, str]:
    if len({month in SEASONS for month in months}) > 1:
        raise Unreadable(_("Give months or seasons, not both."))
    if len(set(years)) == 1 and months[0] not in SEASONS and months[-1] < months[0]:
        # In "Dec./Jan. 2026" the year stands by January.
        years = [years[0] - 1, years[0]]
    values = {"i": _joined(years), "j": _joined(months)}
    if not days:
        return values
    try:
        for end in (0, -1):
            date(years[end], first_month(months[end]), days[end])
    except ValueError:
        raise Unreadable(_("This date is not in the calendar. Correct it.")) from None
    return values | {"k": _joined(days)}


def _joined(numbers: list[int]) -> str:
    return "/".join(f"{number:02}" for number in dict.fromkeys((numbers[0], numbers[-1])))


def _without(line: str, spans: list[tuple[int, int]]) -> str:
    for start, end in spans:
        line = line[:start] + "," * (end - start) + line[end:]
    return line
