from datetime import date, timedelta
from itertools import product

import pytest
from django.urls import reverse

from serials.models import Item, Period
from serials.services import binding
from serials.services.check_in import check_in
from serials.services.statements import holdings_of
from serials.services.subscriptions import edit_periods
from tests.factories import MONTHLY, make_title, open_year, reloaded, subscribe

pytestmark = pytest.mark.usefixtures("db", "today")


def test_sql_and_python_agree_in_every_combination(today):
    copy = subscribe(make_title(pattern=MONTHLY))
    items, period = open_year(), copy.periods.get()
    days = [None, today - timedelta(1), today]
    cases = product(["expected", "missing"], days, [0, 1], days, [period, None])
    model = items[0]
    for issued, (state, expected_on, claims, next_claim, own) in product(items[:3], cases):
        model.pk, model.extra_copy, model.issue_date = None, True, issued.issue.date
        model.state, model.expected_on, model.period = state, expected_on, own
        model.claim_count, model.next_claim_on = claims, next_claim
        model.save()
    february = {"starts_on": date(2027, 2, 5), "ends_on": date(2027, 2, 5)}
    for changes in ({}, {"claiming": "N"}, {"claiming": "Y", **february}):
        Period.objects.update(**changes) if changes else None
        rows, found = list(Item.objects.select_related("period")), Item.objects
        late = {row for row in rows if row.standing.is_late(today)}
        due = {row for row in rows if row.claim_due_on and row.claim_due_on <= today}
        assert set(found.owed()) == {row for row in rows if row.is_owed}
        assert set(found.late(today)) == late != set()
        assert set(found.due_for_claim(today)) == due
        assert bool(due) == (changes.get("claiming") != "N")


@pytest.fixture
def ended():
    """The subscription ended with no. 10 of last year. Nos. 11 and 12 were opened before that."""
    title = make_title(pattern=MONTHLY, start="$a 4 $b 1 $i 2026 $j 01", issn="1234-5679")
    copy = subscribe(title, starts_on=date(2026, 1, 1))
    items = open_year(2026)
    for item in items[:10]:
        check_in(item)
    edit_periods([copy.periods.get()], {"ends_on": date(2026, 10, 31)})
    return reloaded(items[10])


def test_an_issue_after_the_end_is_not_late_on_the_check_in_tab(manager, ended):
    page = manager.get(ended.title.get_absolute_url()).text
    assert "status-late" not in page
    assert page.count("Not owed") == 2


def test_an_issue_after_the_end_is_not_offered_at_the_desk(manager, ended):
    page = manager.post(reverse("scan"), {"code": "1234-5679"}, follow=True)
    assert page.context["offered"] == []


def test_an_issue_after_the_end_is_lacking_neither_for_binding_nor_in_the_gaps(manager, ended):
    [row] = manager.get(reverse("ready_to_bind")).context["rows"]
    [holdings] = holdings_of([ended.title])
    assert row["lacking"] == []
    assert holdings.gaps(holdings.places[0]) == []


def test_the_last_volume_can_be_bound_while_issues_after_the_end_are_open():
    copy = subscribe(make_title(pattern=MONTHLY))
    for item in open_year()[:2]:
        check_in(item)
    assert not binding.ready_volumes(Item.objects.all())
    edit_periods([copy.periods.get()], {"ends_on": date(2027, 2, 28)})
    assert len(binding.ready_volumes(Item.objects.all())) == 1
