"""Does the unattended daily work. `serve` starts it, and one host runs each task once a day."""

import logging
import shutil
from collections.abc import Callable
from datetime import timedelta
from threading import Event

from django.conf import settings
from django.core.management import call_command
from django.db import connection
from django.db.models import Q
from django.utils import timezone
from django.utils.translation import gettext as _

from circulation.services.notices import send_overdue_notices
from library import outbox
from library.models import DailyTask, Letter, LibrarySettings
from serialdesk import submissions
from serialdesk.planner import refresh_statistics
from serials.models import Item
from serials.services import claims, import_jobs, revisions
from serials.services.opening import open_until
from serials.services.privacy import anonymise_old_history

OPEN_AHEAD = KEEP_UPLOADS = timedelta(days=7)
KEEP_REVISIONS = timedelta(days=400)
# After this, a task whose host died or that failed is tried again. Each is safe to repeat.
TAKEN_FOR = timedelta(hours=1)
FIRST_PAUSE_SECONDS, PAUSE_SECONDS = 5, 60
logger = logging.getLogger(__name__)


def _open_cycles() -> list[str]:
    return open_until(timezone.localdate() + OPEN_AHEAD).problems


def _claim() -> list[str]:
    if not LibrarySettings.current().claims_daily:
        return []
    return claims.prepare(Item.objects.due_for_claim(timezone.localdate())).problems


def _remind() -> list[str]:
    if LibrarySettings.current().notices_daily:
        send_overdue_notices()
    return []


def _tidy() -> list[str]:
    long_ago = timezone.now() - KEEP_UPLOADS
    anonymise_old_history()
    import_jobs.discard_older_than(long_ago)
    revisions.forget_older_than(timezone.now() - KEEP_REVISIONS)
    submissions.forget_old()
    call_command("clearsessions")
    # What a killed import left behind.
    for folder in (*settings.DATA_DIR.glob("import-*"), *settings.DATA_DIR.glob("dry-run-*")):
        if folder.is_dir() and folder.stat().st_mtime < long_ago.timestamp():
            shutil.rmtree(folder, ignore_errors=True)
    refresh_statistics()
    return []


TASKS: dict[str, Callable[[], list[str]]] = {
    "opening": _open_cycles,
    "claims": _claim,
    "notices": _remind,
    "tidying": _tidy,
}


def run_due_work(*, again: bool = False) -> None:
    today = timezone.localdate()
    done = (
        set()
        if again
        else set(DailyTask.objects.filter(done_on=today).values_list("name", flat=True))
    )
    for name in TASKS:
        if name not in done and _take(name, again):
            _run(name)
    _retry_mail()


def _retry_mail() -> None:
    """Send outstanding mail, and record a failed task while any letter is stuck.

    This runs at every turn, not once a day. The outbox keeps two hosts from sending a letter twice.
    """
    outbox.mail_outstanding(patiently=True)
    stuck = Letter.objects.filter(state__in=[Letter.State.FAILED, Letter.State.UNKNOWN])
    if first := stuck.defer("text", "html", "file").last():
        error = _("Some letters have not gone. The outbox says why.")
        DailyTask.objects.update_or_create(
            name="mail", defaults={"failed_at": first.tried_at, "error": error}
        )
    else:
        DailyTask.objects.filter(name="mail").delete()


def _take(name: str, again: bool) -> bool:
    DailyTask.objects.get_or_create(name=name)
    task, now = DailyTask.objects.filter(name=name), timezone.now()
    if not again:
        task = task.exclude(done_on=timezone.localdate()).filter(
            Q(taken_until=None) | Q(taken_until__lt=now)
        )
    return bool(task.update(taken_until=now + TAKEN_FOR))


def _run(name: str) -> None:
    task, started_on = DailyTask.objects.filter(name=name), timezone.localdate()
    try:
        problems = TASKS[name]()
    except Exception as error:
        logger.exception("Daily work failed: %s", name)
        if not connection.is_usable():
            connection.close()
        reason = _("It stopped, and is tried again within an hour: %(cause)s") % {
            "cause": repr(error)
        }
        task.update(failed_at=timezone.now(), error=reason)
    else:
        failed_at = timezone.now() if problems else None
        task.update(
            done_on=started_on, taken_until=None, failed_at=failed_at, error="\n".join(problems)
        )


def work_until(stop: Event) -> None:
    pause = FIRST_PAUSE_SECONDS
    while not stop.wait(pause):
        pause = PAUSE_SECONDS
        try:
            run_due_work()
        except Exception:
            logger.exception("Daily work could not start")
        finally:
            connection.close()
