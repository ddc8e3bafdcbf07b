"""Reads Aleph sequential MARC, in which each line is a field after its record's system number."""

import re
from collections.abc import Iterator
from io import BytesIO
from itertools import islice
from typing import BinaryIO

from django.utils.translation import gettext as _
from pymarc import Field, Record, Subfield

from serials.exchange.errors import DamagedRecord
from serials.exchange.marc import records
from serials.exchange.marc.lines import Draft, parse_each, quoted, read_lines
from serials.exchange.reading import Damaged, Found

_OPENING = re.compile(rb"(\d{9})\s+([0-9A-Za-z]{3})")
_FIELD_LINE = re.compile(rb"\d{9} (?:(?:FMT|LDR|00\d) +L |\w{3}.{0,2} \w \$\$)")
_LINE = re.compile(r"\d{9} ([0-9A-Za-z]{3})(..) [A-Za-z0-9](?: (.*))?", re.ASCII)
_LINE_WITHOUT_COLUMNS = re.compile(r"\d{9}\s+([0-9A-Za-z]{3})(\S?| ?\S{1,2})\s+L\s+(.*)", re.ASCII)
_DELIMITER = re.compile(r"\$\$(?=[^$])")
_ONCE_A_RECORD = (b"FMT", b"LDR")
_LINES_TO_RECOGNISE = 10
WITH_CARETS = ("006", "007", "008")
_LEADER_CODES = {"SE": "nas", "HO": "ny ", "AD": "nam", "BK": "nam"}
_NEXT_SUBFIELD, _SAME_SUBFIELD = Subfield("9", "^"), Subfield("9", "^^")


def recognises(head: bytes) -> bool:
    return any(map(_FIELD_LINE.match, islice(read_lines(BytesIO(head)), _LINES_TO_RECOGNISE)))


def read(stream: BinaryIO) -> Iterator[Found[Record] | Damaged]:
    return parse_each(_drafts(stream), _parse)


def _drafts(stream: BinaryIO) -> Iterator[Draft]:
    draft, number, seen = Draft(), b"", set[bytes]()
    for line in read_lines(stream):
        if opening := _OPENING.match(line):
            # Where two libraries' files are joined, neighbours can have the same number.
            if opening[1] != number or opening[2] in seen:
                yield draft
                draft, number, seen = Draft(), opening[1], set()
            if opening[2] in _ONCE_A_RECORD:
                seen.add(opening[2])
        draft.add(line)
    yield draft


def _parse(lines: list[bytes]) -> Record:
    leader, fields = "", list[Field]()
    for tag, indicators, data in map(_split, lines):
        if tag == "LDR":
            leader = data.replace("^", " ")
        elif records.is_control_tag(tag):
            data = data.removeprefix("$$a").rstrip()
            data = data.replace("^", " ") if tag in WITH_CARETS else data.strip()
            fields.append(records.control_field(tag, data))
        else:
            _add(fields, records.data_field(tag, indicators, _subfields(data)))
    record = records.make_record(leader or _implied_leader(Record(fields=fields)), fields)
    records.renumber(record, lines[0][:9].decode())
    return record


def _split(line: bytes) -> tuple[str, str, str]:
    try:
        text = line.decode()
    except UnicodeDecodeError as error:
        message = _("The line “%(line)s” is not UTF-8. Export or save the file as UTF-8.")
        raise DamagedRecord(message % {"line": quoted(line)}) from error
    if not (found := _LINE.fullmatch(text) or _LINE_WITHOUT_COLUMNS.fullmatch(text)):
        message = _(
            "The line “%(line)s” does not begin with a system number, a tag and a script code. "
            "Join it to the line before, or remove it."
        )
        raise DamagedRecord(message % {"line": quoted(line)})
    return found[1].upper(), found[2], found[3] or ""


def _subfields(data: str) -> list[tuple[str, str]]:
    """Split a field's data into subfields. Text without a code, as in FMT, counts as $a."""
    bare, *coded = _DELIMITER.split(data)
    return [*([("a", bare)] if bare.strip() else []), *((each[0], each[1:]) for each in coded)]


def _add(fields: list[Field], field: Field) -> None:
    """Append a field, or join it to the one before if it continues that.

    Aleph continues a long field in a repeat that opens with $$9^, or $$9^^ inside a subfield.
    """
    opening, rest = field.subfields[:1], field.subfields[1:]
    before = fields[-1].subfields if fields and fields[-1].tag == field.tag else []
    if not (before and rest and opening[0] in (_NEXT_SUBFIELD, _SAME_SUBFIELD)):
        fields.append(field)
        return
    if opening[0] == _SAME_SUBFIELD:
        code, value = before.pop()
        before.append(Subfield(code, f"{value.removesuffix('^').rstrip()} {rest.pop(0).value}"))
    before += rest


def _implied_leader(record: Record) -> str:
    links = {each.upper() for each in records.values(record, "LKR", "a")}
    stated = "".join(records.values(record, "FMT", "a")).upper()
    kind = "HO" if "HOL" in links else "AD" if "ADM" in links else stated
    return _LEADER_CODES.get(kind, "nam") if kind else ""
