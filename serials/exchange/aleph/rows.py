"""This module reads the cells of one row of an Aleph table, whichever kind of file held it."""

import re
from dataclasses import dataclass
from datetime import date

from django.utils.translation import gettext as _

from serials.exchange.aleph.layouts import KEYS
from serials.exchange.errors import DamagedRecord
from serials.exchange.text import clean
from serials.prediction import read_day

# Starts the name of a column in our own dumps for which Aleph has none.
OWN = "SERIALDESK_"
OPEN_END = date(2099, 12, 31)
_WHOLE_NUMBER = re.compile(r"([0-9]{1,19})(?:[.,]0{1,2})?")
_FAR_END = re.compile(r"(?:2[1-9]|[3-9][0-9])[0-9]{2}(?:-?[0-9]{2}){2}(?:[ T]00:00:00)?")
_ZEROS = re.compile(r"0*|0000-00-00(?:[ T]00:00:00)?")
_LONGEST_QUOTED = 60


@dataclass(frozen=True)
class Row:
    table: str
    # The line's number in its file.
    position: int
    # By column name, without the table's prefix.
    cells: dict[str, str]
    raw: str

    def has(self, column: str) -> bool:
        return column in self.cells

    def text(self, *columns: str) -> str:
        """Returns the first of these columns that is not blank."""
        return next(filter(None, (clean(self.cells.get(each, "")).strip() for each in columns)), "")

    def lines(self, column: str) -> list[str]:
        return [clean(line).strip() for line in self.cells.get(column, "").splitlines()]

    def number(self, column: str) -> int | None:
        if not (text := self.text(column)):
            return None
        if not (found := _WHOLE_NUMBER.fullmatch(text)):
            raise self.fault(column, _("Give a whole number, with all its digits."))
        return int(found[1])

    def day(self, column: str, *, may_be_open: bool = False) -> date | None:
        """Returns the column's day, or None for zeros and for an end that is left open."""
        text = self.text(column)
        if number := _WHOLE_NUMBER.fullmatch(text):
            text = number[1]
        if _ZEROS.fullmatch(text):
            return None
        # An open end may lie beyond the years that can be read, as 99991231 does.
        if may_be_open and _FAR_END.fullmatch(text):
            return None
        try:
            day = read_day(text)
        except ValueError:
            raise self.fault(column, _("Give a date from 1500 to 2199 as YYYYMMDD.")) from None
        return None if may_be_open and day >= OPEN_END else day

    def choice(self, column: str, choices: list[str], default: str) -> str:
        if (value := self.text(column).upper() or default) not in choices:
            raise self.fault(column, _("Give one of %(values)s.") % {"values": ", ".join(choices)})
        return value

    def key(self) -> list[int]:
        """Returns the numbers in the REC_KEY, or in the columns that it was split into."""
        parts = KEYS[self.table]
        if not self.text("REC_KEY"):
            return [self._key_part(part.name, part.width) for part in parts]
        digits = self._key_digits().zfill(parts[-1].end)
        if not re.fullmatch(f"[0-9]{{{parts[-1].end}}}", digits):
            mend = _("Give the key's %(count)s digits. A spreadsheet must hold them as text.")
            raise self.fault("REC_KEY", mend % {"count": parts[-1].end})
        return [int(digits[part.start : part.end]) for part in parts]

    def _key_part(self, column: str, width: int) -> int:
        number = self.number(column)
        if number is None and column == "SEQUENCE":
            return 1
        if number is None or number >= 10**width:
            mend = _("Give a number of up to %(count)s digits, or the whole REC_KEY.")
            raise self.fault(column, mend % {"count": width})
        return number

    def _key_digits(self) -> str:
        key = self.text("REC_KEY")
        if self.table == "Z14":
            return key.removesuffix(self.member_id()).strip()
        found = _WHOLE_NUMBER.fullmatch(key)
        return found[1] if found else key

    def member_id(self) -> str:
        """Returns a routing member's ID, from its own column or from the end of the Z14 key."""
        digits = KEYS["Z14"][-1].end
        return self.text("ID", "KEY_ID") or re.sub(f"^[0-9]{{,{digits}}}", "", self.text("REC_KEY"))

    def fault(self, column: str, mend: str) -> DamagedRecord:
        return DamagedRecord(self.remark(column, mend))

    def remark(self, column: str, sentence: str) -> str:
        value = self.text(column)
        wording = _("%(column)s is “%(value)s”.") if value else _("%(column)s is blank.")
        shown = value if len(value) <= _LONGEST_QUOTED else f"{value[:_LONGEST_QUOTED]}…"
        named = wording % {"column": full_name(self.table, column), "value": shown}
        return f"{named} {sentence}"


def full_name(table: str, column: str) -> str:
    return column if column.startswith(OWN) else f"{table}_{column}"
