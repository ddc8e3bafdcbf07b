"""Writes a title's details into its bibliographic record, touching only what differs."""

import json
from collections.abc import Callable
from dataclasses import asdict

from pymarc import Record

from serials.exchange.errors import DamagedRecord
from serials.exchange.marc.records import control, control_field, data_field, insert
from serials.exchange.marc.titles import (
    OTHER_TITLE_TAGS,
    OWN_CALL_NUMBERS,
    TitleDetails,
    other_title,
    publisher_field,
    read_title,
)

_BLANK_008 = "||||||uuuuuuuuuxx |||||||||||||||||und d"


def apply_details(record: Record, wanted: TitleDetails) -> str:
    """Write the details into the record, and return as JSON those that it cannot hold exactly."""
    if "245" not in record:
        _write_title(record, wanted)
    for write in dict.fromkeys(_WRITERS[name] for name in _differences(record, wanted)):
        write(record, wanted)
    left = _differences(record, wanted)
    return json.dumps(left, ensure_ascii=False) if left else ""


def _differences(record: Record, wanted: TitleDetails) -> dict[str, object]:
    try:
        read = asdict(read_title(record))
    except DamagedRecord:
        # A title made only of punctuation.
        read = {}
    return {name: value for name, value in asdict(wanted).items() if read.get(name) != value}


def _write_title(record: Record, wanted: TitleDetails) -> None:
    old = record.get("245")
    responsibility = [("c", each) for each in old.get_subfields("c")] if old else []
    skipped = wanted.nonfiling_characters if wanted.nonfiling_characters < 10 else 0
    text = f"{wanted.title} /" if responsibility else wanted.title
    record.remove_fields("245")
    indicators = f"{old.indicator1 if old else 0}{skipped}"
    insert(record, data_field("245", indicators, [("a", text), *responsibility]))


def _write_other_titles(record: Record, wanted: TitleDetails) -> None:
    lines = wanted.other_titles.splitlines()
    kept = {"", wanted.title}
    for field in record.get_fields(*OTHER_TITLE_TAGS):
        if (text := other_title(field)) in lines:
            kept.add(text)
        elif text not in ("", wanted.title):
            record.remove_field(field)
    for line in reversed([line for line in lines if line not in kept]):
        insert(record, data_field("246", "3 ", [("a", line)]))


def _write_issn(record: Record, wanted: TitleDetails) -> None:
    for field in record.get_fields("022"):
        field.subfields = [each for each in field.subfields if each.code != "a"]
        if not field.subfields:
            record.remove_field(field)
    if wanted.issn:
        insert(record, data_field("022", "", [("a", wanted.issn)]))


def _write_codes(record: Record, wanted: TitleDetails) -> None:
    fixed = (control(record, "008") or _BLANK_008).ljust(40)
    frequency, language = wanted.frequency_code or "|", wanted.language or "und"
    record.remove_fields("008")
    fixed = f"{fixed[:18]}{frequency}{fixed[19:35]}{language:3}{fixed[38:]}"
    insert(record, control_field("008", fixed))


def _write_publisher(record: Record, wanted: TitleDetails) -> None:
    name = wanted.publisher or "[publisher not identified]"
    if field := publisher_field(record):
        at = [each.code for each in field.subfields].index("b")
        field.subfields[at] = field.subfields[at]._replace(value=name)
    else:
        insert(record, data_field("264", " 1", [("b", name)]))


def _write_call_number(record: Record, wanted: TitleDetails) -> None:
    record.remove_fields(*OWN_CALL_NUMBERS)
    if wanted.call_number:
        insert(record, data_field("099", " 9", [("a", wanted.call_number)]))


def _write_frequency(record: Record, wanted: TitleDetails) -> None:
    record.remove_fields("310")
    if wanted.frequency:
        insert(record, data_field("310", "", [("a", wanted.frequency)]))


_WRITERS: dict[str, Callable[[Record, TitleDetails], None]] = {
    "title": _write_title,
    "nonfiling_characters": _write_title,
    "other_titles": _write_other_titles,
    "issn": _write_issn,
    "language": _write_codes,
    "frequency_code": _write_codes,
    "publisher": _write_publisher,
    "call_number": _write_call_number,
    "frequency": _write_frequency,
}
