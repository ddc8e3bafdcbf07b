"""This module reads a date cell. It adds to written dates what spreadsheets do to numbers."""

import re
from datetime import date, timedelta

from serials.prediction import DateOrder, find_order, read_period

__all__ = ["DateOrder", "find_order", "read_date"]

_EXCEL_EPOCH = date(1899, 12, 30)
_EXCEL_SERIAL = re.compile(r"\s*([0-9]{5})(?:[.,][0-9]+)?\s*")
_WITH_DECIMAL = re.compile(r"^\s*([0-9]{4}|[0-9]{8})[.,]0\s*$")


def read_date(text: str, order: DateOrder, *, last: bool = False) -> date:
    """Returns the cell's day; a month, season or year gives its first day, or its `last`."""
    if serial := _EXCEL_SERIAL.fullmatch(text):
        text = (_EXCEL_EPOCH + timedelta(int(serial[1]))).isoformat()
    first_day, last_day = read_period(_WITH_DECIMAL.sub(r"\1", text), order)
    return last_day if last else first_day
