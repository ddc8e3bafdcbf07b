"""This module reads the cells of one row of a sheet by the names of their columns."""

from collections.abc import Callable
from dataclasses import dataclass
from datetime import date
from functools import partial
from typing import TypeVar

from django.utils.text import Truncator
from django.utils.translation import gettext as _

from serials.exchange.errors import DamagedRecord
from serials.exchange.spreadsheets import cells
from serials.exchange.spreadsheets.dates import DateOrder, read_date

Value = TypeVar("Value")
_NO_IDENTIFIER = {"-", "–", "—", "--", "?", "n/a"}
_OPEN_END = {"open", "ongoing", "current", "never", "offen", "laufend", "unbefristet", "9999-12-31"}


@dataclass(frozen=True)
class Row:
    number: int
    text: str
    values: dict[str, str]
    # Each column as the sheet calls it, else as a template would.
    headers: dict[str, str]
    date_order: DateOrder

    def __getitem__(self, name: str) -> str:
        """Returns a cell's text on one line, or "" if the sheet has no such column."""
        return self.values.get(name, "").replace("\n", " ")

    def lines(self, name: str) -> list[str]:
        return self.values.get(name, "").splitlines()

    def fault(self, name: str, mend: str) -> DamagedRecord:
        message = _("%(column)s “%(value)s”: %(mend)s")
        if not self[name]:
            message = _("%(column)s is empty. %(mend)s")
        value = Truncator(self[name]).chars(80)
        return DamagedRecord(message % {"column": self.headers[name], "value": value, "mend": mend})

    def read(self, name: str, convert: Callable[[str], Value]) -> Value | None:
        """Returns the converted cell, or None if it is empty, a dash or "n/a"."""
        try:
            return None if cells.says_nothing(self[name]) else convert(self[name])
        except ValueError as error:
            raise self.fault(name, str(error)) from error

    def identifier(self, name: str) -> str:
        if self[name].lower() in _NO_IDENTIFIER:
            return ""
        try:
            # Order, account and telephone numbers may really be written in groups.
            return cells.identifier(self[name], ungroup=name.endswith(("code", "system_number")))
        except ValueError as error:
            raise self.fault(name, str(error)) from error

    def whole_number(self, name: str, most: int) -> int | None:
        return self.read(name, partial(cells.whole_number, most=most))

    def date(self, name: str) -> date | None:
        is_end = name.endswith(("ends_on", "expires_on", "price_until"))
        if is_end and self[name].lower() in _OPEN_END:
            return None
        return self.read(name, partial(read_date, order=self.date_order, last=is_end))
