"""Writes records as ISO 2709, MARCXML and Aleph sequential, all in UTF-8."""

import re
from collections.abc import Iterator

from pymarc import Field, Record, record_to_xml

from serials.exchange.marc.sequential import WITH_CARETS

XML_OPENING = (
    b'<?xml version="1.0" encoding="UTF-8"?>\n<collection xmlns="http://www.loc.gov/MARC21/slim">\n'
)
XML_CLOSING = b"</collection>\n"
_LONGEST_ISO_FIELD, _LONGEST_ISO_RECORD = 9_999, 99_999
# Aleph's limit is 2,000 bytes. The rest is for the marks of a continuation.
_LONGEST_ALEPH_FIELD = 1_980


def as_iso2709(record: Record) -> bytes | None:
    """Return the record as binary MARC, or None if that format has no room for it."""
    for field in record.fields:
        marks = field.tag + "".join(field.indicators or "  ")
        if len(marks.encode()) != 5 or len(field.as_marc("utf-8")) > _LONGEST_ISO_FIELD:
            return None
    written: bytes = record.as_marc()
    return written if len(written) <= _LONGEST_ISO_RECORD else None


def as_xml(record: Record) -> bytes:
    written: bytes = record_to_xml(record)
    return written + b"\n"


def as_sequential(record: Record, number: int, kind: str) -> bytes:
    """Return the record as Aleph sequential with `kind` as its FMT. A $$ in a value becomes $ $."""
    lines = [("FMT", kind), ("LDR", str(record.leader).replace(" ", "^"))]
    for field in record.fields:
        if field.control_field:
            data = field.data or ""
            lines.append((field.tag, data.replace(" ", "^") if field.tag in WITH_CARETS else data))
        else:
            opening = field.tag[:3] + field.indicator1 + field.indicator2
            lines += [(opening, part) for part in _continued(field)]
    return "".join(f"{number:09} {opening:5} L {data}\n" for opening, data in lines).encode()


def tags_with_delimiter(record: Record) -> list[str]:
    """List the tags of the fields that hold $$, which Aleph sequential cannot write as it is."""
    return [
        field.tag for field in record.fields if any("$$" in each.value for each in field.subfields)
    ]


def _continued(field: Field) -> Iterator[str]:
    part = ""
    for code, value in field.subfields:
        first, *words = re.split(r"(?<=\S) (?=\S)", re.sub(r"\$(?=\$)", "$ ", value))
        if part and _overflows(f"{part}$${code}{first}"):
            yield part
            part = "$$9^"
        part += f"$${code}{first}"
        for word in words:
            if _overflows(f"{part} {word}"):
                yield f"{part}^"
                part = f"$$9^^$${code}{word}"
            else:
                part += f" {word}"
    yield part


def _overflows(text: str) -> bool:
    return len(text.encode()) > _LONGEST_ALEPH_FIELD
