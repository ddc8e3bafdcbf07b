from datetime import timedelta

from django.db import transaction
from django.utils import timezone

from circulation.services import privacy as loans
from library.models import LibrarySettings
from serials.services import trips


@transaction.atomic
def anonymise_old_history() -> int | None:
    """Take names off old loans and trips and return a count, or None if names are kept for good."""
    days = LibrarySettings.current().history_days
    if days is None:
        return None
    before = timezone.localtime() - timedelta(days)
    return loans.anonymise(before) + trips.anonymise(before.date())
