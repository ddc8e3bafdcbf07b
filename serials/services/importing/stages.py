"""Defines how a format tells the import what a file holds, and in what order to load it."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass
from enum import IntEnum, auto

from serials.exchange.reading import Damaged
from serials.services.importing.report import Report


class Stage(IntEnum):
    """Orders the loading so that each record finds what it refers to, whichever file has it."""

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
    """Makes one record's changes, whole or not at all. `load` rejects the record by raising."""

    position: int
    load: Callable[[], Report]
    # The record as it stood in the file, for the download of rejected rows.
    row: str = ""


@dataclass(frozen=True)
class Part:
    """Holds a file's steps for one stage. `steps` may also yield reports of what it only counts."""

    stage: Stage
    steps: Callable[[], Iterator[Step | Damaged | Report]]
