from datetime import date

from django.urls import reverse
from playwright.sync_api import expect

from serials.models import Item, Period
from tests.browser.actions import fill, follow, pick, press, row, shows
from tests.factories import MONTHLY, make_title, patron, subscribe, vendor


def test_a_subscriptions_life(page):
    title = make_title(pattern=MONTHLY)
    subscribe(title, call_number="Per 1")
    vendor("SUD", name="Périodiques du Sud")
    page.goto(f"/titles/{title.pk}/subscriptions/")
    follow(page, "Copy 1")
    follow(page, "Duplicate")
    press(page, "Save")
    expect(row(page, "Copy 2")).to_contain_text("open")

    follow(page, "Copy 2")
    follow(page, "Create new period")
    fill(page, starts_on="2027-07-01")
    pick(page, "vendor", "periodiques")
    press(page, "Save")
    expect(row(page, "Copy 2").first).to_contain_text("30 Jun 2027")
    expect(row(page, "Copy 2").last).to_contain_text("Périodiques du Sud")

    follow(page, "Copy 1")
    press(page, "Open all")
    shows(page, "24 items opened.")
    follow(page, "Subscriptions")
    follow(page, "Copy 1")
    follow(page, "Print")
    expect(row(page, "Per 1")).to_contain_text("Call number")

    page.go_back()
    press(page, "Delete")
    shows(page, "Deleted: Copy 1. With it: 12 expected items.")
    follow(page, "Copy 2")
    press(page, "Let the period before run on")
    shows(page, "takes over 6 expected items.")
    expect(row(page, "Copy 2")).to_contain_text("open")


def test_a_copy_for_a_patron_is_found_by_its_vendor_and_on_their_page(page):
    subscribe(make_title("Nordic Studies"))
    subscribe(title := make_title(), patron=patron())
    page.locator("#serial-bar").fill("nord")
    page.keyboard.press("Enter")
    expect(page.get_by_role("row").last).to_contain_text("Harbour Review")
    page.goto(reverse("patron", args=[patron().pk]))
    follow(page, title.title)
    press(page, "Set as default")
    press(page, "Reset defaults")
    shows(page, "Your defaults are reset")


def test_a_split_period_says_what_its_price_is_for(page):
    title = make_title()
    subscribe(title, price=120, ends_on=date(2027, 12, 31))
    page.goto(f"/titles/{title.pk}/subscriptions/")
    follow(page, "Copy 1")
    follow(page, "Create new period")
    fill(page, starts_on="2027-07-01", ends_on="2027-12-31")
    press(page, "Save")
    follow(row(page, "1 Jul 2027"), "Copy 1")
    chosen = page.get_by_label("Price is for").locator("option:checked")
    expect(chosen).to_have_text("1 Jan 2027 – 31 Dec 2027")


def test_holdings_log_and_bulk_edit(page):
    title = make_title(pattern=MONTHLY)
    subscribe(title, call_number="Per 1")
    page.goto(f"/titles/{title.pk}/holdings/")
    follow(page, "New record from Copy 1")
    fill(page, call_number="Per 9")
    press(page, "Save")
    press(page, "Unlink")
    shows(page, "Unlinked.")
    assert Period.objects.get().call_number == "Per 9"

    follow(page, "Log")
    fill(page, user_note="Ask about the index", action_date="2027-03-01")
    press(page, "Save")
    follow(page, "Desk")
    press(row(page, "Ask about the index"), "Done")
    expect(row(page, "Ask about the index")).to_have_count(0)

    follow(page, "Titles")
    follow(page, "Subscriptions")
    page.get_by_label("Tick all").check()
    press(page, "Edit ticked…")
    page.get_by_role("checkbox", name="First claim").check()
    fill(page, first_claim_days=45)
    press(page, "Apply")
    shows(page, "1 subscription changed.")
    assert (Period.objects.get().first_claim_days, Item.objects.count()) == (45, 0)
