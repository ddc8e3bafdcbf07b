from playwright.sync_api import expect

from serials.services.check_in import check_in
from tests.browser.axe import violations
from tests.factories import MONTHLY, make_title, open_year, route, subscribe


def test_the_note_is_printed_and_the_warning_is_not(page):
    route(subscribe(make_title(pattern=MONTHLY)), "A", "B", note="Please do not cut out pages.")
    page.goto(f"/routing/slips/?item={check_in(open_year()[0]).pk}")
    warning = page.get_by_text("phones cannot reach")
    expect(warning).to_be_visible()
    assert violations(page) == []
    page.emulate_media(media="print")
    expect(warning).to_be_hidden()
    expect(page.get_by_text("Please do not cut out pages.")).to_be_visible()
