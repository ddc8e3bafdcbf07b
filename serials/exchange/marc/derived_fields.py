"""Marks the fields that an export worked out from items, so that an import can leave them out."""

import re
from collections import Counter
from collections.abc import Iterable

from pymarc import Record

from serials.exchange.marc.locations import STATEMENTS
from serials.exchange.marc.records import data_field, make_record

_TAG, _MAKER = "969", "serialdesk-derived"
_FIRST_OF_TAG = re.compile(r"(\d{3})/(\d{1,9})", re.ASCII)


def mark_derived(record: Record, tags: Iterable[str]) -> None:
    """Mark the record's last fields with these tags as derived.

    "863/3" stands for the third 863 and those after it.
    """
    counts = Counter(tags)
    firsts = [("a", f"{tag}/{len(record.get_fields(tag)) - n + 1}") for tag, n in counts.items()]
    if firsts:
        record.add_field(data_field(_TAG, "", [*firsts, ("2", _MAKER)]))


def without_derived(record: Record, *, keep_coded: bool) -> Record:
    """Return the record without its derived 866-868, and its 863-865 unless `keep_coded`."""
    marks = [each for each in record.get_fields(_TAG) if each.get("2") == _MAKER]
    if not marks:
        return record
    found = filter(None, map(_FIRST_OF_TAG.fullmatch, marks[0].get_subfields("a")))
    firsts = {each[1]: int(each[2]) for each in found if each[1] in STATEMENTS or not keep_coded}
    seen: Counter[str] = Counter()
    kept = []
    for each in record.fields:
        seen[each.tag] += 1
        if each.tag not in firsts or seen[each.tag] < firsts[each.tag]:
            kept.append(each)
    return make_record(str(record.leader), kept)
