"""A copy has one regular item for an issue, however that issue is described."""

from datetime import date

import pytest

from library.errors import Refusal
from serials.models import Issue, Item, StartingPoint, Unit
from serials.services import life_cycle
from serials.services.catching_up import open_all
from serials.services.items import add_items
from serials.services.merging import merge
from tests.factories import JANUARY_2027, MONTHLY, make_title, open_year, subscribe


@pytest.fixture
def copy(db, today):
    made = subscribe(make_title(pattern=MONTHLY))
    open_year()
    return made


def issue_of(volume, number):
    return Issue.objects.get(values__a=str(volume), values__b=str(number), predicted=True)


def add(copy, number, **fields):
    """Add an issue of v.5 as a clerk may type it, without its month."""
    values = {"a": "5", "b": str(number), "i": "2027"}
    issue = Issue(title=copy.title, values=values, date=date(2027, 3, 1), predicted=False, **fields)
    return add_items(issue, [copy])[0]


def numbers_of(copy):
    return [item.issue.values["b"] for item in copy.items.in_issue_order()]


def test_a_number_that_the_copy_has_is_added_as_an_extra_copy(copy):
    life_cycle.arrive(issue_of(5, 2).items.get())
    assert add(copy, 2).extra_copy


def test_a_number_of_a_merged_issue_is_added_as_an_extra_copy(copy):
    open_year(2028)
    merge([issue_of(5, 3), issue_of(5, 4)])
    merge([issue_of(5, 12), issue_of(6, 1)])
    assert add(copy, 4).extra_copy
    assert add(copy, 12).extra_copy


def test_a_supplement_or_a_named_issue_is_no_extra_copy_of_its_number(copy):
    assert not add(copy, 2, unit=Unit.SUPPLEMENT).extra_copy
    assert not add(copy, 2, description="Jubilee edition").extra_copy


def test_open_all_passes_over_a_number_that_was_added_by_hand(copy):
    second = subscribe(copy.title)
    add(second, 2)
    open_all(second)
    assert numbers_of(second) == numbers_of(copy)


def test_opening_a_cycle_again_passes_over_a_number_that_was_added_by_hand(copy):
    second = subscribe(copy.title)
    add(second, 2)
    StartingPoint.objects.update(text=JANUARY_2027)
    open_year()
    assert numbers_of(second) == numbers_of(copy)


def test_a_merge_does_not_swallow_the_number_of_an_added_issue(copy):
    life_cycle.delete(list(Item.objects.filter(issue=issue_of(5, 4))))
    added = add(copy, 4)
    with pytest.raises(Refusal, match=r"v.5:no.4 \(2027\) lies between"):
        merge([issue_of(5, 3), issue_of(5, 5)])
    assert merge([issue_of(5, 3), added.issue, issue_of(5, 5)]).values["b"] == "3/5"
