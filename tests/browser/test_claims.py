from playwright.sync_api import expect

from serials.models import Item
from tests.browser.actions import fill, follow, press, row, shows
from tests.factories import MONTHLY, make_title, open_year, subscribe, vendor


def test_the_workbench_mails_one_vendor_and_prints_for_another(page, smtp):
    mailed = vendor("NORD", send_type="email", email="claims@vendor.example")
    subscribe(make_title("Harbour Review", MONTHLY), vendor=mailed)
    subscribe(make_title("Orchard Law", MONTHLY), vendor=vendor("SUD"))
    open_year()
    follow(page, "Claims")
    press(row(page, "Orchard Law").first, "Check in")
    shows(page, "Checked in: Orchard Law")
    page.get_by_label("Harbour Review, v.5:no.2").uncheck()
    press(page, "Preview letters")
    shows(page, "Dear Sud")
    press(page, "Send")
    shows(page, "Letters sent: 1. Waiting for you in the outbox: 1.")
    assert "v.5:no.2" not in smtp.received[0].get_content()

    press(page, "Print all waiting letters")
    expect(page.locator(".sheet")).to_contain_text("v.5:no.2 (2027:Feb.)")
    assert Item.objects.filter(claim_count=1).count() == 1
    press(page, "They have printed: mark as sent")
    shows(page, "No letter is waiting.")
    assert Item.objects.filter(claim_count=1).count() == 2


def test_a_claim_from_check_in_and_the_vendors_reply(page, smtp):
    subscribe(
        make_title(pattern=MONTHLY), vendor=vendor(send_type="email", email="c@vendor.example")
    )
    item = open_year()[0]
    page.goto(item.get_absolute_url())
    follow(page, "Claim")
    page.get_by_label("Letter format").select_option(label="Final claim for missing issues")
    fill(page, text="A reader is waiting.")
    press(page, "Send claim")
    expect(page.locator("h1")).to_contain_text("Sent")
    assert "A reader is waiting." in smtp.received[0].get_content()

    page.goto(f"/titles/{item.title_id}/claims/")
    follow(page, "Claim 1")
    fill(page, reply="Reprinting", new_expected_on="2027-05-01")
    press(page, "Save")
    shows(page, "Expected 1 May 2027")


def test_an_early_claim_is_shown_first_and_struck_out_later(page):
    subscribe(make_title(pattern=MONTHLY))
    item = open_year()[3]
    page.goto(item.get_absolute_url())
    follow(page, "Claim")
    shows(page, "This issue is not due yet")
    fill(page, text="A reader is waiting.")
    expect(page.locator("#letter")).to_contain_text("A reader is waiting.")
    press(page, "Send claim")
    follow(page, "Desk")
    follow(page, "Nord")
    follow(page, "Outbox")
    press(page, "Mark as sent")
    shows(page, "Tick at least one letter.")
    page.get_by_label("Claim: Nord").check()
    press(page, "Mark as sent")
    shows(page, "No letter is waiting.")

    page.goto(item.get_absolute_url())
    follow(page, "Claim")
    press(page, "Strike out")
    shows(page, "claim 1 of 15 Mar 2027 to Nord struck out")
    assert not Item.objects.filter(claim_count=1).exists()
