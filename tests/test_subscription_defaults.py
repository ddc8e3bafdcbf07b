from datetime import date

import pytest
from django.urls import reverse

from library.models import StaffProfile
from tests.factories import make_title, submit

ORDER = {
    "starts_on": "2025-06-01",
    "ends_on": "2025-12-31",
    "order_number": "PO-1",
    "vendor_order_number": "V-1",
}


@pytest.fixture
def add(manager):
    return reverse("add_subscription", args=[make_title().pk])


def starts_with(client, add, names):
    form = client.get(add).context["form"]
    return [form[name].value() or None for name in names]


def test_defaults_keep_no_dates_or_order_numbers(manager, add):
    submit(manager, add, action="default", note="Usual", **ORDER)
    stored = StaffProfile.objects.get().subscription_defaults
    assert stored["note"] == "Usual"
    assert not stored.keys() & ORDER.keys()


def test_those_stored_earlier_are_not_used(manager, add):
    StaffProfile.objects.update(subscription_defaults=ORDER | {"note": "Usual"})
    assert starts_with(manager, add, ORDER) == [date(2027, 1, 1), None, None, None]
    assert starts_with(manager, add, ["note"]) == ["Usual"]


def test_defaults_can_be_reset(manager, add):
    assert "Reset defaults" in submit(manager, add, action="default", note="Usual").text
    assert "Reset defaults" not in submit(manager, add, action="reset").text
    assert starts_with(manager, add, ["note"]) == [None]
