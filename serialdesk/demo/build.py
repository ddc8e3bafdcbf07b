from datetime import date, timedelta

from django.utils import timezone
from stdnum import issn

from library import outbox
from library.models import (
    BorrowerStatus,
    Collection,
    ItemStatus,
    LibrarySettings,
    Patron,
    Sublibrary,
)
from serialdesk.demo.catalogue import PATRONS, TITLES, VENDORS, DemoTitle
from serialdesk.demo.circulation import add_circulation
from serialdesk.demo.keeping import add_keeping
from serialdesk.demo.renewals import add_renewals
from serialdesk.demo.routing import add_routing
from serials.models import (
    HoldingsRecord,
    Item,
    LogEntry,
    Pattern,
    Period,
    Schedule,
    StartingPoint,
    Title,
    Vendor,
)
from serials.services.check_in import check_in, undo_check_in
from serials.services.claims import claim_item, record_reply
from serials.services.holdings import link, save_record
from serials.services.items import mark
from serials.services.opening import open_until
from serials.services.prediction import save_pattern, save_schedule
from serials.services.subscriptions import add_subscription
from serials.services.titles import save_title


def build_library() -> None:
    today = timezone.localdate()
    first_day = date(today.year - 1, 1, 1)
    _add_codes()
    for each in TITLES:
        _add_patterned(each, first_day)
    scheduled = _add_title("Ferry Timetable Bulletin", "Port Authority")
    _subscribe(scheduled, "MAIN:NORD", first_day)
    save_schedule(
        Schedule(title=scheduled, year=str(first_day.year), volume="9", first_date=first_day)
    )
    _add_title("Annals of Dune Botany", "Saltmarsh Academic", frequency="Quarterly")
    open_until(today + timedelta(45))
    _receive_the_post(today)
    _add_exceptions(today)
    _add_claims(today)
    add_circulation(today)
    add_routing(today)
    add_keeping()
    add_renewals(today)


def _add_codes() -> None:
    address = "1 Example Quay\nExampleton"
    LibrarySettings.objects.update(
        name="Harbour Library (invented demo)",
        public_holdings=True,
        address=address,
        email="serials@library.example",
    )
    Sublibrary.objects.filter(code="MAIN").update(address=f"Serials desk, ground floor\n{address}")
    Sublibrary.objects.create(code="LAW", name="Law library", address=f"Law wing\n{address}")
    for code, name, send_type, email in VENDORS:
        Vendor.objects.create(
            code=code,
            name=name,
            send_type=send_type,
            email=email,
            address="2 Invented Street\nSampleton",
        )
    status = BorrowerStatus.objects.first()
    for code, name, location in PATRONS:
        Patron.objects.create(
            code=code,
            name=name,
            location=location,
            email=f"{code.lower()}@library.example",
            borrower_status=status,
        )


def _add_title(name: str, publisher: str, **fields: str) -> Title:
    digits = f"999{Title.objects.count() + 1:04}"
    number = issn.format(digits + issn.calc_check_digit(digits))
    return save_title(Title(title=name, publisher=publisher, issn=number, **fields))


def _add_patterned(demo: DemoTitle, first_day: date) -> None:
    title = _add_title(demo.title, demo.publisher, language=demo.language)
    monday = first_day + timedelta(-first_day.weekday() % 7)
    start = demo.start.format(
        year=first_day.year, monday=f"{monday:%Y%m%d}", monday_day=f"{monday:%d}"
    )
    save_pattern(StartingPoint(pattern=Pattern(title=title, text=demo.pattern), text=start))
    _subscribe(title, demo.copies, first_day)


def _subscribe(title: Title, copies: str, first_day: date) -> None:
    for number, copy in enumerate(copies.split(), 1):
        sublibrary, vendor = copy.split(":")
        period = Period(
            sublibrary=Sublibrary.objects.get(code=sublibrary),
            collection=Collection.objects.get(code="PER"),
            item_status=ItemStatus.objects.get(code="01"),
            vendor=Vendor.objects.get(code=vendor),
            starts_on=first_day,
            call_number=f"Per {100 + title.pk}",
            order_number=f"PO-{100 + title.pk}",
            vendor_order_number=f"{vendor}-{title.pk}-{number}",
            first_claim_days=10,
            second_claim_days=21,
            check_in_note="Take out the loose map before shelving."
            if title.language == "ger"
            else "",
        )
        add_subscription(title, period)


def _receive_the_post(today: date) -> None:
    """Check in past issues, but leave out one in four recent ones so that some are late."""
    due = Item.objects.filter(issue_date__lte=today - timedelta(6)).order_by("issue_date", "pk")
    for place, item in enumerate(due):
        if (today - item.issue_date).days > 120 or place % 4:
            check_in(item, on=min(today, item.issue_date + timedelta(6 + place * 7 % 9)))


def _add_exceptions(today: date) -> None:
    Period.objects.filter(subscription__title__language="ger").update(print_label=True)
    period = Period.objects.earliest("pk")
    record = HoldingsRecord(
        title=period.subscription.title,
        sublibrary=period.sublibrary,
        collection=period.collection,
        call_number=period.call_number,
        statement=f"v.1({today.year - 40})-v.39({today.year - 2})",
    )
    save_record(record)
    link(period, record)
    LogEntry.objects.create(
        title=record.title,
        kind=LogEntry.Kind.VENDOR_NOTE,
        user_note="Ask Northlight whether the anniversary issue is part of the subscription.",
        action_date=today,
    )
    unpublished = Item.objects.filter(
        title__title="Lighthouse Weekly", arrived_on__isnull=False
    ).earliest("-issue_date")
    mark(undo_check_in(unpublished), Item.State.NOT_PUBLISHED)
    for item in (
        Item.objects.expected()
        .filter(issue_date__lte=today + timedelta(10))
        .order_by("-issue_date", "pk")[:3]
    ):
        check_in(item)


def _add_claims(today: date) -> None:
    Vendor.objects.filter(code="AGENT").update(edi_id="1234567", edi_sender_id="7654321")
    Vendor.objects.filter(code="NORD").update(claim_deadline_days=90, account_number="HL-204")
    oldest = list(Item.objects.due_for_claim(today).order_by("expected_on", "pk")[:4])
    for item in oldest[:3]:
        outbox.confirm(claim_item(item))
        item.claims.update(claimed_on=today - timedelta(25))
        Item.objects.filter(pk=item.pk).update(next_claim_on=today - timedelta(4))
    check_in(oldest[0], on=today - timedelta(9))
    answered = oldest[1].claims.get()
    answered.reply, answered.new_expected_on = (
        "Reprinting; it follows shortly.",
        today + timedelta(5),
    )
    record_reply(answered)
    outbox.mail(claim_item(oldest[3]))
