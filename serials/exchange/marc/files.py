"""Reads a MARC file in whichever of MARC's four syntaxes its content shows."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass
from typing import BinaryIO

from django.utils.translation import gettext as _
from pymarc import Record

from serials.exchange.errors import UnreadableFile
from serials.exchange.marc import iso2709, marcxml, mrk, sequential
from serials.exchange.reading import CHUNK_BYTES, Damaged, Found

_ARCHIVES = (b"PK\x03\x04", b"\x1f\x8b")


@dataclass(frozen=True)
class _Syntax:
    recognises: Callable[[bytes], bool]
    read: Callable[[BinaryIO], Iterator[Found[Record] | Damaged]]


_SYNTAXES = (
    _Syntax(marcxml.recognises, marcxml.read),
    _Syntax(sequential.recognises, sequential.read),
    _Syntax(mrk.recognises, mrk.read),
    _Syntax(iso2709.recognises, iso2709.read),
)


def recognises(head: bytes) -> bool:
    return not head.startswith(_ARCHIVES) and any(each.recognises(head) for each in _SYNTAXES)


def read_file(stream: BinaryIO) -> Iterator[Found[Record] | Damaged]:
    """Yield the records of a seekable file one at a time, or raise UnreadableFile."""
    head = stream.read(CHUNK_BYTES)
    stream.seek(0)
    if len(head) < CHUNK_BYTES and not head.strip(b"\xef\xbb\xbf\xff\xfe\x00 \t\r\n"):
        raise UnreadableFile(_("The file is empty."))
    if head.startswith(_ARCHIVES):
        raise UnreadableFile(
            _("This is a compressed or office file. Give a MARC file (ISO 2709 or MARCXML).")
        )
    for candidate in _SYNTAXES:
        if candidate.recognises(head):
            return candidate.read(stream)
    raise UnreadableFile(_("This is not a MARC file. Export the records as ISO 2709 or MARCXML."))
