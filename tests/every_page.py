"""A library with one of everything, and the address of every route in it."""

from datetime import date, timedelta
from itertools import count

from django.urls import URLResolver, get_resolver, reverse
from django.utils import timezone

from circulation.models import Hold, Loan
from library import outbox
from serials.models import HoldingsRecord, ImportJob, LogEntry, StartingPoint
from serials.services import claims
from serials.services.binding import bind
from serials.services.check_in import check_in
from tests.factories import (
    MONTHLY,
    make_title,
    open_year,
    patron,
    route,
    sublibrary,
    subscribe,
    vendor,
)

# Stands in everything that only the law library's staff may see.
SECRET = "lawonly"
_serial = count(1)


def populate(title=None):
    """One more title in the law library, or one more copy of this title. Returns its ids."""
    n = next(_serial)
    title = title or make_title(f"Review {n}", MONTHLY, "$a 4 $b 1 $i 2026 $j 01", issn="1234-5679")
    record = HoldingsRecord.objects.create(
        title=title, sublibrary=sublibrary("LAW"), call_number=SECRET
    )
    details = {"order_number": SECRET, "call_number": SECRET, "check_in_note": SECRET, "price": 10}
    dates = {"starts_on": date(2026, 1, 1), "ends_on": date(2027, 4, 30)}
    copy = subscribe(title, at="LAW", vendor=vendor(f"V{n}"), holdings=record, **details, **dates)
    start = StartingPoint.objects.create(
        pattern=title.patterns.get(), subscription=copy, text="$a 4 $b 1 $i 2026 $j 01"
    )
    open_year()
    items = list(copy.items.in_issue_order())
    for place, item in enumerate(items[:6]):
        check_in(item, barcode=f"{SECRET}{n}x{place}")
    volume = bind(items[:2])
    routing_list = route(copy, f"A{n}", f"B{n}", note=SECRET)
    routed = check_in(items[6], barcode=f"{SECRET}{n}")
    letter = claims.claim_item(items[7], text=SECRET)
    outbox.confirm(claims.claim_item(items[8]))
    lent = Loan.objects.create(
        item=items[2], patron=patron(), lent_at=timezone.now(), due_at=timezone.now() - timedelta(2)
    )
    note = LogEntry.objects.create(
        title=title,
        subscription=copy,
        sublibrary=sublibrary("LAW"),
        kind="note",
        user_note=SECRET,
        action_date=date(2027, 1, 1),
    )
    make_title(f"Unpredicted {n}", frequency="Monthly")
    return {
        "title": title,
        "title_id": title.pk,
        "subscription_id": copy.pk,
        "period_id": copy.periods.get().pk,
        "item_id": items[7].pk,
        "volume_id": volume.pk,
        "routed_id": routed.pk,
        "group": str(items[7].issue_id),
        "pattern_id": start.pattern_id,
        "start_id": start.pk,
        "record_id": record.pk,
        "entry_id": note.pk,
        "claim_id": items[7].claims.get().pk,
        "letter_id": letter.pk,
        "list_id": routing_list.pk,
        "member_id": routing_list.members.first().pk,
        "token": routed.trips.get().token,
        "vendor_id": vendor(f"V{n}").pk,
        "patron_id": patron().pk,
        "loan_id": lent.pk,
        "hold_id": Hold.objects.create(item=items[3], patron=patron()).pk,
        "job_id": ImportJob.objects.create(names="a.mrc", state="checked").pk,
        "name": "late",
        "slug": "patrons",
        "form": "csv",
    }


def routes(resolver=None):
    """Every route of the pages. The admin site and the API have tests of their own."""
    for each in (resolver or get_resolver()).url_patterns:
        if not isinstance(each, URLResolver):
            yield each.name, each.callback, set(each.pattern.converters)
        elif not str(each.pattern).startswith(("admin/", "api/")):
            for name, view, names in routes(each):
                yield name, view, names | set(each.pattern.converters)


def urls(ids):
    queries = {
        "arrive": {"item": ids["item_id"]},
        "arrive_groups": {"group": ids["group"]},
        "labels": {"item": ids["routed_id"]},
        "print_letters": {"letter": ids["letter_id"]},
        "bind": {"copy": ids["subscription_id"], "volume": 4},
        "remove_user": {"patron": ids["patron_id"]},
        "confirm_undo": {"item": ids["routed_id"]},
        "add_items": {"like": ids["item_id"]},
    }
    for name, _view, names in routes():
        own = ids | {"item_id": ids["volume_id"]} if name in ("bindery_slip", "unbind") else ids
        own = ids | {"item_id": ids["routed_id"]} if name == "move_arrival" else own
        yield name, reverse(name, kwargs={key: own[key] for key in names}, query=queries.get(name))
