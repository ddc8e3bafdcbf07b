import json
from datetime import date
from io import StringIO

import pytest
from django.core.management import CommandError, call_command
from django.urls import reverse

from circulation.models import Calendar, DueDateRule
from circulation.services.calendar import calendar_of
from library.errors import Refusal
from library.models import Role
from tests.circulation.factories import add_calendar, add_rule
from tests.factories import sublibrary

pytestmark = pytest.mark.django_db


def table(when, code="MAIN"):
    out = StringIO()
    call_command("due_dates", code, "--at", when, "--json", stdout=out)
    return json.loads(out.getvalue())


def hours(text):
    return {"days": 0, "hour_method": "+", "hour": text}


def test_the_three_kinds_of_rule():
    add_rule("01", "02")
    add_rule(
        "03", **hours("05:00"), requested_days=0, requested_hour_method="+", requested_hour="02:00"
    )
    add_rule(
        days=None,
        actual_date=date(2027, 6, 30),
        hour="18:00",
        requested_days=10,
        requested_hour="18:00",
    )
    rows = table("2027-03-01T10:00")
    assert list(rows[0]) == ["item_status", "borrower_status", "due", "due_if_requested"]
    assert [tuple(row.values()) for row in rows] == [
        ("01", "02", "2027-03-15T23:59:00+01:00", "2027-03-08T23:59:00+01:00"),
        ("03", "##", "2027-03-01T15:00:00+01:00", "2027-03-01T12:00:00+01:00"),
        ("##", "##", "2027-06-30T18:00:00+02:00", "2027-03-11T18:00:00+01:00"),
    ]
    assert table("2027-06-30T18:01")[2]["due"] is None


@pytest.mark.parametrize(
    ("rule", "lent", "due"),
    [
        (hours("05:00"), "2027-03-01T22:00", "2027-03-02T03:00:00+01:00"),
        (hours("05:00"), "2027-03-27T23:00", "2027-03-28T05:00:00+02:00"),
        (hours("05:00"), "2027-10-30T23:00", "2027-10-31T03:00:00+01:00"),
        (hours("00:20"), "2027-10-31T02:30+01:00", "2027-10-31T02:50:00+01:00"),
        (hours("00:45"), "2027-10-31T02:30+02:00", "2027-10-31T02:15:00+01:00"),
        (hours("01:00") | {"days": 2}, "2027-03-27T10:00", "2027-03-29T11:00:00+02:00"),
        ({"days": 1, "hour": "02:30"}, "2027-03-27T10:00", "2027-03-28T03:30:00+02:00"),
        ({"days": 0, "hour": "17:00"}, "2027-03-01T18:00", "2027-03-02T17:00:00+01:00"),
        ({"days": 0, "hour": "24:00"}, "2027-03-01T23:30Z", "2027-03-02T23:59:00+01:00"),
    ],
)
def test_midnight_and_daylight_saving(rule, lent, due):
    add_rule(**rule)
    assert table(lent)[0]["due"] == due


@pytest.mark.parametrize(
    ("rule", "lent", "by_adjustment"),
    [
        ({"days": 1, "hour": "12:00"}, "01T10:00", "02T12:00 02T12:00 02T12:00 02T12:00"),
        ({"days": 1}, "01T10:00", "02T17:00 02T17:00 02T23:59 03T09:00"),
        ({"days": 5}, "01T10:00", "08T17:00 05T17:00 08T23:59 08T09:00"),
        ({"days": 1}, "05T18:00", "08T17:00 08T17:00 08T23:59 08T09:00"),
        (hours("05:00"), "01T16:00", "01T17:00 01T17:00 01T21:00 02T09:00"),
        (hours("01:00"), "01T18:00", "02T09:00 02T09:00 01T19:00 02T09:00"),
        (hours("10:00"), "01T16:00", "02T09:00 02T09:00 02T02:00 02T09:00"),
        (hours("10:00"), "05T16:00", "08T09:00 08T09:00 08T02:00 08T09:00"),
        ({"days": None, "actual_date": date(2027, 3, 6)}, "01T10:00", "06T23:59 " * 4),
    ],
)
def test_due_times_outside_opening_hours(rule, lent, by_adjustment):
    add_rule(**rule)
    add_calendar()
    for adjustment, due in enumerate(by_adjustment.split()):
        Calendar.objects.update(adjustment=adjustment)
        assert table(f"2027-03-{lent}")[0]["due"] == f"2027-03-{due}:00+01:00"


def test_holidays_and_closures(django_assert_num_queries):
    calendar = add_calendar(country="DE", region="BY")
    calendar.closures.create(first_day="2020-12-24", last_day="2021-01-05", every_year=True)
    calendar.closures.create(first_day="2027-06-01")
    with django_assert_num_queries(1):
        opening = calendar_of(calendar.sublibrary_id)
    assert opening.next_open_day(date(2027, 3, 26)) == date(2027, 3, 30)
    assert opening.next_open_day(date(2026, 12, 24)) == date(2027, 1, 7)
    assert opening.next_open_day(date(2027, 6, 1)) == date(2027, 6, 2)
    assert opening.next_open_day(date(2028, 6, 1)) == date(2028, 6, 1)
    calendar.closures.create(first_day="2027-01-01", last_day="2040-01-01")
    with pytest.raises(Refusal, match="no open day"):
        calendar_of(calendar.sublibrary_id).next_open_day(date(2027, 3, 1))


@pytest.mark.parametrize(
    ("code", "when", "error"),
    [("NOPE", "2027-03-01", "Choose from: MAIN"), ("MAIN", "soon", "Write it as")]
    + [("MAIN", "9999-12-31", "must be from")],
)
def test_the_command_explains_bad_arguments(code, when, error):
    with pytest.raises(CommandError, match=error):
        table(when, code)


def test_the_page_is_never_stale(log_in, time_machine):
    add_rule(**hours("05:00"))
    add_rule("01")
    client = log_in(Role.VIEWER, "MAIN")
    assert "15 Mar 2027, 15:00" in client.get(reverse("due_dates")).text
    time_machine.shift(3600)
    page = client.get(reverse("due_dates")).text
    assert "15 Mar 2027, 16:00" in page
    assert "+0 days, +05:00 hours" in page
    assert page.count("Never applies") == 1
    assert client.get(reverse("due_dates"), {"sublibrary": sublibrary("LAW").pk}).status_code == 404


RULE = {"position": 1, "days": 14, "hour_method": "A", "hour": "24:00", "requested_days": 0}
RULE |= {"requested_hour_method": "+", "requested_hour": "48:00"}
CALENDAR = {"adjustment": 2, "monday": "9:00-17:00", "country": "de", "region": "by"}
CALENDAR |= {"closures-TOTAL_FORMS": 1, "closures-INITIAL_FORMS": 0}
BACKWARDS = {"closures-0-first_day": "2027-02-02", "closures-0-last_day": "2027-02-01"}


@pytest.mark.parametrize(
    ("model", "data", "error"),
    [
        (DueDateRule, RULE, None),
        (DueDateRule, RULE | {"actual_date": "2027-06-30"}, "either days to add"),
        (DueDateRule, RULE | {"requested_days": ""}, "For an item with a hold"),
        (DueDateRule, RULE | {"hour": "24:01"}, "24:00 at the latest"),
        (DueDateRule, RULE | {"hour": "5"}, "such as 17:30"),
        (Calendar, CALENDAR, None),
        (Calendar, CALENDAR | {"monday": ""}, "at least one day"),
        (Calendar, CALENDAR | {"monday": "17:00-09:00"}, "after opening"),
        (Calendar, CALENDAR | {"monday": "all day"}, "Write opening hours"),
        (Calendar, CALENDAR | {"country": "XX"}, "No public holidays"),
        (Calendar, CALENDAR | {"region": "CA"}, "Choose one of"),
        (Calendar, CALENDAR | BACKWARDS, "before the first"),
    ],
)
def test_the_admin_site_validates(log_in, model, data, error):
    url = reverse(f"admin:circulation_{model._meta.model_name}_add")
    data = data | {"sublibrary": sublibrary().pk}
    response = log_in(Role.ADMINISTRATOR).post(url, data, follow=True)
    assert (error or "added successfully") in response.text
    assert model.objects.count() == (not error)
