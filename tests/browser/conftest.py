import pytest
from django.db import connections
from playwright.sync_api import sync_playwright

from library.models import Role
from tests.chromium import find_chromium

CHROMIUM_FLAGS = [
    "--disable-background-networking",
    "--disable-component-update",
    "--disable-sync",
    "--disable-quic",
    "--disable-gpu",
]


@pytest.fixture(scope="package")
def browser(django_db_setup):
    chromium = find_chromium()
    if not chromium:
        pytest.skip("Chromium was not found")
    # Playwright keeps an event loop running, which Django would take for async code.
    with pytest.MonkeyPatch.context() as patch, sync_playwright() as playwright:
        patch.setenv("DJANGO_ALLOW_ASYNC_UNSAFE", "1")
        yield playwright.chromium.launch(executable_path=chromium, args=CHROMIUM_FLAGS)
        connections.close_all()


@pytest.fixture(scope="package")
def window(browser, live_server):
    """Opening a window costs more than most tests, so a blank tab keeps one open for all."""
    context = browser.new_context(base_url=live_server.url, viewport={"width": 1366, "height": 900})
    context.set_default_timeout(15_000)
    context.new_page()
    yield context
    context.close()


@pytest.fixture
def visitor(window, transactional_db, today):
    """A page that fails its test on a script error, a blocked script or a server error."""
    page, faults = window.new_page(), []
    page.on("pageerror", lambda error: faults.append(str(error)))
    page.on("console", lambda line: "Content Security" in line.text and faults.append(line.text))
    page.on("response", lambda answer: answer.status >= 500 and faults.append(answer.url))
    page.on("dialog", lambda dialog: dialog.accept())
    yield page
    for tab in window.pages[1:]:
        tab.close()
    window.clear_cookies()
    assert faults == []


@pytest.fixture
def page(visitor, log_in, live_server, settings):
    """Logged in as an administrator, on the Desk."""
    cookie = log_in(Role.ADMINISTRATOR).cookies[settings.SESSION_COOKIE_NAME]
    visitor.context.add_cookies(
        [{"name": cookie.key, "value": cookie.value, "url": live_server.url}]
    )
    visitor.goto("/")
    return visitor
