"""This package reads dates as people write them, for covers, sheets, tables and forms alike.

`in_text` knows the spellings and finds a date among other words. `alone` reads a cell or a
field that holds nothing but a date, and `figures` settles whether the day or the month is first.
"""

from .alone import read_day, read_period
from .figures import DateOrder, UnreadableDate, find_order, years_in
from .in_text import find_date, goes_with_dates

__all__ = [
    "DateOrder",
    "UnreadableDate",
    "find_date",
    "find_order",
    "goes_with_dates",
    "read_day",
    "read_period",
    "years_in",
]
