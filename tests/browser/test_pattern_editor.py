import re

from playwright.sync_api import expect

from serials.services.check_in import check_in
from tests.browser.actions import fill, follow, press, row, shows
from tests.factories import MONTHLY, make_title, open_year, subscribe


def test_questions_and_marc_follow_each_other_and_the_preview_recovers(page):
    title = make_title()
    subscribe(title)
    page.goto(f"/titles/{title.pk}/prediction/")
    follow(page, "Add a pattern")
    preview, text = page.locator("#preview"), page.get_by_label("Pattern (853)")

    page.get_by_label("Start from a template").select_option(label="Monthly, July/August combined")
    expect(page.get_by_label("Jul/Aug")).to_be_checked()
    fill(page, next_volume=12)
    expect(preview).to_contain_text("v.12:no.7 (2027:July/Aug.)")

    text.fill(text.input_value() + " $n from the masthead $y om13")
    expect(page.locator("#div_id_text .invalid-feedback")).to_contain_text("$y")
    text.fill(text.input_value().replace("om13", "om12"))
    expect(page.locator("#div_id_skipped_months").get_by_label("Dec")).to_be_checked()
    expect(page.locator(".invalid-feedback")).to_have_count(0)

    page.get_by_label("Numbers run on across volumes").check()
    expect(text).to_have_value(re.compile(r"\$v c .*\$n from the masthead \$y om12"))
    press(page, "Save")
    press(page, "Open items")
    shows(page, "10 items opened.")


def test_a_pattern_is_suggested_from_covers_and_replaces_expected_items(page):
    title = make_title(pattern=MONTHLY)
    subscribe(title)
    open_year()
    page.goto(f"/titles/{title.pk}/prediction/")
    follow(page, "New pattern")
    fill(
        page, covers="Vol. 5 No. 1, January 2027\nVol. 5 No. 2, April 2027\nVol. 5 No. 3, July 2027"
    )
    press(page, "Suggest a pattern")
    page.get_by_role("link", name="Use this").first.click()
    expect(page.locator("#preview")).to_contain_text("Quarterly")
    press(page, "Save")
    expect(page.locator("section", has_text="No longer expected")).to_contain_text("2027:Nov.")
    press(page, "Save and replace")
    shows(page, "the expected items were replaced")
    expect(row(page, "2027:Nov.")).to_have_count(0)


def test_a_daily_skips_the_holidays_of_a_region_from_where_it_is(page):
    title = make_title(pattern=MONTHLY)
    subscribe(title)
    check_in(open_year()[3])
    page.goto(f"/titles/{title.pk}/prediction/")
    follow(page, "New pattern")
    preview, template = page.locator("#preview"), page.get_by_label("Start from a template")
    expect(preview).to_contain_text("v.5:no.5 (2027:May)")

    template.select_option(label="Every four weeks")
    expect(preview).to_contain_text("v.5:no.6 (2027:May 29)")
    expect(page.get_by_label("How often does it come out?")).to_have_value("4w")

    template.select_option(label="Daily except Sunday and public holidays (Germany)")
    expect(preview).to_contain_text("May 27")
    fill(page, holiday_region="Bayern")
    expect(preview).to_contain_text("not on public holidays (Germany, BY)")
    expect(preview).not_to_contain_text("May 27")
    press(page, "Save")
    press(page, "Save and replace")
    shows(page, "the expected items were replaced")
