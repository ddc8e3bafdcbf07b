from library.models.codes import (
    BorrowerStatus,
    Coded,
    Collection,
    DeliveryType,
    ItemStatus,
    Sublibrary,
)
from library.models.counters import Counter
from library.models.daily import DailyTask
from library.models.outbox import Letter
from library.models.patrons import Patron
from library.models.settings import LibrarySettings
from library.models.staff import Role, StaffProfile
from library.models.submissions import Submission
from library.models.tokens import ApiToken

__all__ = [
    "ApiToken",
    "BorrowerStatus",
    "Coded",
    "Collection",
    "Counter",
    "DailyTask",
    "DeliveryType",
    "ItemStatus",
    "Letter",
    "LibrarySettings",
    "Patron",
    "Role",
    "StaffProfile",
    "Sublibrary",
    "Submission",
]
