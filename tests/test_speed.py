"""The short cuts that keep a large library quick give what the long way gives."""

from datetime import date

import pytest
from django.db import connection

from serialdesk.planner import refresh_statistics
from serials.models import Item, Title
from serials.services.claim_list import ClaimList
from serials.services.claims import in_claim_order
from tests.factories import MONTHLY, make_title, open_year, subscribe, vendor

pytestmark = pytest.mark.django_db


def test_every_page_of_claims_is_in_claim_order():
    for name, code in [("Tides", "B"), ("Dunes", "B"), ("Dunes", "B"), ("Piers", "A")]:
        subscribe(make_title(name, MONTHLY), vendor=vendor(code))
    subscribe(make_title("Gulls", MONTHLY), vendor=None, claiming="N")
    open_year()
    ids = list(in_claim_order(Item.objects.all()).values_list("pk", flat=True))
    order = ClaimList(Item.objects.all())
    assert len(order) == len(ids) == 60
    for start in range(0, 70, 7):
        assert [row.pk for row in order[start : start + 7]] == ids[start : start + 7]


@pytest.mark.parametrize("today", [date(2027, 1, 1), date(2027, 3, 5), date(2027, 9, 1)])
def test_an_early_arrival_makes_issues_of_the_future_skipped(today):
    subscribe(make_title(pattern=MONTHLY))
    items = open_year()
    Item.objects.filter(pk=items[4].pk).update(state="arrived", arrived_on=date(2027, 1, 1))
    assert list(Item.objects.only_skipped(today).in_issue_order()) == items[:4]


def test_searches_keep_their_indexes_once_statistics_are_gathered():
    Title.objects.bulk_create(Title(title=f"Review {number}") for number in range(1200))
    refresh_statistics()
    if connection.vendor == "sqlite":
        assert "call_number_key" in Title.objects.filter(call_number_key="x").order_by().explain()
        # The model does not know this index, so a migration that remakes the table would lose it.
        found = Title.objects.filter(search_text__contains=" review").values("pk")
        assert "title_for_search" in found.explain()
