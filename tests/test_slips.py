from datetime import date

import pytest
from django.urls import reverse
from django.utils import timezone

from circulation.models import Calendar, Loan
from circulation.models.calendars import WEEKDAYS
from library.models import LibrarySettings
from serials.models import Stop
from serials.services.check_in import check_in
from tests.factories import MONTHLY, make_title, open_year, route, sublibrary, subscribe

pytestmark = pytest.mark.usefixtures("db", "today")
WARNING = "phones cannot reach"


@pytest.fixture
def item():
    route(subscribe(make_title(pattern=MONTHLY)), "A", "B", "C", note="No <b>cuttings</b>")
    return open_year()[0]


def slip(client, item):
    return client.get(reverse("slips"), {"item": check_in(item).pk}).text


def test_the_slip_prints_the_lists_note(manager, item):
    assert "No &lt;b&gt;cuttings&lt;/b&gt;" in slip(manager, item)


def test_each_readers_days_count_from_the_reader_before(manager, item):
    hours = dict.fromkeys(WEEKDAYS[:5], "09:00-17:00")
    calendar = Calendar.objects.create(sublibrary=sublibrary(), **hours)
    calendar.closures.create(first_day=date(2027, 3, 16), last_day=date(2027, 3, 29))
    assert "5 Apr 2027" in slip(manager, item)
    days = [stop.pass_on_by for stop in Stop.objects.all()]
    assert days == [date(2027, 3, 30), date(2027, 4, 2), date(2027, 4, 5)]
    assert timezone.localdate(Loan.objects.get().due_at) == days[-1]


@pytest.mark.parametrize(
    ("address", "warns"),
    [
        ("http://localhost:8000", True),
        ("http://desk.localhost.", True),
        ("http://127.0.1.1", True),
        ("http://[::1]:8000", True),
        ("http://0.0.0.0:8000", True),
        ("http://frontdesk:8000", True),
        ("http://192.168.1.20:8000", False),
        ("https://serials.library.example", False),
    ],
)
def test_an_address_that_no_phone_reaches_is_warned_of(manager, item, address, warns):
    LibrarySettings.objects.update(public_url=address)
    assert (WARNING in slip(manager, item)) == warns


def test_there_is_no_warning_without_a_code(manager, item):
    LibrarySettings.objects.update(reader_links=False)
    assert WARNING not in slip(manager, item)
