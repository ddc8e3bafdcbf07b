import pymarc
from playwright.sync_api import expect

from library.models import Role
from serials.models import Item
from tests.browser.actions import fill, follow, pick, press, row, shows
from tests.factories import PASSWORD, make_user


def marc_file(path, *titles):
    with path.open("wb") as file:
        for number, title in enumerate(titles, 1):
            record = pymarc.Record(leader="00000nas a2200000 a 4500", force_utf8=True)
            record.add_field(
                pymarc.Field("001", data=str(number)),
                pymarc.Field("245", pymarc.Indicators("0", "0"), [pymarc.Subfield("a", title)]),
            )
            file.write(record.as_marc())
    return path


def test_from_a_marc_file_to_a_checked_in_issue(visitor, tmp_path):
    page = visitor
    page.goto("/")
    page.get_by_label("Username").fill(make_user(Role.ADMINISTRATOR).username)
    page.get_by_label("Password").fill(PASSWORD)
    page.keyboard.press("Enter")
    follow(page, "Import")
    page.get_by_label("Files").set_input_files(
        marc_file(tmp_path / "serials.mrc", "Küsten-Bote", "Harbour Review")
    )
    press(page, "Upload and check")
    press(page, "Import")
    page.get_by_role("heading", name="What was done").wait_for()
    expect(row(page, "Titles")).to_contain_text("2")

    follow(page, "Titles")
    follow(page, "Vendors")
    fill(page, code="nord", name="Nordlicht")
    press(page, "Save")
    shows(page, "Vendor Nordlicht (NORD) saved.")

    page.locator("h1").click()
    page.keyboard.type("/kustenbote\n")
    expect(page.locator("h1")).to_have_text("Küsten-Bote")

    follow(page, "Subscriptions")
    follow(page, "Add subscription")
    fill(page, first_claim_days=20)
    press(page, "Save")
    expect(page.locator("#div_id_vendor")).to_contain_text("Choose a vendor")
    pick(page, "vendor", "nordl")
    press(page, "Save")
    shows(page, "Subscription saved.")

    follow(page, "Prediction")
    follow(page, "Add a Schedule")
    fill(page, year="27")
    expect(page.locator("#div_id_year .invalid-feedback")).to_be_visible()
    fill(page, year="2027", volume="16")
    expect(page.locator("#preview")).to_contain_text("Vol. 16, no. 12 (2027)")
    press(page, "Save")
    press(page, "Open items")
    shows(page, "12 items opened.")

    press(row(page, "no. 1 (2027)"), "Check in")
    expect(row(page, "no. 1 (2027)")).to_contain_text("Arrived")
    expect(row(page, "no. 2 (2027)")).to_contain_text("Late")
    expect(row(page, "no. 3 (2027)")).to_contain_text("Expected")
    assert Item.objects.filter(state="arrived").count() == 1

    follow(page, "Desk")
    expect(row(page, "no. 2 (2027)")).to_contain_text("Late")
