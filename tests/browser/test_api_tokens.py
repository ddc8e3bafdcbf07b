from playwright.sync_api import expect

from tests.browser.actions import fill, follow, press, shows
from tests.browser.axe import violations
from tests.factories import make_title


def test_a_token_is_made_tried_in_the_reference_and_revoked(page, live_server):
    make_title("Harbour Review")
    requested = []
    page.on("request", lambda request: requested.append(request.url))
    page.goto("/tokens/")
    fill(page, name="Catalogue")
    page.keyboard.press("Enter")
    secret = page.get_by_label("Your new token").input_value()
    assert violations(page) == []

    follow(page, "API reference")
    press(page, "Authorize")
    page.locator(".modal-ux input").fill(secret)
    assert violations(page) == []
    page.keyboard.press("Enter")
    press(page, "Close")
    page.get_by_text("List Titles").click()
    press(page, "Try it out")
    press(page, "Execute")
    expect(page.locator(".live-responses-table")).to_contain_text('"Harbour Review"')
    assert violations(page) == []
    assert [url for url in requested if not url.startswith(f"{live_server.url}/")] == []

    follow(page, "API tokens")
    expect(page.locator("main")).not_to_contain_text("Never")
    press(page, "Revoke")
    shows(page, "You have no tokens.")
    headers = {"Authorization": f"Bearer {secret}"}
    assert page.request.get("/api/v1/titles", headers=headers).status == 401
