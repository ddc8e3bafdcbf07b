from datetime import date

import pytest

from library.errors import Refusal
from serials.models import Issue, Item, StartingPoint
from serials.services import binding, retention
from serials.services.check_in import check_in, undo_check_in
from serials.services.items import mark
from tests.factories import MONTHLY, make_title, open_year, reloaded, route, subscribe

pytestmark = pytest.mark.usefixtures("db", "today")
START = "$a 4 $b 1 $i 2026 $j 01"


def last_year(**fields):
    """Volume 4 has come but for no. 3; of volume 5, two issues have."""
    subscribe(make_title(pattern=MONTHLY, start=START), starts_on=date(2026, 1, 1), **fields)
    items = open_year()
    return [item if place == 2 else check_in(item) for place, item in enumerate(items[:14])]


def ready():
    return [(row["volume"], row["loose"]) for row in binding.ready_volumes(Item.objects.all())]


def test_a_volume_is_bound_into_one_item_and_unbound():
    items = last_year()
    assert ready() == [("4", 11)]
    volume = binding.bind(items[:2] + items[3:12])
    assert (volume.issue.description, volume.barcode, ready()) == (
        "v.4:no.1-2,4-12 (2026)",
        "SD0000001",
        [],
    )
    assert reloaded(items[0]).status == "bound"
    for change in (undo_check_in, lambda item: mark(item, Item.State.WITHDRAWN)):
        with pytest.raises(Refusal, match="bound"):
            change(items[0])

    binding.unbind(volume)
    assert (ready(), Issue.objects.count(), Item.objects.count()) == ([("4", 11)], 24, 24)


def test_what_is_not_on_the_shelf_is_not_bound():
    items = last_year()
    with pytest.raises(Refusal, match="no.3 .* not on the shelf"):
        binding.bind(items[:3])
    route(items[2].subscription, "A")
    with pytest.raises(Refusal, match="no.3 .* on routing"):
        binding.bind([items[0], check_in(items[2])])
    assert not Issue.objects.filter(is_volume=True).exists()


def test_a_withdrawn_volume_takes_its_parts_along_and_is_no_twin_of_them():
    items = last_year()
    mark(binding.bind(items[3:6]), Item.State.WITHDRAWN)
    assert reloaded(items[4]).status == "withdrawn"
    second = subscribe(items[0].title, starts_on=date(2026, 1, 1))
    StartingPoint.objects.update(text=START)
    open_year()
    assert second.items.count() == 24


def test_a_retention_rule_gives_a_discard_list_instead():
    last_year(keep_months=12)
    old = retention.to_discard(Item.objects.in_issue_order())
    assert ([item.issue.values["b"] for item in old], ready()) == (["1", "2"], [])


def test_binding_names_every_issue_that_is_still_out():
    route(subscribe(make_title(pattern=MONTHLY)), "P1")
    items = [check_in(item) for item in open_year()[:2]]
    with pytest.raises(Refusal, match=r"first: v.5:no.1 \(2027:Jan.\), v.5:no.2 "):
        binding.bind(items)
