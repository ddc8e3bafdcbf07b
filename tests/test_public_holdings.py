import pytest

from circulation.models import Loan
from library.models import LibrarySettings
from serials.models import Item, Period, Trip
from tests.factories import MONTHLY, NOW, make_title, patron, subscribe
from tests.test_statements import add_entries, received


@pytest.fixture
def title(db, today):
    LibrarySettings.objects.update(public_holdings=True)
    return received("aaam", until=2027, title="Harbour <b>Review</b>", issn="1234-5679")


def test_it_is_off_by_default(client, db, today):
    title = received("a", until=2027)
    for url in ("/holdings/", f"/holdings/{title.pk}/"):
        page = client.get(url)
        assert page.status_code == 404 and "Harbour" not in page.text


@pytest.mark.parametrize(
    ("query", "count"),
    [("", 1), ("harb rev", 1), ("12345679", 1), ("ORD77", 0), ("B55", 0), ("\0?", 0)],
)
def test_search_goes_by_title_or_issn_only(client, title, query, count):
    period = Period.objects.get()
    period.order_number = "ORD77"
    period.save()
    item = title.items.first()
    item.barcode = "B55"
    item.save()
    assert client.get("/holdings/", {"q": query}).text.count("v.5:no.1-3") == count


def test_latest_issues_are_those_that_are_here(client, title):
    first, second = title.items.order_by("issue_date")[:2]
    Loan.objects.create(item=first, patron=patron(), due_at=NOW)
    Trip.objects.create(item=second)
    assert client.get(f"/holdings/{title.pk}/").context["issues"] == [
        {"name": "v.5:no.3 (2027:Mar.)", "places": [("Main library", True)]},
        {"name": "v.5:no.2 (2027:Feb.)", "places": [("Main library", False)]},
        {"name": "v.5:no.1 (2027:Jan.)", "places": [("Main library", False)]},
    ]


def test_nothing_private_shows(client, title):
    Item.objects.update(note="Secret")
    Loan.objects.create(item=title.items.first(), patron=patron(name="Secret"), due_at=NOW)
    add_entries(title, "41 $a 1 $x Secret", "41 $a odd one $x Secret")
    for url in ("/holdings/", f"/holdings/{title.pk}/"):
        text = client.get(url).text
        assert "v.odd one" in text
        assert not [word for word in ("Secret", "Nord", "no.4", "no.5", "<b>") if word in text]


def test_a_title_that_is_only_on_order_is_not_listed(client, title):
    ordered = make_title("Quay Quarterly", pattern=MONTHLY)
    subscribe(ordered)
    ordered.holdings_records.create()
    assert "Quay" not in client.get("/holdings/").text
    for pk in (ordered.pk, 10**30):
        assert client.get(f"/holdings/{pk}/").status_code == 404


def test_queries_do_not_grow_with_the_titles(client, title, django_assert_max_num_queries):
    for number in range(5):
        received("a", until=2027, title=f"Review {number}")
    with django_assert_max_num_queries(11):
        assert len(client.get("/holdings/").context["rows"]) == 6
