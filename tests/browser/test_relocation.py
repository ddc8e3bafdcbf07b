from playwright.sync_api import expect

from serials.models import HoldingsRecord, Item
from serials.services.check_in import check_in
from tests.browser.actions import fill, follow, press, row, shows
from tests.browser.axe import violations
from tests.factories import MONTHLY, make_title, open_year, sublibrary, subscribe


def held_title():
    title = make_title(pattern=MONTHLY)
    subscribe(title, call_number="Per 1")
    for item in open_year()[:2]:
        check_in(item)
    HoldingsRecord.objects.create(title=title, sublibrary=sublibrary("LAW"), call_number="K 1")
    return title


def test_a_link_locks_the_fields_and_the_issues_move_with_it(page):
    page.goto(f"/titles/{held_title().pk}/subscriptions/")
    follow(page, "Copy 1")
    call_number = page.locator("#id_call_number")
    page.get_by_label("Holdings record").select_option(label="Law · K 1")
    expect(call_number).to_be_disabled()
    expect(call_number).to_have_value("K 1")
    expect(call_number).to_have_accessible_description("Set by the linked holdings record.")
    page.get_by_label("Temporary location").check()
    expect(call_number).to_be_enabled()
    expect(call_number).to_have_value("Per 1")
    page.get_by_label("Temporary location").uncheck()

    fill(page, note="Moved in March")
    press(page, "Save")
    expect(row(page, "2 issues")).to_contain_text("Law · K 1")
    assert violations(page) == []
    press(page, "Back")
    expect(page.locator("#id_note")).to_have_value("Moved in March")
    press(page, "Save")
    expect(page.get_by_role("button", name="Save and move them")).to_be_focused()
    page.keyboard.press("Enter")
    shows(page, "Moved to Law · K 1: 2 issues.")
    assert {item.call_number for item in Item.objects.all()} == {"K 1"}


def test_the_link_button_says_what_it_will_do(page):
    page.goto(f"/titles/{held_title().pk}/holdings/")
    shows(page, "Linking changes its location from Main library · Per 1 to Law · K 1.")
    press(page, "Link")
    press(page, "Save and leave them")
    shows(page, "The location of Copy 1 is Law · K 1. Not moved: 2 issues.")


def test_a_bulk_edit_asks_too(page):
    held_title()
    follow(page, "Titles")
    follow(page, "Subscriptions")
    page.get_by_label("Tick all").check()
    press(page, "Edit ticked…")
    page.get_by_role("checkbox", name="Sublibrary").check()
    page.locator("#id_sublibrary").select_option(label="Law")
    press(page, "Apply")
    press(page, "Save and move them")
    shows(page, "1 subscription changed. Moved to Law · Per 1: 2 issues.")
