import pytest
from playwright.sync_api import expect

from library.models import LibrarySettings
from serials.models import Item
from tests.browser.actions import follow, scan
from tests.factories import MONTHLY, make_title, open_year, patron, route, subscribe

# It stands in for the printer, and takes the focus as a print dialogue does.
PRINTER = """window.print = () => {
    window.focus();
    const sheet = document.querySelector(".sheet");
    const kind = sheet.matches(".label") ? "label" : "slip";
    const issue = sheet.textContent.match(/no[.][0-9]/);
    sessionStorage.printed = `${sessionStorage.printed ?? ""}${kind} ${issue};`;
};"""


@pytest.fixture(autouse=True)
def title(page):
    made = make_title(pattern=MONTHLY, issn="1234-5679")
    route(subscribe(made, print_label=True, patron=patron(), remote_storage="DEP2"), "A")
    open_year()
    page.add_init_script(PRINTER)
    page.reload()
    return made


def sici(number):
    return f"1234-5679(2027{number:02})5:{number};1-0"


def printed(page, count):
    for _ in range(150):
        if len(jobs := page.evaluate("sessionStorage.printed ?? ''").split(";")[:-1]) >= count:
            break
        page.wait_for_timeout(100)
    return jobs


def test_a_quick_pile_prints_each_label_and_slip_once(page):
    LibrarySettings.objects.update(print_after_scan=True)
    scan(page, f"{sici(1)}\n{sici(2)}")
    printed(page, 4)
    expect(page.locator("#scan")).to_be_focused()
    page.reload()
    scan(page, sici(3))
    assert printed(page, 6) == [f"{kind} no.{n}" for n in (1, 2, 3) for kind in ("label", "slip")]
    assert Item.objects.filter(state="arrived").count() == 3


def test_back_to_a_receipt_does_not_print_again(page, title):
    page.goto(title.get_absolute_url())
    buttons = page.get_by_role("button", name="Check in", exact=True)
    buttons.first.click()
    printed(page, 1)
    follow(page, "Card")
    page.go_back()
    buttons.first.click()
    assert printed(page, 2) == ["label no.1", "label no.2"]
