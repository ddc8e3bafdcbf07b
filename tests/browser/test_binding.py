from playwright.sync_api import expect

from serials.models import Item
from tests.browser.actions import fill, follow, press, row, shows
from tests.test_binding import last_year


def test_a_volume_is_bound_with_its_gap_named_and_unbound(page):
    last_year()
    follow(page, "Titles")
    follow(page, "Binding")
    expect(row(page, "Harbour Review")).to_contain_text("v.4:no.3 (2026:Mar.)")
    follow(page, "Bind…")
    fill(page, barcode="VOL-4")
    press(page, "Bind")
    expect(row(page, "Lettering")).to_contain_text("v.4:no.1-2,4-12 (2026)")
    expect(row(page, "Missing")).to_contain_text("v.4:no.3")

    follow(page, "Ready to bind")
    page.get_by_label("Serial Bar").fill("vol-4")
    page.keyboard.press("Enter")
    expect(row(page, "v.4:no.2 ")).to_contain_text("Bound")
    follow(page, "v.4:no.1-2,4-12 (2026)")
    press(page, "Unbind")
    expect(row(page, "v.4:no.2 ")).to_contain_text("Arrived")


def test_old_issues_are_withdrawn_from_the_discard_list(page):
    last_year(keep_months=12)
    page.goto("/discards/")
    page.get_by_label("Tick all").check()
    press(page, "Withdraw ticked")
    shows(page, "2 items withdrawn.")
    assert Item.objects.filter(state="withdrawn").count() == 2
