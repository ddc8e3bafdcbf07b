"""Invented records for tests."""

from datetime import date, datetime
from itertools import count
from zoneinfo import ZoneInfo

from django.contrib.auth.models import User
from django.contrib.messages import get_messages

from library.models import ItemStatus, Patron, Role, StaffProfile, Sublibrary
from serials.models import (
    Item,
    Pattern,
    Period,
    RoutingList,
    RoutingMember,
    StartingPoint,
    Subscription,
    Title,
    Vendor,
)
from serials.services import routing
from serials.services.opening import open_until

NOW = datetime(2027, 3, 15, 10, tzinfo=ZoneInfo("Europe/Berlin"))
PASSWORD = "a long test password"
MONTHLY = "$a v. $b no. $u 12 $v r $i (year) $j (month) $w m $x 01"
JANUARY_2027 = "$a 5 $b 1 $i 2027 $j 01 $3 20270105"
_serial = count(1)


def sublibrary(code="MAIN"):
    return Sublibrary.objects.get_or_create(code=code, defaults={"name": code.title()})[0]


def vendor(code="NORD", **fields):
    return Vendor.objects.get_or_create(code=code, defaults={"name": code.title(), **fields})[0]


def patron(code="P1", **fields):
    return Patron.objects.get_or_create(code=code, defaults={"name": f"Reader {code}", **fields})[0]


def make_user(role, *sublibraries):
    is_administrator = role == Role.ADMINISTRATOR
    user = User.objects.create_user(
        f"{role.name.lower()}{next(_serial)}",
        password=PASSWORD,
        is_staff=is_administrator,
        is_superuser=is_administrator,
    )
    profile = StaffProfile.objects.create(user=user, role=role)
    profile.sublibraries.set(map(sublibrary, sublibraries))
    return user


def make_title(title="Harbour Review", pattern=None, start=JANUARY_2027, **fields):
    made = Title.objects.create(title=title, **fields)
    if pattern:
        StartingPoint.objects.create(
            pattern=Pattern.objects.create(title=made, text=pattern), text=start
        )
    return made


def subscribe(title, at="MAIN", **fields):
    subscription = Subscription.objects.create(
        title=title, copy_number=title.subscriptions.count() + 1
    )
    defaults = {
        "sublibrary": sublibrary(at),
        "item_status": ItemStatus.objects.get(code="01"),
        "starts_on": date(2027, 1, 1),
        "vendor": vendor(),
        "first_claim_days": 10,
    }
    Period.objects.create(subscription=subscription, **defaults | fields)
    return subscription


def open_year(year=2027):
    """Open all titles to the end of the year, and return every item in order."""
    open_until(date(year, 12, 31))
    return list(Item.objects.in_issue_order())


def form_data(form, **changes):
    """What a browser would post for this form, after these edits."""
    values = {field.html_name: field.value() for field in form} | changes
    return {
        name: value for name, value in values.items() if value is not None and value is not False
    }


def messages_of(response):
    return [str(message) for message in get_messages(response.wsgi_request)]


def submit(client, url, **changes):
    """Open a page, edit its forms and save."""
    context = client.get(url).context
    data = {}
    for name in ("issue_form", "form"):
        data |= form_data(context[name]) if name in context else {}
    return client.post(url, {k: v for k, v in (data | changes).items() if v is not False})


def reloaded(row):
    return type(row).objects.get(pk=row.pk)


def route(subscription, *codes, **fields):
    """A routing list led by its first member, or by LEAD if it has none."""
    fields = {"lends": True, "days_per_member": 3} | fields
    made = RoutingList(
        subscription=subscription, leader=patron(codes[0] if codes else "LEAD"), **fields
    )
    routing.save_list(made)
    for code in codes:
        routing.save_member(RoutingMember(routing_list=made, patron=patron(code)))
    return made
