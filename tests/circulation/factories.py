from datetime import datetime

from django.utils import timezone

from circulation.models import Calendar, DueDateRule
from circulation.models.calendars import WEEKDAYS
from library.models import BorrowerStatus, ItemStatus
from tests.factories import MONTHLY, NOW, make_title, open_year, sublibrary, subscribe


def at(text):
    return timezone.make_aware(datetime.fromisoformat(text))


def shown(when):
    return f"{timezone.localtime(when):%Y-%m-%d %H:%M}"


def add_rule(item=None, borrower=None, where="MAIN", **fields):
    def status(model, code):
        return code and model.objects.get_or_create(code=code, defaults={"name": code})[0]

    defaults = {"position": DueDateRule.objects.count(), "days": 14, "requested_days": 7}
    return DueDateRule.objects.create(
        sublibrary=sublibrary(where),
        item_status=status(ItemStatus, item),
        borrower_status=status(BorrowerStatus, borrower),
        **defaults | fields,
    )


def add_calendar(**fields):
    weekdays = dict.fromkeys(WEEKDAYS[:5], "09:00-17:00")
    return Calendar.objects.create(sublibrary=sublibrary(), **weekdays | fields)


def shelve(where="MAIN", count=3):
    """Arrived items with the barcodes MAIN-1, MAIN-2 and so on."""
    subscribe(make_title(pattern=MONTHLY), at=where)
    items = [item for item in open_year() if item.sublibrary.code == where][:count]
    for number, item in enumerate(items, 1):
        item.state, item.arrived_on, item.barcode = "arrived", NOW.date(), f"{where}-{number}"
        item.save()
    return items
