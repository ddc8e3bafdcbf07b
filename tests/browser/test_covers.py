import pytest
from playwright.sync_api import expect

from serials.models import Item
from serials.services.check_in import check_in
from tests.browser.actions import press, scan, shows
from tests.factories import MONTHLY, make_title, open_year, route, subscribe

ISSN = "1234-5679"


@pytest.fixture
def title(page):
    made = make_title(pattern=MONTHLY, issn=ISSN)
    subscribe(made)
    for item in open_year()[:2]:
        check_in(item)
    route(made.subscriptions.get(), "A")
    return made


def type_cover(page, text, foretold):
    scan(page, ISSN)
    page.keyboard.type(text)
    expect(page.locator("#scan-plan")).to_contain_text(foretold)


def receipt(page):
    scan(page, "")
    return page.get_by_role("status").filter(has_text="Checked in:")


def test_each_cover_is_foretold_and_then_done(page, title):
    type_cover(page, "Heft 3", "v.5:no.3 (2027:Mar.) arrives.")
    expect(receipt(page)).to_contain_text("Print routing slip")

    type_cover(page, "4/5", "merged from v.5:no.4")
    expect(receipt(page)).to_contain_text("v.5:no.4/5 (2027:Apr./May)")

    type_cover(page, "7", "Passed over, and still expected: v.5:no.6")
    expect(receipt(page)).to_contain_text("still expected: v.5:no.6")

    type_cover(page, "Index 2026", "was not expected")
    expect(receipt(page)).to_contain_text("Print routing slip")

    type_cover(page, "v.3 no.4 April 2025", "back issue")
    expect(receipt(page)).to_contain_text("Route it")

    type_cover(page, "no.8 September 2027", "It was expected as v.5:no.8 (2027:Aug.)")
    press(receipt(page), "Correct the pattern")
    shows(page, "Next is v.5:no.9 (2027:Oct.)")


@pytest.mark.parametrize(
    ("arrows", "said"), [(1, "an extra copy"), (2, "takes the place"), (3, "under the same number")]
)
def test_the_clerk_says_why_a_number_has_come_again(page, title, arrows, said):
    type_cover(page, "2", "is here already")
    scan(page, "")
    shows(page, "What is this piece?")
    for _press in range(arrows):
        page.keyboard.press("ArrowDown")
    expect(receipt(page)).to_contain_text(said)


def test_a_title_without_a_pattern_learns_one_that_can_be_undone(page):
    subscribe(make_title(issn=ISSN))
    type_cover(page, "v.5 no.2 February 2027", "was not expected")
    receipt(page)
    type_cover(page, "v.5 no.3 March 2027", "was not expected")
    expect(receipt(page)).to_contain_text("Next is v.5:no.4 (2027:Apr.)")
    press(page, "Undo the change of pattern")
    shows(page, "Undone.")
    assert not Item.objects.expected().exists()
