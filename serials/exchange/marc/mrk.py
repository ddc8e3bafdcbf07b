"""Reads MarcEdit's text form, such as =245  10$aTitle, in which a backslash is a blank."""

import re
import unicodedata
from collections.abc import Callable, Iterator
from io import BytesIO
from itertools import islice
from typing import BinaryIO

from django.utils.translation import gettext as _
from pymarc import Field, Record

from serials.exchange.errors import DamagedRecord
from serials.exchange.marc import marc8, mnemonics, records
from serials.exchange.marc.lines import Draft, parse_each, quoted, read_lines
from serials.exchange.reading import Damaged, Found

_FIELD = re.compile(rb"=([0-9A-Za-z]{3})(?:[ \t]{1,2}|$)")
_LEADER = re.compile(rb"=(?:LDR|000)\s", re.IGNORECASE)
_DATA_FIELD = re.compile(rb"=\d{3}  ..\$")
_ACCENTED = re.compile(rb"[\xe0-\xea][A-Za-z]")
_LINES_TO_RECOGNISE = 10


def recognises(head: bytes) -> bool:
    lines = islice(read_lines(BytesIO(head)), _LINES_TO_RECOGNISE)
    return any(_LEADER.match(line) or _DATA_FIELD.match(line) for line in lines)


def read(stream: BinaryIO) -> Iterator[Found[Record] | Damaged]:
    return parse_each(_drafts(stream), _parse)


def _drafts(stream: BinaryIO) -> Iterator[Draft]:
    draft, numbered = Draft(), False
    for line in read_lines(stream):
        # A second 001 begins a record that has lost its leader.
        is_number = line.startswith(b"=001")
        if _LEADER.match(line) or (is_number and numbered):
            yield draft
            draft, numbered = Draft(), False
        numbered |= is_number
        draft.add(line)
    yield draft


def _parse(lines: list[bytes]) -> Record:
    fields = _unwrapped(lines)
    leader = fields.pop(0)[1].decode("latin-1") if _LEADER.match(lines[0]) else ""
    record = records.make_record(leader.replace("\\", " "), [])
    try:
        decode = _decoder(b"\n".join(lines), says_unicode=leader[9:10] == "a")
        record.fields = [_field(tag, data, decode) for tag, data in fields]
    except UnicodeDecodeError as error:
        raise DamagedRecord(
            _("The record is neither Unicode nor MARC-8. Save the file as UTF-8.")
        ) from error
    return record


def _unwrapped(lines: list[bytes]) -> list[tuple[str, bytes]]:
    """Return each field's tag and content, joining a line without a tag to the one before."""
    fields: list[tuple[str, list[bytes]]] = []
    for line in lines:
        if found := _FIELD.match(line):
            fields.append((found[1].decode().upper(), [line[found.end() :]]))
        elif fields and not line.startswith(b"="):
            fields[-1][1].append(line)
        else:
            message = _("The line “%(line)s” must begin with = and a tag, as in “=245  10$a”.")
            raise DamagedRecord(message % {"line": quoted(line)})
    return [(tag, b" ".join(part.rstrip() for part in parts)) for tag, parts in fields]


def _decoder(raw: bytes, *, says_unicode: bool) -> Callable[[bytes], str]:
    try:
        raw.decode()
    except UnicodeDecodeError:
        # A text editor's Windows code page can be valid MARC-8, with accents on wrong letters.
        if says_unicode or not all(map(_is_one_letter, _ACCENTED.findall(raw))):
            raise
        return mnemonics.from_marc8
    if b"{esc}" in raw or b"\x1b" in raw:
        # MARC-8's escapes cannot be mixed with Unicode.
        return lambda text: mnemonics.from_marc8(text.decode("ascii").encode())
    return lambda text: mnemonics.from_unicode(text.decode())


def _is_one_letter(accented: bytes) -> bool:
    return len(unicodedata.normalize("NFC", marc8.decode(accented))) == 1


def _field(tag: str, data: bytes, decode: Callable[[bytes], str]) -> Field:
    if records.is_control_tag(tag):
        return records.control_field(tag, decode(data.replace(b"\\", b" ")))
    indicators, *subfields = re.split(rb"(?<!\x1b)\$", data)
    if not subfields and not tag.isdigit():
        # Aleph's FMT and SYS have bare text.
        indicators, subfields = b"", [b"a" + data]
    if len(indicators.rstrip()) > 2:
        message = _("Field %(tag)s has “%(text)s” where two indicators and a $ belong.")
        raise DamagedRecord(message % {"tag": tag, "text": quoted(indicators)})
    pairs = [(each[:1].decode(), decode(each[1:])) for each in subfields if each]
    return records.data_field(tag, re.sub(r"[\\#]", " ", indicators.decode()), pairs)
