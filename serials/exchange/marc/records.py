"""Builds clean pymarc records, and looks things up in them."""

import re
from collections.abc import Iterable
from typing import Any

from django.utils.translation import gettext as _
from pymarc import Field, Indicators, Leader, Record, Subfield

from serials.exchange.errors import DamagedRecord
from serials.exchange.text import clean

MOST_RECORD_SIZE = 1_000_000
# XML tools trim and collapse a leader's blanks, so its codes are found by their shape.
_LEADER_CODES = re.compile(r"[^a-z]*([a-z]{2}[a-z ]?)")


def too_large() -> DamagedRecord:
    return DamagedRecord(
        _("The record is longer than the limit of %(limit)s characters.")
        % {"limit": f"{MOST_RECORD_SIZE:,}"}
    )


def is_control_tag(tag: str) -> bool:
    return tag.isdigit() and tag < "010"


def control_field(tag: str, data: str) -> Field:
    return Field(tag, data=clean(data))


def data_field(tag: str, indicators: str, subfields: Iterable[tuple[str, str]]) -> Field:
    first, second = (each if each.isprintable() else " " for each in indicators.ljust(2)[:2])
    return Field(
        tag,
        Indicators(first, second),
        [Subfield(clean(code) or " ", clean(value).strip()) for code, value in subfields],
    )


def make_record(leader: str, fields: list[Field]) -> Record:
    """Build a record, dropping the leader's lengths and encoding, which describe only a file."""
    leader = re.sub(r"[^ -~]", " ", leader).lower()
    if re.match(r"[^a-z]{5}.[a-z]", leader) and len(leader) >= 24 and leader[8] in " a#^-":
        codes, description = leader[5:9], leader[17:20]
    elif found := _LEADER_CODES.match(leader):
        codes, description = found[1], ""
    else:
        raise DamagedRecord(_("The leader is missing, or does not say what kind of record it is."))
    record = Record(fields=fields)
    record.leader = Leader(f"00000{codes:4}a2200000{description:3}4500")
    return record


def from_json(data: dict[str, Any]) -> Record:
    """Build a record from MARC-in-JSON, which is what Record.as_dict() gives."""
    fields = []
    for entry in data["fields"]:
        ((tag, content),) = entry.items()
        if isinstance(content, str):
            fields.append(control_field(tag, content))
        else:
            pairs = (pair for subfield in content["subfields"] for pair in subfield.items())
            fields.append(data_field(tag, content["ind1"] + content["ind2"], pairs))
    return make_record(data["leader"], fields)


def is_holdings(record: Record) -> bool:
    return record.leader[6] in "uvxy"


def is_serial(record: Record) -> bool:
    return record.leader[7] == "s" and record.leader[6] not in "quvwxyz"


def control(record: Record, tag: str) -> str:
    return next((field.data for field in record.get_fields(tag) if field.data), "")


def values(record: Record, tag: str, code: str) -> list[str]:
    return [
        value for field in record.get_fields(tag) for value in field.get_subfields(code) if value
    ]


def is_administrative(record: Record) -> bool:
    """Say whether this is an Aleph ADM record, which ties subscriptions and items to a title."""
    kinds = {each.upper() for each in (*values(record, "FMT", "a"), *values(record, "LKR", "a"))}
    return "AD" in kinds or ("ADM" in kinds and "245" not in record)


def renumber(record: Record, number: str) -> None:
    """Make `number` the record's 001. A different 001 moves to an 035, with its 003."""
    old, source = control(record, "001").strip(), control(record, "003").strip()
    if old == number:
        return
    if old and old.lstrip("0") != number.lstrip("0"):
        former = f"({source}){old}" if source else old
        if former not in values(record, "035", "a"):
            insert(record, data_field("035", "", [("a", former)]))
        record.remove_fields("003")
    record.remove_fields("001")
    insert(record, control_field("001", number))


def insert(record: Record, field: Field) -> None:
    """Insert a field before the first one with the same or a higher tag."""
    later = (
        at for at, each in enumerate(record.fields) if each.tag.isdigit() and each.tag >= field.tag
    )
    record.fields.insert(next(later, len(record.fields)), field)
