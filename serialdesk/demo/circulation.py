from datetime import date, timedelta

from django.db.models import F

from circulation.models import Calendar, DueDateRule, Loan
from circulation.models.calendars import WEEKDAYS
from circulation.models.rules import HourMethod
from circulation.services.holds import place_hold
from circulation.services.loans import lend, return_loan
from library.models import BorrowerStatus, ItemStatus, Patron, Sublibrary
from serials.models import Item
from serials.services.barcodes import ensure_barcode


def add_circulation(today: date) -> None:
    _add_calendar(today)
    for sublibrary in Sublibrary.objects.all():
        _add_rules(sublibrary)
    _add_loans(today)


def _add_calendar(today: date) -> None:
    calendar = Calendar.objects.create(
        sublibrary=Sublibrary.objects.get(code="MAIN"),
        country="DE",
        region="HH",
        saturday="10:00-14:00",
        **dict.fromkeys(WEEKDAYS[:5], "09:00-18:00"),
    )
    calendar.closures.create(
        first_day=date(today.year, 12, 24),
        last_day=date(today.year + 1, 1, 1),
        every_year=True,
        reason="Winter break",
    )


def _add_rules(sublibrary: Sublibrary) -> None:
    rules = DueDateRule.objects
    rules.create(
        sublibrary=sublibrary,
        position=10,
        item_status=ItemStatus.objects.get(code="02"),
        days=0,
        hour_method=HourMethod.ADDED,
        hour="04:00",
        requested_days=0,
        requested_hour_method=HourMethod.ADDED,
        requested_hour="02:00",
    )
    staff = BorrowerStatus.objects.first()
    rules.create(
        sublibrary=sublibrary, position=20, borrower_status=staff, days=28, requested_days=7
    )
    rules.create(sublibrary=sublibrary, position=30, days=14, requested_days=7)


def _add_loans(today: date) -> None:
    anke, chidi, iva = Patron.objects.filter(code__in=["P002", "P003", "P004"]).order_by("code")
    shelved = Item.objects.filter(
        state=Item.State.ARRIVED, arrived_on__lt=today - timedelta(60), loans=None
    )
    items = shelved.order_by("-arrived_on", "pk")[:4]
    loans = []
    for item, patron, days_ago in zip(
        items, (anke, anke, anke, chidi), (50, 45, 9, 2), strict=True
    ):
        ensure_barcode(item)
        item.save()
        loans.append(lend(item, patron))
        ago = timedelta(days_ago)
        Loan.objects.filter(pk=loans[-1].pk).update(
            lent_at=F("lent_at") - ago, due_at=F("due_at") - ago
        )
    return_loan(loans[1])
    place_hold(loans[0].item, iva)
    place_hold(loans[3].item, anke)
