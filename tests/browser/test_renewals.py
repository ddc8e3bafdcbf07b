from playwright.sync_api import expect

from tests import factories as make
from tests.browser.actions import fill, follow, press, row, shows
from tests.browser.axe import violations
from tests.test_renewals import ending


def test_a_subscription_is_renewed_from_the_desk_and_its_cost_reported(page):
    ending(title=make.make_title("Tide Tables"), price=100)
    page.reload()
    follow(page, "Show all: Renewals due")
    page.get_by_label("Tick all").check()
    press(page, "Renew ticked…")
    expect(page.get_by_label("Price of Tide Tables, Copy 1")).to_have_value("100.00")
    assert violations(page) == []
    fill(page, rise="4.5")
    page.keyboard.press("Enter")
    shows(page, "1 subscription renewed.")

    page.goto("/reports/?first=2027-05-01&last=2028-04-30")
    follow(page, "Cost by vendor")
    expect(row(page, "Nord")).to_contain_text("104.50")
    assert violations(page) == []
