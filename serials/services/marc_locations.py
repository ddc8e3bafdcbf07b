"""Gives a holdings record the form in which MARC imports and exports compare and write it."""

from serials.exchange.marc.locations import Location
from serials.exchange.text import clean
from serials.models import HoldingsRecord


def location_of(holdings: HoldingsRecord) -> Location:
    location = Location(
        holdings.sublibrary.code if holdings.sublibrary else "",
        holdings.collection.code if holdings.collection else "",
        holdings.call_number_type,
        clean(holdings.call_number).strip(),
    )
    for name, lines in location.texts.items():
        lines += filter(
            None, (clean(line).strip() for line in getattr(holdings, name).splitlines())
        )
    return location
