"""How a format tells the import what a file holds, and in what order to load it."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass
from enum import IntEnum, auto

from serials.exchange.reading import Damaged
from serials.services.importing.report import Report


class Stage(IntEnum):
    """Whatever order the files come in, each stage finds what it refers to."""

    VENDORS = auto()
    VENDOR_ADDRESSES = auto()
    PATRONS = auto()
    PATRON_DETAILS = auto()
    TITLES = auto()
    TITLE_LINKS = auto()
    HOLDINGS = auto()
    SCHEDULES = auto()
    SUBSCRIPTIONS = auto()
    OWN_STARTS = auto()
    ITEMS = auto()
    ROUTING_LISTS = auto()
    ROUTING_MEMBERS = auto()
    DUE_DATE_RULES = auto()
    FINISH = auto()


@dataclass(frozen=True)
class Step:
    """One record's changes, made whole or not at all. `load` rejects it by raising."""

    position: int
    load: Callable[[], Report]
    # The record as it stood in the file, for the download of rejected rows.
    row: str = ""


@dataclass(frozen=True)
class Part:
    """`steps` is called when its stage is reached. It may also yield what it merely counts."""

    stage: Stage
    steps: Callable[[], Iterator[Step | Damaged | Report]]
