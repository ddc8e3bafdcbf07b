"""The local field in which an export says what standard MARC has no place for."""

from dataclasses import dataclass
from typing import Self

from pymarc import Field, Record

from serials.exchange.marc.records import data_field

_TAG, _MAKER = "969", "serialdesk"


@dataclass(frozen=True)
class Stamp:
    title_number: str
    title_source: str
    # The number that a holdings record had in the library that exported it.
    holdings_number: str = ""
    # For each of the record's patterns in turn, y if it is current, else n.
    current: str = ""

    @classmethod
    def of(cls, record: Record) -> Self | None:
        field = next(filter(is_stamp, record.get_fields(_TAG)), None)
        return cls(*(field.get(code) or "" for code in "abcd")) if field else None

    def as_field(self) -> Field:
        pairs = zip("abcd2", (*vars(self).values(), _MAKER), strict=True)
        return data_field(_TAG, "", [pair for pair in pairs if pair[1]])


def is_stamp(field: Field) -> bool:
    return field.tag == _TAG and field.get("2") == _MAKER and bool(field.get("a"))
