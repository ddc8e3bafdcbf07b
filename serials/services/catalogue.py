"""This module looks an ISSN up in the catalogue that an administrator has picked."""

from contextlib import suppress
from dataclasses import dataclass

from pymarc import Record

from library.models import LibrarySettings
from serials.exchange import sru
from serials.exchange.errors import DamagedRecord
from serials.exchange.marc.records import control, is_holdings, is_serial, values
from serials.exchange.marc.titles import TitleDetails, read_title

PRESETS: dict[str, sru.Server] = {
    LibrarySettings.Catalogue.ZDB: sru.Server(
        "https://services.dnb.de/sru/zdb", "iss", "MARC21-xml"
    ),
    LibrarySettings.Catalogue.CONGRESS: sru.Server(
        "http://lx2.loc.gov:210/LCDB", "bath.issn", "marcxml"
    ),
}


@dataclass(frozen=True)
class Hit:
    details: TitleDetails
    is_print: bool
    has_ceased: bool
    is_serial: bool


def server_of(settings: LibrarySettings) -> sru.Server | None:
    if settings.catalogue == LibrarySettings.Catalogue.OWN:
        return sru.Server(settings.sru_address, settings.sru_issn_index, settings.sru_record_schema)
    return PRESETS.get(settings.catalogue)


def look_up(server: sru.Server, issn: str) -> list[Hit]:
    """List the titles that the catalogue has for an ISSN, the likeliest to be in hand first."""
    hits = []
    for record in sru.search(server, issn):
        if not is_holdings(record):
            with suppress(DamagedRecord):
                hits.append(_hit(record))
    # An ISSN also finds other editions, earlier titles, and the books of a series.
    return sorted(
        dict.fromkeys(hits),
        key=lambda hit: (
            not hit.is_serial,
            not hit.is_print,
            hit.details.issn != issn,
            hit.has_ceased,
        ),
    )


def _hit(record: Record) -> Hit:
    fixed = control(record, "008").ljust(40)
    # Electronic and microform editions say so in 008/23, in 007 or in 337.
    is_print = not (
        fixed[23] in "abcoqs"
        or control(record, "007").startswith(("c", "h"))
        or {"c", "h"}.intersection(values(record, "337", "b")[:1])
    )
    return Hit(read_title(record), is_print, fixed[6] == "d", is_serial(record))
