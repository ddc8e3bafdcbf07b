from axe_playwright_python.sync_playwright import Axe

from library.models import LibrarySettings
from serials.models import Item
from serials.services.items import mark
from tests.browser.actions import fill, follow, press, shows
from tests.test_statements import received


def passes_axe(page):
    results = Axe().run(page)
    assert results.violations_count == 0, results.generate_report()


def test_a_gap_shows_to_staff_on_paper_and_to_readers(page):
    title = received("aaaaaa", until=2027)
    Item.objects.filter(state="arrived").update(arrived_on="2027-03-01")
    mark(title.items.get(issue_date__month=3), Item.State.WITHDRAWN)
    statement = "v.5:no.1-2 (2027:Jan.-Feb.), v.5:no.4-6 (2027:Apr.-June)"
    page.goto(title.get_absolute_url())
    follow(page, "Holdings")
    shows(page, statement)
    passes_axe(page)
    follow(page, "Gaps of all titles")
    shows(page, "v.5:no.3 (2027:Mar.) Withdrawn")
    passes_axe(page)

    LibrarySettings.objects.update(public_holdings=True)
    page.context.clear_cookies()
    page.set_viewport_size({"width": 360, "height": 700})
    page.goto("/holdings/")
    passes_axe(page)
    fill(page, q="harbour")
    press(page, "Search")
    follow(page, "Harbour Review")
    shows(page, "On the shelf")
    shows(page, statement)
    passes_axe(page)
    assert page.evaluate("document.documentElement.scrollWidth") == 360
