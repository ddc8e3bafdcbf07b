"""Reads MARCXML as a stream. After a syntax error a new parser takes over at the next record."""

import re
from collections.abc import Iterable, Iterator
from typing import BinaryIO
from xml.sax import SAXParseException

from defusedxml import DefusedXmlException
from defusedxml.expatreader import DefusedExpatParser
from django.utils.translation import gettext as _
from pymarc import Record

from serials.exchange import xml_text
from serials.exchange.errors import DamagedRecord, UnreadableFile
from serials.exchange.marc.records import MOST_RECORD_SIZE
from serials.exchange.marc.xml_records import RecordCollector
from serials.exchange.reading import CHUNK_BYTES, Damaged, Found

_BEFORE_RECORD = re.compile(r"(?=<(?:[\w.-]{1,50}:)?record[\s>])", re.IGNORECASE)
_MARC_PART = re.compile(r"<(?:[\w.-]{1,50}:)?(?:leader|controlfield|datafield)\b")
# Catalogues export these although XML forbids them. They would be removed anyway.
_CONTROLS = re.compile(
    r"[\x00-\x08\x0b\x0c\x0e-\x1f]"
    r"|&#(?:x0{0,6}(?:[0-8bcef]|1[0-9a-f])|0{0,6}(?:[0-8]|1[124-9]|2\d|3[01]));",
    re.IGNORECASE,
)


def recognises(head: bytes) -> bool:
    return xml_text.looks_like_xml(head)


def read(stream: BinaryIO) -> Iterator[Found[Record] | Damaged]:
    reader = _Reader()
    for piece in _pieces(xml_text.decoded_chunks(stream)):
        try:
            reader.feed(piece)
        except UnreadableFile:
            yield from reader.collector.take()
            raise
        yield from reader.collector.take()
    reader.close()
    yield from reader.collector.take()


def _pieces(chunks: Iterable[str]) -> Iterator[str]:
    """Cut the text before each record's start tag, and elsewhere only in very long records."""
    pending = ""
    for chunk in chunks:
        *complete, pending = _BEFORE_RECORD.split(pending + chunk)
        yield from filter(None, complete)
        if len(pending) > 2 * CHUNK_BYTES:
            cut = pending.rfind("<", -CHUNK_BYTES)
            yield pending[:cut]
            pending = pending[cut:]
    yield pending


class _Reader:
    def __init__(self) -> None:
        self.collector = RecordCollector()
        self._parser = self._new_parser()
        self._broken = self._resumed = False
        self._since_element = 0

    def feed(self, piece: str) -> None:
        if (self._broken or self.collector.past_root) and _BEFORE_RECORD.match(piece):
            self._parser, self._broken, self._resumed = self._new_parser(), False, True
            piece = f"<resumed>{piece}"
        if self._broken:
            return
        position, elements = self.collector.position, self.collector.elements_seen
        try:
            self._parser.feed(_CONTROLS.sub("", piece))
        except DefusedXmlException as error:
            raise UnreadableFile(
                _("The XML declares entities or refers to other files, which is not allowed.")
            ) from error
        except DamagedRecord as error:
            self._broken = True
            self.collector.reject(str(error))
        except SAXParseException as error:
            self._broken = True
            # An error in the wrapping, such as two documents joined, costs no record.
            unread = self.collector.position == position and _MARC_PART.search(piece)
            if self.collector.in_record or unread:
                self.collector.reject(_syntax_reason(error, piece))
        stalled = self.collector.elements_seen == elements and not self._broken
        self._since_element = self._since_element + len(piece) if stalled else 0
        if self._since_element > 2 * MOST_RECORD_SIZE:
            raise UnreadableFile(_("The XML has a tag, comment or text that does not end."))

    def close(self) -> None:
        if not self._broken:
            try:
                self._parser.close()
            except SAXParseException as error:
                if self.collector.in_record:
                    self.collector.reject(_("The record is cut short: the file ends inside it."))
                elif self.collector.position and not self._resumed:
                    raise UnreadableFile(
                        _("The file is cut short. Records after this point are missing.")
                    ) from error
        if not self.collector.position:
            raise UnreadableFile(_("This XML file holds no MARC records."))

    def _new_parser(self) -> DefusedExpatParser:
        parser = DefusedExpatParser(forbid_entities=True, forbid_external=True)
        parser.setContentHandler(self.collector)
        return parser


def _syntax_reason(error: SAXParseException, piece: str) -> str:
    if xml_text.UNDECODABLE in piece:
        return _("The record is not in the encoding that the file declares. Save it as UTF-8.")
    return _("The record is not well-formed XML: %(cause)s.") % {"cause": error.getMessage()}
