from library.models.codes import (
    BorrowerStatus,
    Coded,
    Collection,
    DeliveryType,
    ItemStatus,
    Sublibrary,
)
from library.models.counters import Counter
from library.models.outbox import Letter
from library.models.patrons import Patron
from library.models.settings import LibrarySettings
from library.models.staff import Role, StaffProfile

__all__ = [
    "BorrowerStatus",
    "Coded",
    "Collection",
    "Counter",
    "DeliveryType",
    "ItemStatus",
    "Letter",
    "LibrarySettings",
    "Patron",
    "Role",
    "StaffProfile",
    "Sublibrary",
]
