import pytest
from axe_playwright_python.sync_playwright import Axe

from library.models import LibrarySettings
from tests.every_page import populate, urls

TABLET = {"width": 768, "height": 1024}
HALVES = [slice(0, None, 2), slice(1, None, 2)]


@pytest.mark.parametrize("half", HALVES, ids=["first", "second"])
def test_no_screen_has_an_axe_violation_or_overflows_a_tablet(page, half):
    LibrarySettings.objects.update(public_holdings=True)
    ids, faults, screens = populate(), {}, 0
    questions = [
        ("scan", f"/?title={ids['title_id']}&code=977123456700303"),
        ("teach", "/?code=4190102109254"),
    ]
    page.set_viewport_size(TABLET)
    for name, url in [*urls(ids), *questions][half]:
        answer = page.request.get(url, max_redirects=0)
        if not (answer.ok and answer.body().lstrip().lower().startswith(b"<!doctype html")):
            continue
        page.goto(url, wait_until="load")
        screens += 1
        found = [
            (each["id"], each["nodes"][0]["html"][:120])
            for each in Axe().run(page).response["violations"]
        ]
        if page.evaluate("document.documentElement.scrollWidth") > TABLET["width"]:
            found.append("wider than a tablet")
        if found:
            faults[name] = found
    assert (faults, screens > 25) == ({}, True)
