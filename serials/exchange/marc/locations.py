"""Reads and writes locations (852) with their holdings in words (866-868)."""

from collections.abc import Iterator
from dataclasses import dataclass, field

from pymarc import Field, Record

from serials.exchange.marc.records import data_field

STATEMENTS = {"866": "statement", "867": "supplements_statement", "868": "indexes_statement"}
_CALL_NUMBER_TYPES = frozenset("012345678")


@dataclass
class Location:
    sublibrary: str = ""
    collection: str = ""
    call_number_type: str = ""
    call_number: str = ""
    # By the names of a holdings record's columns, a line for each field or note.
    texts: dict[str, list[str]] = field(
        default_factory=lambda: {name: [] for name in (*STATEMENTS.values(), "public_note")}
    )
    staff_notes: list[str] = field(default_factory=list)

    @property
    def is_empty(self) -> bool:
        return not any((self.sublibrary, self.collection, self.call_number, *self.texts.values()))


def placed_fields(record: Record) -> Iterator[tuple[int, Field]]:
    """Yield each field with the index of its 852: the last before it, or else the first."""
    seen = 0
    for each in record.fields:
        seen += each.tag == "852"
        yield max(seen - 1, 0), each


def read_locations(record: Record) -> list[Location]:
    locations = [_shelved(each) for each in record.get_fields("852")] or [Location()]
    for place, each in placed_fields(record):
        if each.tag == "852" or each.tag in STATEMENTS:
            _add_texts(locations[place], each)
    return locations


def location_field(location: Location) -> Field:
    parts = [("b", location.sublibrary), ("c", location.collection), ("h", location.call_number)]
    parts += [("z", note) for note in location.texts["public_note"]]
    # A field needs a subfield, even if nothing is known.
    filled = [part for part in parts if part[1]] or [("8", "0")]
    return data_field("852", location.call_number_type, filled)


def _shelved(field: Field) -> Location:
    # A repeated $b goes down the hierarchy, so it stands in for a missing $c.
    sublibrary, *below = _filled(field, "b") or [""]
    return Location(
        sublibrary=sublibrary,
        collection=next(iter(_filled(field, "c") + below), ""),
        call_number_type=field.indicator1 if field.indicator1 in _CALL_NUMBER_TYPES else "",
        call_number=" ".join(part for code in "khijlm" for part in _filled(field, code)),
    )


def _add_texts(location: Location, field: Field) -> None:
    location.staff_notes += _filled(field, "x")
    notes = _filled(field, "z")
    if field.tag in STATEMENTS and (held := " ".join(_filled(field, "a"))):
        # A note on one statement, such as "Lacks no. 3", means little away from it.
        location.texts[STATEMENTS[field.tag]].append(" ".join([held, *map("<{}>".format, notes)]))
    else:
        location.texts["public_note"] += notes


def _filled(field: Field, code: str) -> list[str]:
    return [value for value in field.get_subfields(code) if value]
