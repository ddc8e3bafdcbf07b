"""This module makes a pattern and its start from a frequency and the next issue."""

from datetime import date, timedelta

from ..frequencies import FREQUENCIES
from .answers import apply_answers
from .marc_field import Answers


def answers_for_frequency(code: str) -> Answers:
    """Returns the answers that a frequency alone gives: dates, or numbers if it is irregular."""
    dated_by = FREQUENCIES[code].dated_by
    return {"frequency": code, "dated_by": dated_by} | ({} if dated_by else {"numbering": "number"})


def pattern_for(
    code: str, volume: int | None, number: int | None, day: date | None, year: int
) -> tuple[str, str]:
    """Returns the 853 and 863 for a frequency, given the next issue's volume, number and day.

    A missing day is estimated from the number, within `year`, and a missing number from the day.
    """
    frequency = FREQUENCIES[code]
    in_a_year = frequency.issues_a_year if frequency.issues_a_year > 1 else 0
    steps_by_days = bool(frequency.rhythm and frequency.rhythm.days)
    is_within_year = number is None or number <= in_a_year + steps_by_days
    day = day or _estimated_day(year, number if is_within_year else None, in_a_year)
    answers = answers_for_frequency(code)
    if volume is not None and (in_a_year or number is not None):
        answers |= {"numbering": "volume", "next_volume": str(volume)}
        answers |= {"continuous": bool(in_a_year) and not is_within_year}
        number = _estimated_number(day, in_a_year) if number is None else number
        if steps_by_days and abs(number - _estimated_number(day, in_a_year)) <= 2:
            # A year does not always hold the same number of weeks.
            answers["volume_months"] = ["01"]
    elif volume is not None:
        answers |= {"numbering": "number", "number_caption": "v."}
        number = volume
    elif number is not None:
        answers["numbering"] = "year_volume" if in_a_year and is_within_year else "number"
    answers |= {"next_number": str(1 if number is None else number), "next_date": day}
    answers |= {"next_year": str(day.year), "next_month": f"{day:%m}", "next_day": f"{day:%d}"}
    return apply_answers("", "", answers, day)


def _estimated_day(year: int, number: int | None, in_a_year: int) -> date:
    before = max((number or 1) - 1, 0)
    if in_a_year <= 12:
        return date(year, 1 + before * 12 // max(in_a_year, 1), 1)
    if in_a_year in (24, 36):
        month, turn = divmod(before, in_a_year // 12)
        return date(year, month + 1, 1 + turn * (360 // in_a_year))
    return date(year, 1, 1) + timedelta(before * 364 // min(in_a_year, 364))


def _estimated_number(day: date, in_a_year: int) -> int:
    if in_a_year <= 12:
        return 1 + (day.month - 1) * in_a_year // 12
    return 1 + min(day.timetuple().tm_yday - 1, 363) * in_a_year // 364
