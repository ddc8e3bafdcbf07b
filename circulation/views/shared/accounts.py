"""This module gathers a patron's account for the loan desk and the patron's page."""

from typing import Any

from django.db.models import Exists, OuterRef
from django.utils import timezone

from circulation.models import Hold, Loan
from library.access import StaffRequest
from library.models import Patron
from library.web import page_of


def account_of(request: StaffRequest, patron: Patron) -> dict[str, Any]:
    """Return the patron's open loans and holds in every sublibrary that the user may see."""
    loans = Loan.objects.allowed(request.staff).filter(patron=patron).open()
    page = page_of(request, loans.with_names())
    holds = (
        Hold.objects.allowed(request.staff)
        .filter(patron=patron)
        .waiting()
        .select_related("item__title", "item__issue", "item__period", "wanted_part__issue")
        .annotate(
            is_out=Exists(Loan.objects.open().filter(item=OuterRef("item"))),
            is_behind=Exists(
                Hold.objects.waiting()
                .filter(item=OuterRef("item"), pk__lt=OuterRef("pk"))
                .exclude(patron=patron)
            ),
        )
    )
    return {
        "patron": patron,
        "page": page,
        "loans": page,
        "holds": holds,
        "today": timezone.localdate(),
    }
