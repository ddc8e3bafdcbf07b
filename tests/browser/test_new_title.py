import pytest
from playwright.sync_api import expect

from serials.models import Item, Period, RoutingMember, Title
from tests.browser.actions import follow, press, shows
from tests.browser.axe import violations
from tests.factories import patron, vendor
from tests.sru_servers import ISSN, ONLINE, PRINTED, ScriptedCatalogue, response, use_catalogue

EAN = "9779990001007"


@pytest.fixture
def catalogue(transactional_db):
    with ScriptedCatalogue() as server:
        use_catalogue(server.address)
        yield server


def field(page, name):
    return page.locator(f"#id_{name}")


def press_access_key(page, letter):
    """Playwright sends no character with Alt, as a keyboard does, and an access key needs one."""
    event = {"type": "keyDown", "modifiers": 1, "text": letter, "unmodifiedText": letter}
    page.context.new_cdp_session(page).send("Input.dispatchKeyEvent", event)


def choose(page, name, typed):
    box = page.locator(f"select[name='{name}'] + .ts-wrapper")
    box.locator("input").focus()
    page.keyboard.type(typed)
    expect(box.locator(".option")).to_have_count(1)
    expect(box.locator(".option.active")).to_contain_text(typed)
    page.keyboard.press("Enter")


def test_from_an_unknown_cover_to_a_routed_issue(page, catalogue):
    catalogue.body = response(ONLINE, PRINTED)
    patron("P1", name="Abel"), patron("P2", name="Zander"), vendor()
    page.keyboard.type("0317-8471\n")
    shows(page, "Nothing matches")
    page.keyboard.type(f"{EAN}\n")
    shows(page, "is new here")
    expect(page.locator("#scan")).to_be_focused()
    assert violations(page) == []

    press_access_key(page, "n")
    expect(field(page, "title")).to_have_value("Der Küsten-Bote")
    expect(field(page, "issn")).to_have_value(ISSN)
    page.keyboard.type("\n\nthe blue one")
    page.keyboard.press("Tab")
    expect(page.locator("#hit")).to_be_focused()
    page.keyboard.press("ArrowDown")
    expect(field(page, "publisher")).to_have_value("Netzverlag")
    page.keyboard.press("ArrowUp")
    page.keyboard.press("Tab")
    page.keyboard.type("Moewe")
    shows(page, "Nothing found")
    for key in ("Enter", "Tab", "Tab"):
        page.keyboard.press(key)
    page.keyboard.type("claims@moewe.example")
    choose(page, "readers", "Zander")
    choose(page, "readers", "Abel")
    field(page, "cover").focus()
    assert violations(page) == []

    page.keyboard.press("Enter")
    expect(page.locator("#div_id_cover .invalid-feedback")).to_be_visible()
    expect(field(page, "cover")).to_be_focused()
    assert violations(page) == []
    field(page, "cover").fill("Jg. 5 Heft 3 März 2027")
    press(page, "Save and check in")
    shows(page, "“Der Küsten-Bote” and its subscription have been added.")
    expect(page.locator("#scan")).to_be_focused()
    expect(page.locator("a[href*='slips']")).to_be_visible()

    title = Item.objects.get(state="arrived").title
    assert (title.publisher, title.language, title.frequency_code) == ("Möwen-Verlag", "ger", "m")
    assert title.nonfiling_characters == 4
    assert Period.objects.get().vendor.name == "Moewe"
    assert [each.patron.name for each in RoutingMember.objects.all()] == ["Zander", "Abel"]


def test_a_late_answer_leaves_what_was_typed(page, catalogue):
    catalogue.ready.clear()
    page.goto(f"/titles/new/?code={ISSN}")
    page.keyboard.type("Our Bote")
    shows(page, "Looking the ISSN up")
    catalogue.ready.set()
    expect(field(page, "publisher")).to_have_value("Möwen-Verlag")
    expect(field(page, "title")).to_have_value("Our Bote")

    catalogue.status = 500
    field(page, "issn").fill("1234-5679")
    shows(page, "HTTP status 500. Type the title.")
    field(page, "cover").fill("no. 3")
    page.keyboard.press("Enter")
    shows(page, "have been added")
    assert (Title.objects.get().title, Title.objects.get().publisher) == ("Our Bote", "")


def test_the_welcome_pane_and_titles_lead_to_the_form(page):
    for start in ("/", "/titles/"):
        page.goto(start)
        follow(page, "Check in a new title")
        expect(field(page, "title")).to_be_focused()
