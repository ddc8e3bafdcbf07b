from serials.models.claims import Claim, LetterFormat
from serials.models.holdings import HoldingsEntry, HoldingsRecord
from serials.models.imports import ImportedRecord, ImportJob
from serials.models.issues import Issue
from serials.models.item_defaults import ItemDefaults
from serials.models.items import Item
from serials.models.locations import CallNumberType
from serials.models.log import LogEntry
from serials.models.prediction import Pattern, PatternTemplate, Schedule, StartingPoint, Unit
from serials.models.revisions import Revision
from serials.models.routing import RoutingList, RoutingMember
from serials.models.subscriptions import Period, Subscription
from serials.models.titles import CoverCode, Title
from serials.models.trips import Stop, Trip
from serials.models.vendors import Vendor

__all__ = [
    "CallNumberType",
    "Claim",
    "CoverCode",
    "HoldingsEntry",
    "HoldingsRecord",
    "ImportJob",
    "ImportedRecord",
    "Issue",
    "Item",
    "ItemDefaults",
    "LetterFormat",
    "LogEntry",
    "Pattern",
    "PatternTemplate",
    "Period",
    "Revision",
    "RoutingList",
    "RoutingMember",
    "Schedule",
    "StartingPoint",
    "Stop",
    "Subscription",
    "Title",
    "Trip",
    "Unit",
    "Vendor",
]
