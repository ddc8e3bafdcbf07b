"""This module asks a catalogue for the MARC records of an ISSN, by SRU 1.1."""

import time
from collections.abc import Iterator
from contextlib import suppress
from dataclasses import dataclass
from http.client import HTTPException
from io import BytesIO
from queue import Empty, SimpleQueue
from threading import Thread
from urllib import request
from urllib.error import HTTPError
from urllib.parse import parse_qsl, quote, urlencode, urlsplit
from xml.etree.ElementTree import Element, ParseError, tostring

from defusedxml import DefusedXmlException
from defusedxml.ElementTree import fromstring
from django.utils.encoding import iri_to_uri
from django.utils.text import Truncator
from django.utils.translation import gettext as _
from pymarc import Record

from serials.exchange import xml_text
from serials.exchange.errors import ExchangeError, UnreadableFile
from serials.exchange.marc import marcxml
from serials.exchange.reading import CHUNK_BYTES, Found
from serials.identifiers import valid_issn

MOST_SECONDS = 5.0
MOST_BYTES = 2_000_000
MOST_RECORDS = 10


class CatalogueError(ExchangeError):
    """The catalogue gave no answer that can be used."""


@dataclass(frozen=True)
class Server:
    address: str
    issn_index: str
    record_schema: str


def search(server: Server, issn: str) -> list[Record]:
    return read_response(_fetch(query_url(server, issn)))


def query_url(server: Server, issn: str) -> str:
    """Build the request. Other parameters in the address, such as an access token, are kept."""
    if not (checked := valid_issn(issn)):
        raise ValueError(f"{issn!r} is not a valid ISSN.")
    address = urlsplit(iri_to_uri(server.address))
    if address.scheme not in ("http", "https"):
        raise CatalogueError(_("Its address must begin with http:// or https://."))
    parameters = {
        "version": "1.1",
        **dict(parse_qsl(address.query)),
        "operation": "searchRetrieve",
        "query": f"{server.issn_index}={checked}",
        "recordSchema": server.record_schema,
        "maximumRecords": MOST_RECORDS,
    }
    return address._replace(query=urlencode(parameters, quote_via=quote), fragment="").geturl()


def _fetch(url: str) -> bytes:
    """Wait for a thread, as a socket's timeout covers neither DNS nor an answer that trickles."""
    outcomes: SimpleQueue[bytes | Exception] = SimpleQueue()

    def download() -> None:
        try:
            outcomes.put(_download(url))
        except (OSError, HTTPException, ValueError) as error:
            outcomes.put(error)

    Thread(target=download, daemon=True).start()
    try:
        outcome = outcomes.get(timeout=MOST_SECONDS)
    except Empty:
        outcome = TimeoutError()
    if isinstance(outcome, Exception):
        raise CatalogueError(_in_words(outcome)) from outcome
    if len(outcome) > MOST_BYTES:
        raise CatalogueError(_("Its answer is too long."))
    return outcome


def _download(url: str) -> bytes:
    # Unlike the usual opener, this one follows no redirect to an address that nobody has set.
    opener = request.OpenerDirector()
    for handler in (request.ProxyHandler(), request.HTTPHandler(), request.HTTPSHandler()):
        opener.add_handler(handler)
    opener.addheaders = [("User-Agent", "Serialdesk")]
    deadline, body = time.monotonic() + MOST_SECONDS, bytearray()
    with opener.open(url, timeout=MOST_SECONDS) as response:
        if response.status != 200:
            raise HTTPError(url, response.status, response.reason, response.headers, None)
        while len(body) <= MOST_BYTES and (chunk := response.read1(CHUNK_BYTES)):
            if time.monotonic() > deadline:
                raise TimeoutError
            body += chunk
    return bytes(body)


def _in_words(error: Exception) -> str:
    if isinstance(error, HTTPError):
        if 300 <= error.code < 400:
            return _("It has moved. An administrator can set its new address.")
        return _("It answered with HTTP status %(status)s.") % {"status": error.code}
    if isinstance(getattr(error, "reason", error), TimeoutError):
        return _("It did not answer in time.")
    return _("It could not be reached.")


def read_response(body: bytes) -> list[Record]:
    """Return the records that can be read. If there are none, a diagnostic is raised."""
    try:
        root = fromstring("".join(xml_text.decoded_chunks(BytesIO(body))))
        records = [each for data in root.iterfind(".//{*}recordData") for each in _records(data)]
    except (ParseError, DefusedXmlException, UnreadableFile, RecursionError) as error:
        raise CatalogueError(_("Its answer is not SRU.")) from error
    if records:
        return records
    if (diagnostic := root.find(".//{*}diagnostic")) is not None:
        raise CatalogueError(_("It says: “%(diagnostic)s”.") % {"diagnostic": _said(diagnostic)})
    if root.tag.rpartition("}")[2] != "searchRetrieveResponse":
        raise CatalogueError(_("Its answer is not SRU."))
    if root.find(".//{*}recordData") is not None:
        raise CatalogueError(_("Its records are not MARCXML."))
    return []


def _records(data: Element) -> Iterator[Record]:
    # A server packs a record either as XML or as a string.
    packed = tostring(data) if len(data) else (data.text or "").encode()
    with suppress(UnreadableFile):
        yield from (
            each.content for each in marcxml.read(BytesIO(packed)) if isinstance(each, Found)
        )


def _said(diagnostic: Element) -> str:
    parts = (diagnostic.findtext(f"{{*}}{name}", "").strip() for name in ("message", "details"))
    text = ": ".join(filter(None, parts)) or diagnostic.findtext("{*}uri", "")
    return Truncator(" ".join(text.split())).chars(150)
