import pytest
from django.urls import reverse
from playwright.sync_api import expect

from serials.models import Item, Title
from tests.browser.actions import fill, follow, pick, press, row, scan, shows
from tests.browser.axe import violations
from tests.factories import MONTHLY, make_title, open_year, subscribe, vendor


@pytest.fixture
def title(page):
    made = make_title(pattern=MONTHLY, issn="1234-5679")
    mailed = vendor(send_type="email", email="claims@vendor.example")
    for _copy in range(3):
        subscribe(made, vendor=mailed, check_in_note="Remove the map")
    open_year()
    return made


def arrived():
    return Item.objects.filter(state="arrived").count()


def double_click(page, button, gap):
    button.scroll_into_view_if_needed()
    box = button.bounding_box()
    page.mouse.move(box["x"] + box["width"] / 2, box["y"] + box["height"] / 2)
    for count in (1, 2):
        page.mouse.down(click_count=count)
        page.mouse.up(click_count=count)
        page.wait_for_timeout(gap)


@pytest.mark.parametrize("where", ["tab", "expected", "card", "desk", "workbench"])
def test_a_double_click_checks_one_issue_in(page, title, where):
    tab = title.get_absolute_url()
    card = reverse("card", args=[title.pk])
    others = {"expected": f"{tab}?show=expected", "card": card, "workbench": reverse("claims")}
    url = ({"tab": tab, "desk": "/"} | others)[where]
    for done, gap in enumerate([50, 300, 450], 1):
        page.goto(url)
        button = page.locator("main button.btn-outline-primary[name=item], button.cell").first
        button.click(trial=True)
        double_click(page, button, gap)
        shows(page, "Checked in:")
        assert page.url.endswith(url)
        assert arrived() == done


def test_a_second_click_that_is_not_counted_as_one_meets_the_shield(page, title):
    page.goto(f"{title.get_absolute_url()}?show=expected")
    box = page.get_by_role("button", name="Check in", exact=True).first.bounding_box()
    # The clock stands still, so that a slow machine cannot stretch the gap.
    page.add_init_script("Date.now = () => 1; setTimeout = () => {}")
    page.reload()
    page.mouse.click(box["x"] + 9, box["y"] + 9)
    shows(page, "Checked in:")
    page.mouse.click(box["x"] + 9, box["y"] + 9)
    page.wait_for_timeout(300)
    assert arrived() == 1


def test_a_receipt_moves_nothing_and_hides_no_row_for_good(page, title):
    page.set_viewport_size({"width": 768, "height": 700})
    page.goto(title.get_absolute_url())
    ninth = row(page, "no.9 ").first
    ninth.evaluate("row => row.scrollIntoView({block: 'center', behavior: 'instant'})")
    before = ninth.bounding_box()["y"]
    press(ninth, "Check in")
    shows(page, "Checked in:")
    assert page.evaluate("scrollY") > 300
    assert ninth.bounding_box()["y"] == pytest.approx(before, abs=1)
    expect(ninth).to_be_focused()
    expect(page.get_by_role("status")).to_be_in_viewport(ratio=1)
    assert violations(page) == []
    page.evaluate("scrollTo({top: 1e6, behavior: 'instant'})")
    last, dock = (page.locator(each).last.bounding_box() for each in ("tr", ".notices"))
    assert last["y"] + last["height"] < dock["y"]
    page.get_by_role("status").get_by_role("button", name="Undo").press("Escape")
    expect(page.get_by_role("status")).to_have_count(0)


def test_the_scan_box_stays_where_it_is(page, title):
    before = page.locator("#scan").bounding_box()
    scan(page, "1234-5679(202701)5:1;1-0")
    scan(page, "")
    shows(page, "Checked in:")
    assert page.locator("#scan").bounding_box() == before


@pytest.mark.parametrize("back", ["restores", "refetches", "has no script"])
def test_send_claim_back_send_claim_mails_once(page, title, smtp, back):
    item = title.items.in_issue_order().first()
    tools = page.context.new_cdp_session(page)
    tools.send("Emulation.setScriptExecutionDisabled", {"value": back == "has no script"})
    page.goto(reverse("item_claims", args=[title.pk, item.pk]))
    press(page, "Send claim")
    expect(page.locator("h1")).to_contain_text("Sent")
    if back == "refetches":
        tools.send("Network.clearBrowserCache")
    page.go_back()
    assert ("has not been claimed" in page.content()) == (back != "refetches")
    press(page, "Send claim")
    shows(page, "was not done twice")
    assert len(smtp.received) == 1


def test_a_form_changed_after_back_offers_to_edit_what_was_saved(page):
    page.goto("/titles/add/")
    fill(page, title="Tides")
    page.keyboard.press("Enter")
    shows(page, "Title saved.")
    page.go_back()
    fill(page, title="Tides Weekly")
    page.keyboard.press("Enter")
    shows(page, "Already saved")
    assert violations(page) == []
    follow(page, "Edit what was saved")
    expect(page.locator("main [name=title]")).to_have_value("Tides")
    assert Title.objects.count() == 1


def test_back_keeps_what_was_chosen_in_a_type_ahead(page):
    chosen = vendor(name="Moewe")
    page.goto(f"/titles/{make_title().pk}/subscriptions/add/")
    page.select_option("main [name=sublibrary]", index=1)
    pick(page, "vendor", "Moewe")
    press(page, "Save")
    shows(page, "Subscription saved.")
    page.go_back()
    expect(page.locator("[name=vendor]")).to_have_value(str(chosen.pk))
    expect(page.locator("[name=vendor] + .ts-wrapper .item")).to_contain_text("Moewe")


def test_on_paper_the_messages_follow_the_rows_and_cover_none(page, title):
    page.goto(reverse("check_in", args=[title.pk]))
    press(page, "Check in")
    shows(page, "Checked in:")
    page.emulate_media(media="print")
    last = page.locator("tbody tr").last.bounding_box()
    assert page.locator("#messages").bounding_box()["y"] >= last["y"] + last["height"]
