import pytest
from playwright.sync_api import expect

from circulation.services.holds import place_hold
from serials.models import Item
from tests.browser.actions import fill, follow, press, row, scan, shows
from tests.factories import MONTHLY, make_title, open_year, patron, route, subscribe


@pytest.fixture
def title(page):
    made = make_title(pattern=MONTHLY, issn="1234-5679")
    subscribe(made, check_in_note="Remove the map", print_label=True)
    open_year()
    return made


def test_one_scan_checks_in_once_the_add_on_is_confirmed(page, title):
    scan(page, "977123456700302")
    expect(page.get_by_role("radio", name="v.5:no.2 ")).to_be_checked()
    scan(page, "")
    shows(page, "Checked in: Harbour Review, v.5:no.2")

    scan(page, "977123456700303")
    receipt = page.get_by_role("status").filter(has_text="v.5:no.3")
    expect(receipt).to_contain_text("Remove the map")
    with page.expect_popup() as popup:
        follow(receipt, "Print label")
    shows(popup.value, "SD0000002")
    press(receipt, "Undo")
    shows(page, "Check-in undone")
    assert Item.objects.filter(state="arrived").count() == 1


def test_a_damaged_arrival_is_routed_only_on_request(page, title):
    route(title.subscriptions.get(), "A")
    item = title.items.in_issue_order().first()
    place_hold(item, patron("B"))
    page.goto(item.get_absolute_url())
    press(page, "Damaged")
    shows(page, "Reader B (B) has a hold on it")
    press(page, "Route it")
    shows(page, "Sent on routing: Harbour Review")
    assert item.trips.count() == 1


def test_an_unknown_cover_is_taught_and_the_arrows_choose(page, title):
    scan(page, "4190102109254")
    scan(page, "harb")
    scan(page, "")
    scan(page, "4190102109254")
    page.keyboard.press("ArrowUp")
    scan(page, "")
    shows(page, "Checked in: Harbour Review, v.5:no.2")


def test_the_arrival_form_with_skip_and_cancel(page, title):
    page.goto(title.get_absolute_url())
    row(page, "no.1 ").get_by_role("checkbox").check()
    row(page, "no.4 ").get_by_role("checkbox").click(modifiers=["Shift"])
    press(page, "Arrive ticked…")
    expect(page.get_by_label("Barcode")).to_be_focused()
    page.keyboard.type("B-1\n")
    shows(page, "Arrival: v.5:no.2")
    expect(page.frame_locator("iframe").locator(".label")).to_contain_text("B-1")
    follow(page, "Skip")
    fill(page, barcode="b1")
    press(page, "Arrive")
    shows(page, "already belongs to Harbour Review, v.5:no.1")
    fill(page, barcode="B-3")
    press(page, "Arrive")
    follow(page, "Cancel")
    assert sorted(Item.objects.filter(state="arrived").values_list("barcode", flat=True)) == [
        "B-1",
        "B-3",
    ]


def test_the_card_shows_the_year_and_checks_in(page, title):
    page.goto(title.get_absolute_url())
    follow(page, "v.5:no.1 (2027:Jan.)")
    press(page, "Not published")
    follow(page, "Card")
    press(page, "3 Expected")
    expect(row(page, "2027")).to_contain_text("1 Not published 2 Late 3 Arrived 4 Expected")


def test_no_scan_of_a_quick_pile_is_lost(page, title):
    scan(
        page,
        "\n".join(f"1234-5679(2027{number:02})5:{number};1-0\n" for number in range(1, 7)).strip(),
    )
    assert Item.objects.filter(state="arrived").count() == 6
