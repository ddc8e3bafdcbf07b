import pytest
from django.contrib.auth.models import User
from django.contrib.sessions.models import Session
from django.urls import reverse
from playwright.sync_api import expect

from library.models import Role
from serials.models import Item, Period
from tests.browser.actions import fill, follow, pick, press, row, scan, shows
from tests.factories import MONTHLY, PASSWORD, make_title, make_user, open_year, subscribe, vendor


@pytest.fixture
def title(page):
    made = make_title(pattern=MONTHLY, issn="1234-5679")
    subscribe(made)
    open_year()
    return made


def sici(number):
    return f"1234-5679(2027{number:02})5:{number};1-0"


def arrived():
    return Item.objects.filter(state="arrived").count()


def lapse():
    Session.objects.all().delete()


def log_in_again(page, user=None):
    fill(page, username=(user or User.objects.earliest("pk")).username, password=PASSWORD)
    press(page, "Log in")
    expect(page.locator(".top-bar")).to_be_visible()


def test_a_form_comes_back_filled_in(page, title):
    vendor("SUD")
    page.goto(reverse("add_subscription", args=[title.pk]))
    fill(page, order_number="PO-7")
    pick(page, "vendor", "Sud")
    page.locator("[name=sublibrary]:not([type=checkbox])").select_option(
        label=str(Period.objects.get().sublibrary)
    )
    lapse()
    press(page, "Save")
    shows(page, "What you sent is kept")
    log_in_again(page)
    expect(page.get_by_text("The form holds what you had entered")).to_be_visible()
    expect(page.locator("[name=vendor] + .ts-wrapper")).to_contain_text("Sud")
    press(page, "Save")
    shows(page, "Subscription saved.")
    assert Period.objects.get(order_number="PO-7").vendor.code == "SUD"


def test_a_check_in_waits_for_the_login(page, title):
    page.goto(title.get_absolute_url())
    lapse()
    press(row(page, "no.2 "), "Check in")
    log_in_again(page)
    press(page, "Do it now")
    shows(page, "Checked in: Harbour Review, v.5:no.2")
    assert page.url.endswith(title.get_absolute_url())


def test_scans_wait_for_the_login(page, title):
    lapse()
    scan(page, sici(1))
    scan(page, sici(2))
    expect(page.get_by_text("Your login has lapsed.")).to_be_visible()
    follow(page, "Log in")
    log_in_again(page)
    expect(page.get_by_role("status")).to_contain_text(["v.5:no.1", "v.5:no.2"])
    assert arrived() == 2


def test_scans_go_on_after_their_own_users_login_in_another_tab(page, title):
    lapse()
    scan(page, sici(1))
    other = page.context.new_page()
    other.goto("/login/?next=/titles/")
    log_in_again(other, make_user(Role.CLERK))
    expect(page.get_by_text("Someone else has logged in here.")).to_be_visible()
    assert arrived() == 0
    other.goto("/login/")
    log_in_again(other)
    expect(page.locator("#waiting-scans")).to_be_hidden()
    assert arrived() == 1


def test_scans_outlast_an_outage_and_a_reload(page, title):
    def lose_the_answer(route):
        route.fetch()
        route.abort()

    page.route("**/scan/", lose_the_answer)
    for code in (sici(1), "no such words", sici(2)):
        scan(page, code)
    page.reload()
    expect(page.get_by_text("The server is not answering.")).to_be_visible()
    shows(page, "Scans waiting: 3")
    page.unroute_all(behavior="wait")
    expect(page.get_by_role("status")).to_contain_text(["v.5:no.1", "no such words", "v.5:no.2"])
    expect(page.locator("#waiting-scans")).to_be_hidden()
    assert arrived() == 2


def test_a_scan_that_the_server_fails_on_can_be_dropped(page, title):
    page.evaluate("() => { fetch = async () => new Response('', {status: 503}) }")
    scan(page, sici(1))
    shows(page, "Scans waiting: 1")
    press(page, "Drop the first scan")
    shows(page, f"Check its piece by hand: {sici(1)}")
    expect(page.locator("#waiting-scans")).to_be_hidden()
