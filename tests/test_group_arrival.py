import pytest
from django.urls import reverse

from serials.models import Item
from tests.factories import MONTHLY, make_title, open_year, subscribe


@pytest.fixture
def copies(db, today):
    title = make_title(pattern=MONTHLY)
    for _ in range(3):
        subscribe(title)
    return open_year()[:3]


def arrive(client, copies, /, **data):
    url = reverse("arrive_groups", args=[copies[0].title_id], query={"group": copies[0].issue_id})
    shown = client.get(url).context["shown"]
    return client.post(url, {"shown": shown, "arrived_on": "2027-03-15", **data})


def arrived():
    return list(Item.objects.filter(state="arrived").in_issue_order())


def test_the_ticked_copies_arrive(manager, copies):
    arrive(manager, copies, copies=2, chosen=[copies[1].pk, copies[2].pk])
    assert arrived() == copies[1:]


def test_without_ticks_the_scanned_copies_come_first(manager, copies):
    arrive(manager, copies, copies=2, **{f"barcode_{copies[2].pk}": "B3"})
    assert arrived() == [copies[0], copies[2]]


def test_ticks_must_agree_with_the_number_and_the_barcodes(manager, copies):
    barcode = f"barcode_{copies[0].pk}"
    page = arrive(manager, copies, copies=3, chosen=copies[1].pk, **{barcode: "B1"})
    assert set(page.context["form"].errors) == {"copies", barcode}
    assert arrived() == []


def test_a_ticked_copy_that_has_come_meanwhile_is_refused(manager, copies):
    arrive(manager, copies, copies=2)
    assert "not expected any more" in arrive(manager, copies, copies=1, chosen=copies[0].pk).text
    assert arrived() == copies[:2]
