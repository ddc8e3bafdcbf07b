"""Removes the patron from old loans and holds, so that no record says who read what."""

from datetime import datetime

from django.db import transaction
from django.db.models import Q
from django.db.models.functions import Coalesce
from django.utils.translation import gettext as _

from circulation.models import Hold, Loan
from library.models import Letter


@transaction.atomic
def anonymise(before: datetime) -> int:
    """Remove the patron from old loans and holds, and return how many were changed."""
    # Letters come first, which is the order in which the outbox locks rows.
    _blank_letters(before)
    loans = Loan.objects.filter(returned_at__lt=before, patron__isnull=False)
    holds = Hold.objects.filter(ended_at__lt=before, patron__isnull=False)
    return loans.update(patron=None, unsent_notice=None) + holds.update(patron=None)


def _blank_letters(before: datetime) -> None:
    notices = Letter.objects.filter(kind=Letter.Kind.OVERDUE)
    recent = Loan.objects.filter(Q(returned_at=None) | Q(returned_at__gte=before))
    forgotten = notices.open().filter(created_at__lt=before).exclude(loans__in=recent)
    forgotten.update(state=Letter.State.DISCARDED)
    notices.alias(dated=Coalesce("sent_at", "created_at")).filter(
        dated__lt=before, state__in=[Letter.State.SENT, Letter.State.DISCARDED]
    ).exclude(text="").update(
        recipient=_("Anonymised"), postal_address="", email="", text="", html="", error=""
    )
