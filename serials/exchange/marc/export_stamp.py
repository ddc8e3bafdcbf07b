"""Reads and writes field 969, in which an export says what standard MARC has no place for."""

from dataclasses import dataclass
from typing import Self

from pymarc import Field, Record

from serials.exchange.marc.records import data_field

_TAG, _MAKER, _CODES = "969", "serialdesk", "abcdefg"


@dataclass(frozen=True)
class ExportStamp:
    title_number: str
    title_source: str
    # The system number and the id of a holdings record in the library that exported it.
    holdings_number: str = ""
    holdings_id: str = ""
    # For each of the record's patterns in turn, y if it is current, else n.
    current: str = ""
    # As JSON, the title's values that its MARC fields would not give back exactly.
    exact_values: str = ""
    # How many of the title's earlier holdings records have the same number and content.
    earlier_twins: str = ""

    @classmethod
    def of(cls, record: Record) -> Self | None:
        field = next(filter(is_stamp, record.get_fields(_TAG)), None)
        return cls(*(field.get(code) or "" for code in _CODES)) if field else None

    def as_field(self) -> Field:
        pairs = [*zip(_CODES, vars(self).values(), strict=True), ("2", _MAKER)]
        return data_field(_TAG, "", [pair for pair in pairs if pair[1]])


def is_stamp(field: Field) -> bool:
    return field.tag == _TAG and field.get("2") == _MAKER and bool(field.get("a"))
