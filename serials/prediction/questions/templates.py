"""This module puts a template in place of a pattern, and keeps the title where it is."""

from contextlib import suppress
from dataclasses import replace
from datetime import date

from ..chronology import earliest_date
from ..cover_words import role_of
from ..errors import PatternError
from ..month_arithmetic import SPRING, WINTER, season_of
from ..pattern import parse_pattern
from . import next_issue
from .marc_field import Field
from .numbering import roles

_USUAL_CAPTIONS = {"volume": "v.", "number": "no."}


def adopt_template(template: str, text: str, start: str, today: date) -> tuple[str, str]:
    """Returns the template in place of `text`, keeping its captions, notes and next issue."""
    before, pattern, values = Field(text), Field(template), Field(start)
    earlier, day = _numbers_of(before, values), _date_reached(before, values, today)
    given = {code for code, _value in pattern.pairs} | set("abcdefghijklmnuvwxyz")
    pattern.pairs += [pair for pair in before.pairs if pair[0] not in given]
    remarks = dict.fromkeys((*pattern.note.remarks, *before.note.remarks))
    pattern.put_note(replace(pattern.note, remarks=tuple(remarks)))
    for code in "3jk":
        values.remove(code)
    next_issue.write(pattern, before, values, {}, today)
    _keep_numbers(pattern, values, earlier)
    if day:
        _keep_date(pattern, values, day)
    _move_to_published_date(pattern, values)
    return str(pattern), str(values)


def _levels(pattern: Field) -> dict[str, str]:
    """Says which subfields hold the volume and the number. A lone "v." is a volume."""
    codes = {role: code for role, code in roles(pattern).items() if role in _USUAL_CAPTIONS}
    if list(codes) == ["number"] and role_of(_word(pattern, codes["number"])) == "volume":
        return {"volume": codes["number"]}
    return codes


def _word(pattern: Field, code: str) -> str:
    return pattern.get(code).partition("^")[0].strip(" ,:;")


def _numbers_of(pattern: Field, values: Field) -> dict[str, tuple[str, str]]:
    levels = _levels(pattern).items()
    return {role: (_word(pattern, code), values.get(code)) for role, code in levels}


def _keep_numbers(pattern: Field, values: Field, earlier: dict[str, tuple[str, str]]) -> None:
    levels = _levels(pattern)
    if not levels.keys() & earlier.keys():
        return
    for role, code in levels.items():
        word, value = earlier.get(role, ("", ""))
        values.put(code, value or "1")
        if word and pattern.get(code) == _USUAL_CAPTIONS[role]:
            pattern.put(code, word)


def _date_reached(pattern: Field, values: Field, today: date) -> date | None:
    """Returns the next issue's date, or None while the start is one that nobody has set."""
    codes, next_one = roles(pattern), next_issue.read(pattern, values)
    unset = Field("")
    unset.pairs = [(code, next_issue.default(role, pattern, today)) for role, code in codes.items()]
    _move_to_published_date(pattern, unset)
    if all(values.get(code) == value for code, value in unset.pairs):
        return None
    month = next_one["next_month"] or next_one["next_season"]
    if month == str(WINTER) and _winter_opens(pattern):
        month = "01"
    if not month:
        day: date | None = next_one["next_date"]
        return day
    return earliest_date({"i": next_one["next_year"], "j": month, "k": next_one["next_day"]})


def _keep_date(pattern: Field, values: Field, day: date) -> None:
    codes, season = roles(pattern), season_of(day.month)
    parts = {"month": f"{day:%m}", "day": f"{day:%d}", "season": str(season)}
    if "season" in codes and season == WINTER and _winter_opens(pattern):
        parts["year"] = str(day.year + (day.month == 12))
    elif day.month < 3:
        # This year's winter is still to come, so its first season is spring.
        parts["season"] = str(SPRING)
    for role, value in parts.items():
        if role in codes:
            values.put(codes[role], value)
    if "year" not in codes:
        values.put("3", f"{day:%Y%m%d}")


def _winter_opens(pattern: Field) -> bool:
    return pattern.get("x") == str(WINTER)


def _move_to_published_date(pattern: Field, values: Field) -> None:
    with suppress(PatternError):
        first = next(parse_pattern(str(pattern)).issues(str(values)))
        for code, value in first.subfields.items():
            if values.get(code) and "/" not in value:
                values.put(code, value)
