"""This module reads the numbering and chronology of an issue from its Z30 row."""

import re

from serials.exchange.aleph.rows import Row

# By subfield of MARC 863.
COLUMNS = {
    **{code: f"ENUMERATION_{code.upper()}" for code in "abcdefgh"},
    **{code: f"CHRONOLOGICAL_{code.upper()}" for code in "ijklm"},
    "o": "SUPP_INDEX_O",
}
_SPREADSHEET_NUMBER = re.compile(r"^([0-9]+)\.0$")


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
