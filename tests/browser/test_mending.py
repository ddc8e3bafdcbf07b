import pytest
from playwright.sync_api import expect

from serials.models import Item, Trip
from serials.services.check_in import check_in
from tests.browser.actions import fill, follow, press, row, shows
from tests.factories import MONTHLY, make_title, open_year, route, subscribe


@pytest.fixture
def items(page):
    subscribe(make_title(pattern=MONTHLY))
    return open_year()


def test_undo_leads_to_moving_a_check_in_that_has_been_on_routing(page, items):
    route(items[0].subscription, "A", "B")
    check_in(items[1])
    Trip.objects.update(started_on="2027-02-20")
    page.goto(items[0].title.get_absolute_url())
    press(row(page, "no.2 "), "Undo")
    shows(page, "It has been on routing.")
    follow(page, "This was really…")
    press(page, "Move the check-in")
    shows(page, "v.5:no.2 (2027:Feb.) is expected again.")
    assert Trip.objects.get().item == items[0]


def test_ticked_rows_are_edited_deleted_and_brought_back(page, items):
    def with_ticked(action):
        for number in (2, 3):
            row(page, f"no.{number} ").get_by_role("checkbox").check()
        page.get_by_text("With ticked…").click()
        press(page, action)

    page.goto(items[0].title.get_absolute_url())
    with_ticked("Edit…")
    page.get_by_role("checkbox", name="Note").check()
    fill(page, note="Wet")
    press(page, "Apply")
    shows(page, "2 items changed.")
    with_ticked("Delete")
    expect(row(page, "no.2 ")).to_have_count(0)
    press(page.get_by_role("status"), "Undo")
    expect(row(page, "no.2 ")).to_have_count(1)
    assert Item.objects.filter(note="Wet").count() == 2
