"""Reads binary MARC, trusting separators over stated lengths, which editors and recoding break."""

import re
from collections.abc import Callable, Iterator
from itertools import pairwise
from typing import BinaryIO

from django.utils.translation import gettext as _
from pymarc import Field, Record

from serials.exchange.errors import DamagedRecord
from serials.exchange.marc import marc8, records
from serials.exchange.reading import CHUNK_BYTES, Damaged, Found

_END_OF_RECORD, _END_OF_FIELD, _SUBFIELD = b"\x1d", b"\x1e", b"\x1f"
_LEADER_BYTES = 24
_LEADER = rb"\d{5}[a-z]{2}[a-z ]..22\d{5}.{7}"
_ENTRY = rb"([0-9A-Za-z]{3})(\d{4})(\d{5})"
_RECORD_START = re.compile(_LEADER + _ENTRY, re.DOTALL)
_FILLER = b"\r\n\t\x00\x1a\xef\xbb\xbf"
_UTF8_SEQUENCE = re.compile(rb"[\xc2-\xdf][\x80-\xbf]|[\xe0-\xef][\x80-\xbf]{2}")


def recognises(head: bytes) -> bool:
    return bool(
        re.match(_LEADER, head.lstrip(_FILLER + b" ")) or re.search(_ENTRY + _END_OF_FIELD, head)
    )


def read(stream: BinaryIO) -> Iterator[Found[Record] | Damaged]:
    pieces = (piece for run in _runs(stream) for piece in _separate(run))
    for position, raw in enumerate(pieces, 1):
        try:
            yield Found(position, _parse(raw))
        except DamagedRecord as error:
            yield Damaged(position, str(error))


def _runs(stream: BinaryIO) -> Iterator[bytes]:
    """Yield the bytes between record terminators, cut off once they are over the size limit."""
    pending = b""
    while chunk := stream.read(CHUNK_BYTES):
        *complete, pending = (pending + chunk).split(_END_OF_RECORD)
        yield from complete
        if len(pending) > records.MOST_RECORD_SIZE:
            *complete, pending = _separate(pending) or [b""]
            yield from complete
            pending = pending[: records.MOST_RECORD_SIZE + 1]
    yield pending


def _separate(run: bytes) -> list[bytes]:
    """Split bytes at each leader, so that a record that lost its end does not take the next."""
    starts = [0, *(found.start() for found in _RECORD_START.finditer(run)), len(run)]
    pieces = (run[start:end].lstrip(_FILLER) for start, end in pairwise(starts))
    return [piece for piece in pieces if piece.strip(_FILLER + b" ")]


def _parse(raw: bytes) -> Record:
    if len(raw) > records.MOST_RECORD_SIZE:
        raise records.too_large()
    directory, ended, body = raw[_LEADER_BYTES:].partition(_END_OF_FIELD)
    if not ended:
        raise DamagedRecord(_("The record is cut short, or is not MARC."))
    leader = raw[:_LEADER_BYTES].decode("latin-1")
    decode = _decoder(leader, body)
    fields = [_field(tag, data, decode) for tag, data in _locate_fields(directory, body)]
    return records.make_record(leader, fields)


def _locate_fields(directory: bytes, body: bytes) -> list[tuple[str, bytes]]:
    entries = [
        (tag.decode(), int(start), int(length))
        for tag, length, start in re.findall(_ENTRY, directory)
    ]
    if not entries or len(entries) * 12 != len(directory):
        raise DamagedRecord(_("The record's directory of fields is damaged."))
    contents = body.split(_END_OF_FIELD)[:-1]
    by_place, offset = {}, 0
    for content in contents:
        by_place[offset, len(content) + 1] = content
        offset += len(content) + 1
    if all((start, length) in by_place for _tag, start, length in entries):
        return [(tag, by_place[start, length]) for tag, start, length in entries]
    if len(contents) < len(entries):
        raise DamagedRecord(_("The record is cut short: some of its fields are missing."))
    if len(contents) > len(entries):
        raise DamagedRecord(_("The record's directory does not match its fields."))
    # Past 99,999 bytes the offsets overflow, and only the directory's own order is left.
    if len(body) <= 99_999:
        entries.sort(key=lambda entry: entry[1])
    return [(entry[0], content) for entry, content in zip(entries, contents, strict=True)]


def _decoder(leader: str, body: bytes) -> Callable[[bytes], str]:
    """Choose UTF-8 or MARC-8 by the record's bytes, because leaders are often wrong.

    MARC-8 text is hardly ever valid UTF-8.
    """
    says_unicode = leader[9] == "a"
    if body.isascii():
        return bytes.decode if says_unicode and b"\x1b" not in body else marc8.decode
    try:
        body.decode()
    except UnicodeDecodeError:
        broken = body.decode(errors="replace").count("\ufffd")
        if len(_UTF8_SEQUENCE.findall(body)) < broken + (not says_unicode):
            return marc8.decode
    return bytes.decode


def _field(tag: str, data: bytes, decode: Callable[[bytes], str]) -> Field:
    try:
        if records.is_control_tag(tag):
            return records.control_field(tag, decode(data))
        indicators, *subfields = data.split(_SUBFIELD)
        texts = [decode(subfield) for subfield in subfields]
    except UnicodeDecodeError as error:
        raise DamagedRecord(
            _("Field %(tag)s is neither UTF-8 nor MARC-8. Export the record again as UTF-8.")
            % {"tag": tag}
        ) from error
    pairs = [(text[0], text[1:]) for text in texts if text]
    return records.data_field(tag, indicators.decode("latin-1"), pairs)
