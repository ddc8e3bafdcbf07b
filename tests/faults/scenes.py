"""Libraries for the fault tests. Each function runs in a process of its own, through `shell`."""

from datetime import date

from django.db import transaction
from django.test import Client, override_settings

from library.models import DailyTask, LibrarySettings, Role
from serials.services.opening import open_until
from tests.factories import MONTHLY, make_title, make_user, route, subscribe, vendor

YEAR = date.today().year - 1


@transaction.atomic
def titles(count, *, opened=False, vendors=1, routed=False):
    """Monthlies that ran for last year only, so that every issue is late."""
    LibrarySettings.objects.update(email="serials@library.example")
    for n in range(count):
        code = f"V{n % vendors}"
        copy = subscribe(
            make_title(f"Title {n}", MONTHLY, f"$a 1 $b 1 $i {YEAR} $j 01"),
            vendor=vendor(code, send_type="email", email=f"{code}@vendor.example"),
            starts_on=date(YEAR, 1, 1),
            ends_on=date(YEAR, 12, 31),
        )
        if routed:
            route(copy, "A", "B")
    if opened:
        open_until(date(YEAR, 12, 31))


def daily_opening_done():
    DailyTask.objects.create(name="opening", done_on=date.today())


@override_settings(PASSWORD_HASHERS=["django.contrib.auth.hashers.MD5PasswordHasher"])
def logins(count):
    clients = [Client() for _ in range(count)]
    for client in clients:
        client.force_login(make_user(Role.MANAGER))
    print(*(client.session.session_key for client in clients))
