import pytest
from django.contrib import admin
from django.urls import reverse
from playwright.sync_api import expect

from library.models import LibrarySettings
from serialdesk.demo.build import build_library
from tests.browser.axe import violations
from tests.every_page import populate, urls

TABLET = {"width": 768, "height": 1024}
HALVES = [slice(0, None, 2), slice(1, None, 2)]


def inspect(page, addresses):
    """The faults of each address that is a screen of its own."""
    page.set_viewport_size(TABLET)
    faults = {}
    for url in addresses:
        answer = page.request.get(url, max_redirects=0)
        if not (answer.ok and answer.body().lstrip().lower().startswith(b"<!doctype html")):
            continue
        page.goto(url, wait_until="load")
        faults[url] = violations(page)
        if page.evaluate("document.documentElement.scrollWidth") > TABLET["width"]:
            faults[url].append("wider than a tablet")
    return faults


def failing(faults):
    return {url: found for url, found in faults.items() if found}


@pytest.mark.parametrize("half", HALVES, ids=["first", "second"])
def test_no_screen_has_an_axe_violation_or_overflows_a_tablet(page, half):
    LibrarySettings.objects.update(public_holdings=True)
    ids = populate()
    questions = [f"/?title={ids['title_id']}&code=977123456700303", "/?code=4190102109254"]
    faults = inspect(page, [*dict(urls(ids)).values(), *questions][half])
    assert (failing(faults), len(faults) > 25) == ({}, True)


def test_the_admin_site_has_no_axe_violation_either(page):
    """Its lists and plain forms share two templates, so one of each stands for the rest."""
    laid_out = [
        reverse(f"admin:{model._meta.app_label}_{model._meta.model_name}_add")
        for model, options in admin.site._registry.items()
        if options.fieldsets and model._meta.app_label != "axes"
    ]
    addresses = ["/admin/", "/admin/auth/user/", "/admin/serials/letterformat/add/", *laid_out]
    faults = inspect(page, addresses)
    assert (failing(faults), list(faults)) == ({}, addresses)


def test_the_demos_widest_tables_fit_a_tablet_in_german(page):
    build_library()
    page.set_viewport_size(TABLET)
    page.set_extra_http_headers({"Accept-Language": "de"})
    for url, heading in [("/claims/", "Reklamationen"), ("/subscriptions/", "Abonnements")]:
        page.goto(url)
        expect(page.locator("h1")).to_contain_text(heading)
        table = page.locator("table").bounding_box()
        assert table["x"] + table["width"] < TABLET["width"], url
