import gc
import os

import pytest
from django.utils import translation
from hypothesis import settings as hypothesis_settings

from tests.chromium import find_chromium

hypothesis_settings.register_profile("seeded", derandomize=True, deadline=None, database=None)
hypothesis_settings.load_profile("seeded")


def pytest_collection_finish():
    """What is loaded by now stays, so the garbage collector need not look at it again."""
    gc.freeze()
    gc.set_threshold(50_000)


@pytest.fixture(scope="session", autouse=True)
def emptied_by_deleting():
    """PostgreSQL's TRUNCATE makes new files for each table and index, which is slow."""

    def deletions(style, connection, **options):
        tables = connection.introspection.django_table_names(only_existing=True)
        return [f"DELETE FROM {connection.ops.quote_name(table)}" for table in tables]

    with pytest.MonkeyPatch.context() as patch:
        patch.setattr("django.core.management.commands.flush.sql_flush", deletions)
        yield


def pytest_terminal_summary(terminalreporter):
    if not find_chromium():
        terminalreporter.write_line(
            "Chromium was not found, so the browser tests are skipped. "
            "Install it, or set SERIALDESK_CHROMIUM to its path."
        )


@pytest.hookimpl(wrapper=True)
def pytest_runtest_makereport():
    report = yield
    if report.skipped and os.environ.get("SERIALDESK_NO_SKIPS"):
        report.outcome = "failed"
        report.longrepr = f"SERIALDESK_NO_SKIPS is set, but this was skipped: {report.longrepr}"
    return report


@pytest.fixture
def log_in(client, db, today):
    """log_in(Role.CLERK, "LAW") gives a client for a clerk limited to that sublibrary."""
    from tests.factories import make_user

    def logged_in(role, *sublibraries):
        client.force_login(make_user(role, *sublibraries))
        return client

    return logged_in


@pytest.fixture
def manager(log_in):
    from library.models import Role

    return log_in(Role.MANAGER)


@pytest.fixture
def today(time_machine):
    from tests.factories import NOW

    time_machine.move_to(NOW)
    return NOW.date()


@pytest.fixture
def smtp(settings, db):
    from library.models import LibrarySettings
    from tests.smtp_server import MailServer

    server = MailServer()
    settings.EMAIL_BACKEND = "library.smtp.Backend"
    settings.EMAIL_HOST, settings.EMAIL_PORT = "127.0.0.1", server.port
    LibrarySettings.objects.update(name="Bücherei, Nord", email="serials@library.example")
    server.start()
    yield server
    server.stop()


@pytest.fixture(autouse=True)
def in_english():
    """A request leaves its language active in the thread that served it."""
    yield
    translation.deactivate()
