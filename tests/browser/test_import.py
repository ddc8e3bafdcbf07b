import zipfile
from datetime import date
from pathlib import Path

from playwright.sync_api import expect

from serials.models import Period, Title
from tests.browser.actions import follow, press, row, shows


def upload(page, *paths):
    follow(page, "Import")
    page.get_by_label("Files").set_input_files(paths)
    press(page, "Upload and check")
    page.get_by_role("heading", name="What will happen").wait_for()


def confirm(page):
    press(page, "Import")
    page.get_by_role("heading", name="What was done").wait_for()


def download(page, name):
    with page.expect_download() as started:
        follow(page, name)
    return started.value.path()


def test_an_aleph_export_is_shown_then_imported_and_comes_out_again(page):
    sample = next(Path(__file__).parent.parent.glob("aleph/**/z16.seqaa")).parent
    upload(page, *sample.iterdir())
    expect(row(page, "Subscriptions").locator("td")).to_have_text(["5", "0", "0"])
    assert not Title.objects.exists()
    confirm(page)
    assert Title.objects.count() == 3

    follow(page, "Import")
    with zipfile.ZipFile(download(page, "Aleph tables")) as export:
        assert export.read("z16.seqaa") == (sample / "z16.seqaa").read_bytes()


def test_a_spreadsheets_columns_are_corrected_and_its_dates_asked_about(page, tmp_path):
    sheet = tmp_path / "list.csv"
    lines = [
        "Our journals",
        "Title;ISSN;Who sends it;From",
        "Küstenbote;12345679;Nordlicht;01/02/2027",
        "Slip;1234-5670;Nordlicht;01/02/2027",
    ]
    sheet.write_text("\r\n".join(lines), "utf-8-sig")
    upload(page, sheet)
    shows(page, "Answer the questions below")
    page.locator("select:has(option[value=dmy])").select_option("dmy")
    page.get_by_label("Who sends it").select_option(label="Vendor")
    with page.expect_navigation():
        press(page, "Check again")
    assert "1234-5670" in download(page, "Download all rejected rows").read_text("utf-8-sig")
    confirm(page)
    period = Period.objects.get()
    assert (period.starts_on, period.vendor.name) == (date(2027, 2, 1), "Nordlicht")
