import re

import pytest
from playwright.sync_api import expect

from circulation.models import Loan
from serials.models import RoutingMember
from serials.services.check_in import check_in
from tests.browser.actions import fill, follow, pick, press, row, shows
from tests.factories import MONTHLY, make_title, open_year, patron, route, subscribe


def test_from_a_new_list_to_the_items_return(page, browser):
    title = make_title(pattern=MONTHLY)
    subscribe(title), open_year()
    patron("P1", name="Müller, Anke"), patron("P2", name="Okafor, Chidi", location="Room 118")
    page.goto(f"/titles/{title.pk}/routing/")
    follow(page, "New list")
    pick(page, "leader", "muller")
    page.get_by_label("Loan serial").check()
    fill(page, days_per_member=3)
    press(page, "Save")
    pick(page, "member-patron", "okafor")
    press(page, "Add member")
    with page.expect_navigation():
        page.get_by_role("button", name="Move up: Okafor").press("Enter")
    expect(page.get_by_role("button", name="Move up: Okafor")).to_be_focused()

    follow(page, "Check-in")
    press(row(page, "no.1 "), "Check in")
    with page.expect_popup() as popup:
        follow(page, "Print routing slip")
    expect(row(popup.value, "Okafor")).to_have_text(
        re.compile(r"1\s*Okafor, Chidi\s*Room 118\s*18 Mar 2027")
    )

    with browser.new_context(viewport={"width": 375, "height": 667}) as phone:
        reader = phone.new_page()
        reader.goto(popup.value.get_by_role("link", name="QR code").get_attribute("href"))
        press(reader, "I have it")
        shows(reader, "Has it")
    follow(page.get_by_role("banner"), "Routing")
    shows(page, "Okafor, Chidi: Has it")
    expect(page.locator("#scan")).to_be_focused()
    page.keyboard.type("SD0000001\n")
    shows(page, "Its routing is finished.")
    assert Loan.objects.get().returned_at

    follow(page, "Remove or replace a reader")
    pick(page, "patron", "muller")
    press(page, "Show their lists")
    shows(page, "They will still lead these lists")
    press(page, "Remove from all these lists")
    shows(page, "was removed as a member")
    assert RoutingMember.objects.count() == 1


@pytest.mark.parametrize(("paper", "width"), [("a4", 595), ("letter", 612), ("receipt", 227)])
def test_the_days_slips_print_a_page_each(page, paper, width):
    route(subscribe(make_title("Harbour Review", MONTHLY)), *"ABCDEFGHIJKL")
    route(subscribe(make_title("مجلة الموانئ", MONTHLY)), "A")
    for item in open_year()[:3]:
        check_in(item)
    page.goto(f"/routing/slips/?paper={paper}")
    sizes = re.findall(rb"/MediaBox \[0 0 ([\d.]+) ", page.pdf(prefer_css_page_size=True))
    assert [float(size) for size in sizes] == [pytest.approx(width, abs=1.5)] * 3
