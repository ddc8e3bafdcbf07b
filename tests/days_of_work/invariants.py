"""What must hold after any step. A new check goes into one of the lists at the end."""

from dataclasses import dataclass
from datetime import timedelta
from itertools import combinations, product

from django.urls import reverse

from serials.models import Item, Unit
from serials.services import binding, retention
from serials.services.statements import holdings_of
from tests.days_of_work.model import Library, ids, is_here, span_of, spans_in


@dataclass
class Step:
    before: Library
    after: Library
    # The items whose arrival it takes back, the loans that it ends and the holds that it ends.
    undoes: list


def no_arrival_vanishes(step):
    for item in step.before.pieces:
        if item.arrived_on and item not in step.undoes:
            now = step.after.by_id.get(item.pk)
            assert now, f"{item.issue} had arrived, and is gone"
            assert now.arrived_on == item.arrived_on
            assert now.subscription_id == item.subscription_id
            assert span_of(now.issue).covers(span_of(item.issue))


def no_loan_vanishes(step):
    after = {loan.pk: loan for loan in step.after.loans}
    for loan in step.before.loans:
        if loan not in step.undoes:
            assert loan.pk in after, f"loan {loan.pk} is gone"
            assert after[loan.pk].patron_id == loan.patron_id
            assert after[loan.pk].returned_at == loan.returned_at


def no_hold_vanishes(step):
    assert ids(step.before.holds) <= ids(step.after.holds)
    for hold in step.before.waiting_holds:
        if hold not in step.undoes:
            wanted = step.before.parts_of(step.before.by_id[hold.wanted_part_id or hold.item_id])
            awaited = [
                part
                for each in step.after.waiting_holds
                if each.patron_id == hold.patron_id
                for part in step.after.parts_of(step.after.by_id[each.item_id])
            ]
            assert any(_are_twins(*pair) for pair in product(wanted, awaited))


def no_sent_claim_vanishes(step):
    assert ids(step.before.sent_claims) <= ids(step.after.sent_claims)


def only_what_is_owed_is_claimed(step):
    drafted = set(step.after.claims) - set(step.before.claims)
    sent = set(step.after.sent_claims) - set(step.before.sent_claims)
    for claim in drafted | sent:
        item = step.after.by_id[claim.item_id]
        assert step.after.is_owed(item), f"{item.issue} is claimed, but not owed"
        assert claim.vendor_id == step.after.period_of(item).vendor_id


def no_extra_copy_is_routed(step):
    """An original may become an extra copy while it is out, by being replaced."""
    started = set(step.after.trips) - set(step.before.trips)
    assert not any(step.after.by_id[trip.item_id].extra_copy for trip in started)


def _are_twins(one, other):
    alike = (one.subscription_id, one.issue.unit) == (other.subscription_id, other.issue.unit)
    return alike and span_of(one.issue).overlaps(span_of(other.issue))


def one_item_a_copy_and_issue(library):
    regular = [item for item in library.pieces if not item.extra_copy]
    regular = [item for item in regular if not library.is_repeated(item.issue)]
    for one, other in combinations(regular, 2):
        assert not _are_twins(one, other), f"a copy has both {one.issue} and {other.issue}"


def nothing_waits_on_a_bound_part(library):
    bound = {item.pk for item in library.items if item.bound_in_id}
    assert not bound & {hold.item_id for hold in library.waiting_holds}
    assert not bound & library.out


def what_is_out_has_arrived(library):
    assert all(library.by_id[pk].arrived_on for pk in library.out)
    assert not library.out & _listed(retention.to_discard(Item.objects.all()))


def sql_and_python_agree_on_status(library):
    items = list(Item.objects.select_related("period"))
    assert _listed(Item.objects.owed()) == ids(library.owed)
    assert {item.pk for item in items if item.is_owed} == ids(library.owed)
    assert _listed(Item.objects.late(library.today)) == ids(library.late)
    assert {item.pk for item in items if item.standing.is_late(library.today)} == ids(library.late)
    for item in items:
        assert item.status == library.status(item), item.issue


def sql_and_python_agree_on_claims(library):
    for item in Item.objects.select_related("period"):
        assert item.claim_due_on == library.claim_due_on(item), item.issue
    # Being a day out shows only on the day when a claim falls due, and on the one before.
    coming = filter(None, map(library.claim_due_on, library.late))
    turn = max(coming, default=library.today)
    for day in {library.today, turn, turn - timedelta(1)}:
        assert _listed(Item.objects.due_for_claim(day)) == ids(library.due_for_claim(day)), day


def statement_and_gaps_agree_with_the_shelf(library):
    if not library.items:
        return
    [holdings] = holdings_of([library.items[0].title])
    unpublished = [
        span_of(item.issue) for item in library.main_run if item.state == "not_published"
    ]
    for place in holdings.places:
        own = [item for item in library.main_run if item.sublibrary_id == place.sublibrary.pk]
        held = [span_of(item.issue) for item in own if is_here(item)]
        statement = holdings.statement(place, Unit.MAIN)
        stated = spans_in(statement)
        gaps = [gap for gap in holdings.gaps(place) if gap.unit == Unit.MAIN]
        for span in held:
            assert any(run.covers(span) for run in stated), f"{statement} lacks {span}"
        for item in library.main_run:
            span = span_of(item.issue)
            if any(map(span.overlaps, [*held, *unpublished, *library.repeated])):
                continue
            assert not any(map(span.overlaps, stated)), f"{statement} includes {item.issue}"
            if item in own and library.status(item) in ("late", "claimed", "missing"):
                named = [run for gap in gaps for run in spans_in(gap.issues)]
                assert any(map(span.overlaps, named)), f"{item.issue} is not among {gaps}"
        statuses = {(item.issue.description, library.status(item)) for item in own}
        for gap in gaps:
            if gap.status != "unknown":
                assert (gap.issues, gap.status) in statuses
                once = [span for span in held if not any(map(span.overlaps, library.repeated))]
                assert not any(span.covers(*spans_in(gap.issues)) for span in once), gap


def a_volume_agrees_with_its_parts(library):
    for volume in library.volumes:
        parts = library.parts_of(volume)
        assert len(parts) >= 2
        assert {is_here(part) for part in parts} == {is_here(volume)}
        assert all(part.arrived_on for part in parts)


def the_binding_list_has_the_finished_volumes(library):
    volumes = {}
    for item in library.pieces:
        latest = library.periods_of(item.subscription_id)[-1]
        if latest.binds and not latest.keep_months and not item.extra_copy:
            volumes.setdefault((item.subscription_id, item.issue.volume), []).append(item)
    to_come = ids(library.owed) - ids(library.late)
    finished = {
        volume
        for volume, items in volumes.items()
        if len(ids(items) & ids(library.loose)) >= 2 and not ids(items) & to_come
    }
    ready = binding.ready_volumes(Item.objects.all())
    assert {(row["subscription"], row["volume"]) for row in ready} == finished


def _listed(items):
    return set(items.values_list("pk", flat=True))


def the_desk_lists_what_is_late(library, browser):
    page = browser.get(reverse("desk_list", args=["late"])).context["page"]
    assert ids(page.paginator.object_list) == ids(library.late)


def the_claim_report_lists_what_is_late(library, browser):
    rows = browser.get(reverse("claim_report"), {"show": "late"}).context["rows"]
    assert {row.pk: row.status for row in rows} == statuses_of_late(library)


def the_api_lists_what_is_late(library, browser):
    rows = browser.get("/api/v1/items", {"late": True, "limit": 200}).json()["results"]
    assert {row["id"]: row["status"] for row in rows} == statuses_of_late(library)


def statuses_of_late(library):
    return {item.pk: library.status(item) for item in library.late}


OF_A_STEP = [
    no_arrival_vanishes,
    no_loan_vanishes,
    no_hold_vanishes,
    no_sent_claim_vanishes,
    only_what_is_owed_is_claimed,
    no_extra_copy_is_routed,
]
OF_THE_RECORDS = [
    one_item_a_copy_and_issue,
    nothing_waits_on_a_bound_part,
    what_is_out_has_arrived,
    sql_and_python_agree_on_status,
    sql_and_python_agree_on_claims,
    statement_and_gaps_agree_with_the_shelf,
    a_volume_agrees_with_its_parts,
    the_binding_list_has_the_finished_volumes,
]
OF_THE_PAGES = [
    the_desk_lists_what_is_late,
    the_claim_report_lists_what_is_late,
    the_api_lists_what_is_late,
]
