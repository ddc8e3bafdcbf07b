"""This module reads and writes the answers about the next issue, which make the 863."""

import re
from datetime import date, timedelta

from dateutil.relativedelta import relativedelta

from ..month_names import month_or_season
from ..regularity import WEEKDAYS
from ..starting_point import coded_date
from . import calendar
from .marc_field import Answers, Field
from .numbering import roles

_ROLES = ("volume", "number", "running", "year", "month", "season", "day")
_DATE_ROLES = ("year", "month", "season", "day")


def read(pattern: Field, values: Field) -> Answers:
    codes = roles(pattern)
    answers: Answers = {f"next_{role}": _bare(values.get(codes.get(role, ""))) for role in _ROLES}
    for name in ("next_month", "next_season"):
        first = answers[name].split("/")[0]
        code = first if first.isdecimal() else month_or_season(first) if first else None
        answers[name] = f"{int(code):02}" if code else ""
    return answers | {"next_date": coded_date(values.get("3"))}


def write(pattern: Field, before: Field, values: Field, changed: Answers, today: date) -> None:
    codes, old_codes, earlier = roles(pattern), roles(before), read(before, values)
    was = list(values.pairs)
    if codes != old_codes or not changed:
        kept = {role: values.get(code) for role, code in old_codes.items()}
        for code in old_codes.values():
            values.remove(code)
        for role, code in codes.items():
            values.put(code, kept.get(role) or default(role, pattern, today))
    for role in _ROLES:
        if role in codes and f"next_{role}" in changed:
            values.put(codes[role], changed[f"next_{role}"])
    if "day" in codes and changed.keys() & {"weekdays", "weeks"} and "next_day" not in changed:
        changed = changed | _move_to_weekday(pattern, values, codes)
    if "year_volume" in codes and ("next_year" in changed or codes != old_codes):
        values.put("a", values.get(codes["year"]))

    day = changed.get("next_date", _moved_with_cover(earlier, changed, "day" in codes))
    if "year" not in codes and "next_date" not in changed:
        day = day or today
    if day != earlier["next_date"]:
        values.put("3", f"{day:%Y%m%d}" if day else "")
    if values.pairs != was or pattern.pairs != before.pairs:
        # $r is the engine's memory of the run that this edit leaves.
        values.remove("r")


def _move_to_weekday(pattern: Field, values: Field, codes: dict[str, str]) -> Answers:
    """Moves the next issue to a weekday of publication, and returns the changed answers."""
    asked = calendar.read(pattern)
    parts = {role: values.get(codes.get(role, "")).zfill(2) for role in ("year", "month", "day")}
    first = coded_date("".join(parts.values()))
    if not (first and asked["weekdays"] and first.year < 9000):
        return {}
    # From the start of its week, so that ticking and unticking days does not push it on.
    days = (
        max(first - timedelta(first.weekday()), first.replace(day=1)) + timedelta(n)
        for n in range(150)
    )
    day = next((each for each in days if _is_publication_day(each, asked)), first)
    if _is_publication_day(first, asked):
        return {}
    moved = {"year": str(day.year), "month": f"{day:%m}", "day": f"{day:%d}"}
    for role, value in moved.items():
        values.put(codes[role], value)
    return {f"next_{role}": value for role, value in moved.items()}


def _is_publication_day(day: date, asked: Answers) -> bool:
    is_last = (day + timedelta(7)).month != day.month
    weeks = {f"{(day.day + 6) // 7:02}", "99" if is_last else ""}
    in_week = not asked["weeks"] or bool(weeks.intersection(asked["weeks"]))
    return in_week and WEEKDAYS[day.weekday()] in asked["weekdays"]


def _bare(value: str) -> str:
    return re.sub(r"[<>\[\]]", "", value).strip()


def default(role: str, pattern: Field, today: date) -> str:
    """Returns a value of the issue with which a title begins, if nothing is known of it."""
    if role in ("year", "year_volume"):
        return str(today.year)
    first_of_volume = pattern.get("x")[:2]
    if role == "month":
        return first_of_volume if first_of_volume in calendar.MONTHS else "01"
    if role == "season":
        return first_of_volume if first_of_volume in calendar.SEASONS else "21"
    if role == "day":
        usual = (
            ["mo"] if calendar.frequency_of(pattern) in ("w", "e", *calendar.IN_WEEKS) else WEEKDAYS
        )
        weekdays = calendar.read(pattern)["weekdays"] or usual
        days = (n for n in range(1, 8) if WEEKDAYS[date(today.year, 1, n).weekday()] in weekdays)
        return f"{next(days):02}"
    return "1"


def _moved_with_cover(earlier: Answers, changed: Answers, dated_by_day: bool) -> date | None:
    """Returns the day of publication, moved by as many months as the cover date was changed."""
    day: date | None = earlier["next_date"]
    if not day or not any(f"next_{role}" in changed for role in _DATE_ROLES):
        return day
    old, new = _cover_month(earlier), _cover_month(earlier | changed)
    if dated_by_day or old is None or new is None or "next_season" in changed:
        return None
    return (
        day + relativedelta(months=new - old)
        if 1000 < day.year + (new - old) // 12 < 9000
        else None
    )


def _cover_month(answers: Answers) -> int | None:
    year = re.match(r"[0-9]{4}", answers["next_year"])
    return int(year[0]) * 12 + int(answers["next_month"] or 1) if year else None
