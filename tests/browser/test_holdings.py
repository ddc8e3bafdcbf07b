from library.models import LibrarySettings
from serials.models import Item
from serials.services.items import mark
from tests.browser.actions import fill, follow, press, shows
from tests.browser.axe import violations
from tests.test_statements import received


def test_a_gap_shows_to_staff_on_paper_and_to_readers(page):
    title = received("aaaaaa", until=2027)
    Item.objects.filter(state="arrived").update(arrived_on="2027-03-01")
    mark(title.items.get(issue_date__month=3), Item.State.WITHDRAWN)
    statement = "v.5:no.1-2 (2027:Jan.-Feb.), v.5:no.4-6 (2027:Apr.-June)"
    page.goto(title.get_absolute_url())
    follow(page, "Holdings")
    shows(page, statement)
    assert violations(page) == []
    follow(page, "Gaps of all titles")
    shows(page, "v.5:no.3 (2027:Mar.) Withdrawn")
    assert violations(page) == []

    LibrarySettings.objects.update(public_holdings=True)
    page.context.clear_cookies()
    page.set_viewport_size({"width": 360, "height": 700})
    page.goto("/holdings/")
    assert violations(page) == []
    fill(page, q="harbour")
    press(page, "Search")
    follow(page, "Harbour Review")
    shows(page, "On the shelf")
    shows(page, statement)
    assert violations(page) == []
    assert page.evaluate("document.documentElement.scrollWidth") == 360
