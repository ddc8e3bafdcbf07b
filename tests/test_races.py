"""Real threads on real connections."""

import time
from datetime import date
from functools import partial

import pytest

from library.models import Counter
from serials.models import Issue, Item, LogEntry
from serials.services import check_in as service
from serials.services.life_cycle import arrivals
from serials.services.opening import open_until
from tests.factories import MONTHLY, make_title, open_year, subscribe
from tests.races import at_once, refusals

pytestmark = pytest.mark.django_db(transaction=True)


@pytest.fixture(autouse=True)
def slow_reads(monkeypatch):
    """Widens the gap between reading an item and writing it."""
    read = arrivals.fresh
    monkeypatch.setattr(arrivals, "fresh", lambda item: (read(item), time.sleep(0.03))[0])


def test_clerks_on_one_item_make_one_arrival():
    subscribe(make_title(pattern=MONTHLY))
    results = at_once(*[partial(service.check_in, open_year()[0])] * 6)
    assert len(refusals(results)) == 5
    assert LogEntry.objects.filter(kind="check_in").count() == 1


def test_two_batches_with_one_barcode_save_only_one_batch():
    titles = [make_title(name, MONTHLY) for name in "AB"]
    for title in titles:
        subscribe(title)
    open_year()
    batches = [
        dict(zip(title.items.all(), [f"{title}1", "SAME"], strict=False)) for title in titles
    ]
    [refusal] = refusals(at_once(*(partial(service.check_in_together, each) for each in batches)))
    assert "SAME already belongs to" in refusal
    assert Item.objects.filter(state="arrived").count() == 2


def test_a_counter_never_repeats():
    def draw():
        return [value for _ in range(10) for value in Counter.objects.get(code="BAR").draw(2)]

    assert len({value for values in at_once(*[draw] * 6) for value in values}) == 120


def test_opening_twice_at_once_opens_once():
    subscribe(make_title(pattern=MONTHLY))
    at_once(*[partial(open_until, date(2027, 12, 31))] * 4)
    assert (Issue.objects.count(), Item.objects.count()) == (12, 12)
