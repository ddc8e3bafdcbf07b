"""This module finds a date among other words, as in "Vol. 4, no. 3, 5 janvier 2027"."""

import re
from collections.abc import Sequence
from dataclasses import dataclass
from datetime import date
from unicodedata import normalize

from ..cover_words import never_precedes_a_year, role_of
from ..month_arithmetic import SEASONS, first_month
from ..month_names import is_weekday, month_or_season
from ..translation import _
from .figures import YEAR, YEAR_LAST, DateOrder, UnreadableDate, with_century, years_in

_YEARS = re.compile(rf"(?<![\d#])({YEAR})(?:\s*[/-]\s*({YEAR}|\d\d))?(?!\d)")
_SHORT_YEAR = re.compile(r"[\s,'’/-]*(\d\d)(?=\W*$)")
_ISO = re.compile(
    rf"(?<![\d(])({YEAR})([-./]) ?(\d\d?)\2 ?(\d\d?)(?!\d)|\(({YEAR})-(\d\d)-(\d\d)\)"
)
_COMPACT = re.compile(rf"(?<!\d)({YEAR})(0[1-9]|1[0-2])([0-3]\d)(?!\d)")
_ISO_MONTH = re.compile(rf"(?<!\d)({YEAR})-(0[1-9]|1[0-2])(?![\d-])")
_JOINED = re.compile(r"(?<![\w/-])(\w+)([-/])(\w+\.?)\2(\d+)(?![\w/-])")
_WORD = re.compile(r"[^\W\d_]+\.?")
_DAY = r"(\d\d?)(?:st|nd|rd|th|er|º|\.)?"
_DAYS = rf"{_DAY}(?:\s*[/-]\s*{_DAY})?"
_DAY_BEFORE = re.compile(rf"(?<![\d/-]){_DAYS}\s*(?:(?:de|of)\s+)?$")
_DAY_AFTER = re.compile(rf"\s*(?:the\s+)?{_DAYS}(?![\w])")
_LINKING = re.compile(r"\s*\b(?:del?|of)\s*$")
_BESIDE = re.compile(r"(?:[\W\d]|st|nd|rd|th|del?|of)*")
_WORD_BEFORE = re.compile(r"(?<!\d)(?<![^\W\d_])([^\W\d_]+|[#№])[.°º]*\s*$")
_FIRST_OF_DOUBLE = re.compile(r"(\d{4})\s*[/-]\s*$")
_LEAP_YEAR = 2000
_WORDS_AROUND_DATES = {"the", "of", "am", "den", "vom", "le", "du", "el", "de", "del", "r", "г"}


@dataclass(frozen=True)
class WrittenDate:
    """Holds the figures of a date, several for a combined issue, and the `rest` of its text."""

    years: Sequence[int] = ()
    # Seasons are 21 to 24.
    months: Sequence[int] = ()
    days: Sequence[int] = ()
    rest: str = ""


def find_date(text: str, order: DateOrder, needs_year: bool = True) -> WrittenDate:
    """Returns the date in `text`, with no years if there is none, or raises UnreadableDate."""
    line = re.sub("[‐-―]", "-", normalize("NFC", text))
    found = _in_figures(line, order) or _in_words(_JOINED.sub(_spaced, line)) or _year_only(line)
    if needs_year and found.months and not found.years:
        raise UnreadableDate(_("Add the year in four digits, as in March 2026."))
    return found


def goes_with_dates(word: str) -> bool:
    """Says whether a word is a weekday, or a small word such as the "le" of "le 5 janvier"."""
    return word.casefold() in _WORDS_AROUND_DATES or is_weekday(word)


def _in_figures(line: str, order: DateOrder) -> WrittenDate | None:
    if found := _ISO.search(line) or _compact(line):
        year, month, day = (int(part) for part in found.groups() if part and part.isdecimal())
    elif found := _year_last(line):
        year = with_century(found[4])
        month, day = order.month_and_day(int(found[1]), found[2], int(found[3]))
    elif (found := _ISO_MONTH.search(line)) and int(found[2]) != (int(found[1]) + 1) % 100:
        return WrittenDate([int(found[1])], [int(found[2])], rest=_without(line, [found.span()]))
    else:
        return None
    if month in SEASONS:
        raise _not_in_calendar()
    return _checked([year], [month], [day], _without(line, [found.span()]))


def _compact(line: str) -> re.Match[str] | None:
    found = _COMPACT.search(line)
    return found if found and not _is_number(line[: found.start()]) else None


def _year_last(line: str) -> re.Match[str] | None:
    """Finds 5.1.2027 or 5/1/27, but not the triple issue in "No. 10/11/12" or "10/11/12 2027"."""
    for found in YEAR_LAST.finditer(line):
        has_century = len(found[4]) == 4
        if has_century and found[2] == ".":
            return found
        if not _is_number(line[: found.start()]) and (has_century or not years_in(line)):
            return found
    return None


def _spaced(joined: re.Match[str]) -> str:
    """Turns 04-Mar-27, Mar/04/2027 and 2027-Mar-04 into words and figures with spaces between."""
    first, _mark, second, third = joined.groups()
    words = [part for part in (first, second) if not part.isdecimal()]
    return f"{first} {second} {third}" if len(words) == 1 and _month(words[0]) else joined[0]


def _in_words(line: str) -> WrittenDate | None:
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
    years = []
    for year in _years_near(line, words[0].start(), words[-1].end()):
        linking = _LINKING.search(line, 0, year.start())
        used.append((linking.start() if linking else year.start(), year.end()))
        years += _full_years(year)
    # Without a day, Jan-27 may be a month of 2027 or a day of any year.
    if days and not years and (short := _SHORT_YEAR.match(line, max(end for _start, end in used))):
        years.append(with_century(short[1]))
        used.append(short.span())
    return _checked(years, [_month(word[0]) for word in words], days, _without(line, used))


def _day_before(line: str, end: int) -> re.Match[str] | None:
    return _DAY_BEFORE.search(line, 0, end) or re.compile(rf"{_DAY}\s*$").search(line, 0, end)


def _is_number(text_before: str) -> bool:
    """Says whether the next figure belongs to a caption, as the 3 of "No. 3 March 2026" does."""
    word = _WORD_BEFORE.search(text_before)
    if not word or goes_with_dates(word[1]):
        return False
    # In "pt. A 15 March" the word is itself a number, and the figure is free.
    earlier = _WORD_BEFORE.search(text_before, 0, word.start())
    return role_of(word[1]) is not None or not (earlier and role_of(earlier[1]))


def _free_years(line: str, start: int = 0, end: int | None = None) -> list[re.Match[str]]:
    """Finds the years that are not the number of a caption, as in no. 1950 or no. 1499/1500."""
    years = _YEARS.finditer(line, start, len(line) if end is None else end)
    return [year for year in years if not _is_captioned(line, year.start())]


def _is_captioned(line: str, position: int) -> bool:
    double = _FIRST_OF_DOUBLE.search(line, 0, position)
    if double and 0 < int(line[position : position + 4]) - int(double[1]) < 10:
        position = double.start()
    word = _WORD_BEFORE.search(line, 0, position)
    return bool(word and never_precedes_a_year(word[1]))


def _years_near(line: str, first: int, last: int) -> list[re.Match[str]]:
    """Finds the years among and after the month names, or else the nearest one before them."""
    inside = list(_YEARS.finditer(line, first, last))
    earlier = _free_years(line, 0, first)[-1:]
    leads = [year for year in earlier if line[year.end() : first].strip() == ":"]
    later = [y for y in _YEARS.finditer(line, last) if _BESIDE.fullmatch(line, last, y.start())]
    later = later or ([] if earlier else _free_years(line, last))
    return leads + inside if leads else inside + (later[:1] or earlier)


def _year_only(line: str) -> WrittenDate:
    years = _free_years(line)
    if not years:
        return WrittenDate(rest=line)
    year = years[-1]
    if year[2] and len(year[2]) == 2 and _full_years(year)[1] != int(year[1]) + 1:
        return WrittenDate([int(year[1])], rest=_without(line, [year.span(1)]))
    return WrittenDate(_full_years(year), rest=_without(line, [year.span()]))


def _full_years(found: re.Match[str]) -> list[int]:
    first = int(found[1])
    if not found[2]:
        return [first]
    return [first, int(found[2]) if len(found[2]) == 4 else first + (int(found[2]) - first) % 100]


def _month(word: str) -> int:
    if role_of(word) is not None:
        return 0
    return month_or_season(word) or 0


def _checked(years: list[int], months: list[int], days: list[int], rest: str) -> WrittenDate:
    if len({month in SEASONS for month in months}) > 1:
        raise UnreadableDate(_("Give months or seasons, not both."))
    if len(set(years)) == 1 and months[0] not in SEASONS and months[-1] < months[0]:
        # In "Dec./Jan. 2026" the year stands by January.
        years = [years[0] - 1, years[0]]
    try:
        for end in (0, -1)[: len(days)]:
            date(years[end] if years else _LEAP_YEAR, first_month(months[end]), days[end])
    except ValueError:
        raise _not_in_calendar() from None
    return WrittenDate(years, months, days, rest)


def _not_in_calendar() -> UnreadableDate:
    return UnreadableDate(_("This date is not in the calendar. Correct it."))


def _without(line: str, spans: list[tuple[int, int]]) -> str:
    for start, end in spans:
        line = line[:start] + "," * (end - start) + line[end:]
    return line
