import re
from datetime import date

import pytest
from django.urls import reverse

from library.errors import Refusal
from library.models import Role
from serials.models import Claim, Issue, Item, Schedule, StartingPoint
from serials.services import items as item_service
from serials.services.check_in import check_in, check_in_together, undo_check_in
from serials.services.merging import merge
from tests.factories import (
    JANUARY_2027,
    MONTHLY,
    make_title,
    make_user,
    messages_of,
    open_year,
    reloaded,
    submit,
    subscribe,
    vendor,
)

pytestmark = pytest.mark.usefixtures("db", "today")


@pytest.fixture
def title():
    made = make_title(pattern=MONTHLY)
    subscribe(made, print_label=True)
    subscribe(made, at="LAW", vendor=vendor("SUD"))
    open_year()
    return made


def copies(number):
    return list(Item.objects.filter(issue__values__b=str(number)).in_issue_order())


def numbers(title):
    return [item.issue.values["b"] for item in title.subscriptions.first().items.in_issue_order()]


def test_an_arrival_gets_a_barcode_for_its_label_and_can_be_undone(title, today):
    labelled, plain = map(check_in, copies(1))
    assert (labelled.barcode, plain.barcode, labelled.arrived_on) == ("SD0000001", "", today)
    with pytest.raises(Refusal, match="already checked in"):
        check_in(labelled)
    assert undo_check_in(labelled).status == "late"


def test_the_counter_passes_over_a_barcode_typed_by_hand(title):
    check_in(copies(1)[1], barcode="sd-0000001")
    assert check_in(copies(1)[0]).barcode == "SD0000002"


@pytest.mark.parametrize(
    ("second", "reason"),
    [
        ("b-2", "more than one copy"),
        ("B1", "B1 already belongs to Harbour Review, v.5:no.1"),
        ("é", "without accents"),
    ],
)
def test_a_bad_barcode_in_a_batch_saves_nothing(title, second, reason):
    check_in(copies(1)[0], barcode="B1")
    with pytest.raises(Refusal, match=reason):
        check_in_together(dict(zip(copies(2), ["B2", second], strict=True)))
    assert [(item.state, item.barcode) for item in copies(2)] == [("expected", "")] * 2


def test_an_index_numbered_4_1_sorts_between_4_and_5(manager, title):
    url = f"{reverse('add_items', args=[title.pk])}?like={copies(4)[0].pk}"
    submit(manager, url, **{"issue-b": "4.1", "issue-unit": "855"})
    assert numbers(title)[3:6] == ["4", "4.1", "5"]
    added = Item.objects.get(issue__unit="855")
    assert (added.issue.description, added.state) == ("v.5:no.4.1 (2027:Apr.)", "arrived")


def test_an_unchanged_duplicate_is_an_extra_copy_of_the_same_issue(manager, title):
    submit(manager, f"{reverse('add_items', args=[title.pk])}?like={copies(4)[0].pk}")
    assert (Issue.objects.count(), [item.extra_copy for item in copies(4)]) == (
        12,
        [False, True, False],
    )


def test_an_edit_reaches_one_copy_from_check_in_and_all_from_group(manager, title):
    submit(
        manager,
        copies(2)[0].get_absolute_url(),
        **{"issue-description": "Misprint", "note": "torn"},
    )
    assert sorted((item.issue.description, item.note) for item in copies(2)) == [
        ("Misprint", "torn"),
        ("v.5:no.2 (2027:Feb.)", ""),
    ]

    group = reverse("edit_group", args=[title.pk, copies(3)[0].issue_id])
    submit(manager, group, note="delayed", **{"issue-date": "2027-03-20"})
    assert [(item.expected_on, item.note) for item in copies(3)] == [
        (date(2027, 3, 30), "delayed")
    ] * 2


def test_a_limited_clerks_group_edit_leaves_other_sublibraries_alone(log_in, title):
    group = reverse("edit_group", args=[title.pk, copies(3)[0].issue_id])
    submit(log_in(Role.CLERK, "LAW"), group, **{"issue-b": "3a"})
    assert [[item.sublibrary.code for item in copies(n)] for n in ("3", "3a")] == [
        ["MAIN"],
        ["LAW"],
    ]


def test_marks_and_taking_them_off(title):
    item = copies(1)[0]
    item_service.mark(item, Item.State.DAMAGED)
    assert (reloaded(item).state, bool(reloaded(item).arrived_on)) == ("damaged", True)
    with pytest.raises(Refusal, match="has arrived"):
        item_service.mark(item, Item.State.NOT_PUBLISHED)
    item_service.mark(item, Item.State.MISSING)
    item_service.mark(item, Item.State.EXPECTED)
    assert reloaded(item).state == "arrived"


def test_deleting_the_last_copy_deletes_the_issue(title):
    item_service.delete_items(copies(12))
    assert Issue.objects.count() == 11


def test_merging_gives_one_issue_keeps_claims_and_is_not_predicted_again(title):
    Claim.objects.create(item=copies(3)[0], number=1, claimed_on=date(2027, 3, 15))
    Item.objects.filter(pk=copies(3)[0].pk).update(claim_count=1)
    check_in(copies(3)[1])
    merged = merge([copies(4)[0].issue, copies(3)[0].issue])
    assert merged.description == "v.5:no.3/4 (2027:Mar./Apr.)"
    assert [(item.status, item.claims.count()) for item in copies("3/4")] == [
        ("claimed", 1),
        ("arrived", 0),
    ]

    StartingPoint.objects.update(text=JANUARY_2027)
    open_year()
    assert numbers(title)[1:4] == ["2", "3/4", "5"]


def test_a_schedules_merged_issue_follows_its_template():
    title = make_title()
    subscribe(title)
    Schedule.objects.create(title=title, year="2027", volume="2", first_date=date(2027, 1, 1))
    assert merge([item.issue for item in open_year()[2:4]]).description == "Vol. 2, no. 3/4 (2027)"


def test_merging_is_refused_across_a_gap_or_a_sublibrary_or_two_arrivals(log_in, title):
    third, fourth, fifth = (copies(n)[0].issue for n in (3, 4, 5))
    with pytest.raises(Refusal, match="lies between"):
        merge([third, fifth])
    response = log_in(Role.CLERK, "LAW").post(
        reverse("merge_groups", args=[title.pk]), {"ticked": [third.pk, fourth.pk]}
    )
    assert "cannot work in" in messages_of(response)[0]
    check_in(copies(3)[1]), check_in(copies(4)[1])
    with pytest.raises(Refusal, match="both arrived"):
        merge([third, fourth])
    assert (Issue.objects.count(), Item.objects.count()) == (12, 24)


def test_groups_count_by_issue_and_by_vendor(manager, title):
    check_in(copies(1)[0])

    def first_rows(**query):
        rows = manager.get(reverse("groups", args=[title.pk]), query).context["rows"][:2]
        return [(row["total"], row["arrived"], row["expected"]) for row in rows]

    assert first_rows() == [(2, 1, 1), (2, 0, 2)]
    assert first_rows(by="vendor") == [(1, 1, 0), (1, 0, 1)]


def test_a_long_list_opens_near_the_next_issue(manager):
    title = make_title(pattern=MONTHLY, start="$a 1 $b 1 $i 2020 $j 01")
    subscribe(title, starts_on=date(2020, 1, 1))
    items = open_year()
    Item.objects.filter(issue_date__year__lt=2026).update(
        state="arrived", arrived_on=date(2026, 1, 1)
    )
    assert manager.get(title.get_absolute_url()).context["items"][3] == items[72]


@pytest.mark.parametrize(
    ("typed", "reason"),
    [({}, "a number or a description"), ({"issue-a": "5", "issue-b": "09"}, "is expected already")],
)
def test_an_added_issue_is_neither_empty_nor_one_that_is_expected(manager, title, typed, reason):
    chosen = {"subscriptions": title.subscriptions.first().pk}
    assert reason in submit(manager, reverse("add_items", args=[title.pk]), **typed, **chosen).text
    assert Item.objects.count() == 24


def test_a_long_list_stays_on_its_rows_after_a_check_in(client):
    title = make_title(pattern=MONTHLY)
    client.force_login(make_user(Role.CLERK))
    for _copy in range(5):
        subscribe(title)
    open_year()
    check_in_together({item: "" for number in range(1, 7) for item in copies(number)})
    before = client.get(reverse("check_in", args=[title.pk]))
    way_back = re.findall(r'name="next" value="([^"]+)"', before.text)[-1]
    data = {"item": copies(7)[0].pk, "next": way_back}
    after = client.post(reverse("check_in_item"), data, follow=True)
    assert copies(7)[0].arrived_on
    assert list(after.context["items"]) == list(before.context["items"])
    assert (
        client.get(reverse("check_in", args=[title.pk])).context["items"][0]
        != before.context["items"][0]
    )
