"""What a Z30 row says about its issue."""

import re
from contextlib import suppress
from datetime import date

from serials.exchange.aleph.rows import Row

# By subfield of MARC 863.
COLUMNS = {
    **{code: f"ENUMERATION_{code.upper()}" for code in "abcdefgh"},
    **{code: f"CHRONOLOGICAL_{code.upper()}" for code in "ijklm"},
    "o": "SUPP_INDEX_O",
}
_YEAR = re.compile(r"(?<![0-9])(?:1[5-9]|2[01])[0-9]{2}(?![0-9])")
_SMALL_NUMBER = re.compile(r"[0-9]{1,2}(?![0-9])")
_SPREADSHEET_NUMBER = re.compile(r"^([0-9]+)\.0$")
# Seasons are coded 21 to 24.
_MONTHS = {month: month for month in range(1, 13)} | {21: 3, 22: 6, 23: 9, 24: 12}


def values_of(row: Row, *, tidy: bool) -> dict[str, str]:
    values = {code: " ".join(row.text(column).split()) for code, column in COLUMNS.items()}
    if not tidy:
        return {code: value for code, value in values.items() if value}
    values = {code: _SPREADSHEET_NUMBER.sub(r"\1", value) for code, value in values.items()}
    if values["a"] and not values["a"].strip("0") and values["b"] and values["i"]:
        # Volume 0 stands for none. Without it, the issue sorts under its year.
        values |= dict(zip("abcdef", [*(values[code] for code in "bcdef"), ""], strict=True))
    for code in "jk":
        if re.fullmatch("[0-9]", values[code]):
            values[code] = f"0{values[code]}"
    return {code: value for code, value in values.items() if value}


def years_in(text: str) -> list[int]:
    return [int(year) for year in _YEAR.findall(text)]


def earliest_date(values: dict[str, str]) -> date | None:
    """The first day of the year, month or season that the chronology names."""
    if not (years := years_in(values.get("i", ""))):
        return None
    month, day = (_SMALL_NUMBER.match(values.get(code, "")) for code in "jk")
    if not month or int(month[0]) not in _MONTHS:
        return date(years[0], 1, 1)
    first = date(years[0], _MONTHS[int(month[0])], 1)
    with suppress(ValueError):
        return first.replace(day=int(day[0])) if day else first
    return first
