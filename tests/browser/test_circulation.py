from datetime import timedelta

from playwright.sync_api import expect

from tests.browser.actions import pick, shows
from tests.circulation.factories import add_rule, shelve
from tests.factories import patron


def scan(page, code, *keys):
    expect(page.locator("#scan")).to_be_focused()
    for key in keys:
        page.keyboard.press(key)
    page.keyboard.type(code)
    with page.expect_navigation():
        page.keyboard.press("Enter")


def test_lend_renew_hold_and_return_by_keyboard(page, time_machine):
    add_rule()
    shelve()
    patron("P1")
    patron("P2", name="Okafor, Chidi")
    page.goto("/circulation/")
    scan(page, "p1")
    scan(page, "MAIN-1")
    shows(page, "to Reader P1 (P1), due 29 Mar 2027, 23:59.")
    time_machine.shift(timedelta(1))
    scan(page, "MAIN-1", "ArrowDown", "ArrowDown")
    shows(page, "for Reader P1 (P1), due 30 Mar 2027, 23:59.")
    page.get_by_role("link", name="Next patron").press("Enter")
    shows(page, "Latest loans")
    page.wait_for_load_state()
    pick(page, "patron", "okaf")
    page.keyboard.press("Tab")
    scan(page, "MAIN-1", "ArrowDown", "ArrowDown", "ArrowDown")
    shows(page, "number 1 in the queue")
    scan(page, "MAIN-1", "ArrowUp", "ArrowUp")
    shows(page, "Put it aside: Okafor, Chidi (P2) has a hold on it.")
