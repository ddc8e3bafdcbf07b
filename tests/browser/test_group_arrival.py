import pytest
from playwright.sync_api import expect

from serials.models import Item
from tests.browser.actions import fill, follow, press, row, shows
from tests.factories import MONTHLY, make_title, open_year, subscribe, vendor


@pytest.fixture(autouse=True)
def on_the_group_tab(page):
    title = make_title(pattern=MONTHLY)
    for code in ("NORD", "NORD", "NORD", "SUD"):
        subscribe(title, vendor=vendor(code))
    open_year()
    page.goto(f"/titles/{title.pk}/groups/")


def test_multiple_inventory_confirms_and_a_clash_saves_nothing(page):
    asked = []
    page.on("dialog", lambda dialog: asked.append(dialog.message))
    follow(page, "By vendors")
    follow(row(page, "no.1 ").filter(has_text="Nord"), "Arrive…")
    fill(page, copies=2)
    page.get_by_label("Barcode of Copy 1").focus()
    page.keyboard.type("X1\nX1\n")
    press(page, "Arrive")
    shows(page, "The barcode X1 is given to more than one copy")
    assert not Item.objects.filter(state="arrived").exists()

    page.get_by_label("Barcode of Copy 2").fill("X2")
    press(page, "Arrive")
    expect(row(page, "no.1 ").filter(has_text="Nord").locator(".number")).to_have_text(
        ["3", "2", "1"]
    )
    assert asked[-1] == "Check in 2 of this issue?"


def test_two_issues_are_merged_and_arrive_together(page):
    asked = []
    page.on("dialog", lambda dialog: asked.append(dialog.message))
    press(page, "Merge")
    shows(page, "Tick at least two issues to merge.")
    for number in (3, 4):
        row(page, f"no.{number} ").get_by_role("checkbox").check()
    press(page, "Merge")
    assert asked == ["Merge the ticked issues into one, for all copies?"]
    shows(page, "Merged into v.5:no.3/4 (2027:Mar./Apr.).")
    follow(row(page, "no.3/4"), "Arrive…")
    press(page, "Arrive")
    expect(row(page, "no.3/4").locator(".number")).to_have_text(["4", "4", "0"])


def test_staff_choose_the_copies_and_the_number_follows(page):
    follow(row(page, "no.1 "), "Arrive…")
    page.get_by_role("checkbox", name="Copy 2,").check()
    page.get_by_label("Barcode of Copy 4").fill("X4")
    expect(page.get_by_label("Copies that arrived")).to_have_value("2")
    press(page, "Arrive")
    shows(page, "Checked in:")
    arrived = Item.objects.filter(state="arrived").in_issue_order()
    assert [item.subscription.copy_number for item in arrived] == [2, 4]
