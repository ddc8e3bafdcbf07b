"""Runs imports from the browser, each in a thread of the server that was asked to start it."""

import logging
import shutil
from collections.abc import Sequence
from dataclasses import asdict
from datetime import datetime
from threading import Thread
from typing import Any

from django.contrib.auth.models import User
from django.core.files.uploadedfile import UploadedFile
from django.db import DatabaseError, InterfaceError, connection, transaction
from django.utils import timezone, translation
from django.utils.translation import gettext as _

from library.errors import Refusal
from library.plain_text import one_line
from serials.models import ImportJob
from serials.services.importing import Report, import_files

State = ImportJob.State
REJECTIONS_SHOWN = 100
_LONGEST_NAME = 60
logger = logging.getLogger(__name__)


def receive(files: Sequence[UploadedFile], *, by: User) -> ImportJob:
    # The end of a name is what tells its format.
    names = [one_line(file.name or "")[-_LONGEST_NAME:] or "upload" for file in files]
    job = ImportJob(names=", ".join(names), by=by)
    try:
        for place, (name, file) in enumerate(zip(names, files, strict=True)):
            path = job.folder / f"{place:03}" / name
            path.parent.mkdir(parents=True)
            with path.open("wb") as copy:
                copy.writelines(file.chunks())
    except OSError as error:
        shutil.rmtree(job.folder, ignore_errors=True)
        raise Refusal(
            _("The upload cannot be stored: %(cause)s.") % {"cause": error.strerror}
        ) from error
    job.save()
    _start_thread(job)
    return job


@transaction.atomic
def start(job: ImportJob, state: State, choices: dict[str, Any] | None = None) -> None:
    job = ImportJob.objects.select_for_update().get(pk=job.pk)
    if job.is_running or job.state == State.DONE:
        raise Refusal(_("This import is running or done already."))
    if not job.folder.exists():
        raise Refusal(_("The uploaded files are not on this server. Upload them again."))
    job.state, job.percent, job.heard_at = state, 0, timezone.now()
    job.choices = job.choices if choices is None else choices
    job.save()
    _start_thread(job)


def discard(job: ImportJob) -> None:
    if job.is_running:
        raise Refusal(_("This import is running or done already."))
    shutil.rmtree(job.folder, ignore_errors=True)
    job.delete()


def discard_older_than(moment: datetime) -> None:
    for job in ImportJob.objects.filter(heard_at__lt=moment):
        discard(job)


def _start_thread(job: ImportJob) -> None:
    thread = Thread(target=_supervise, args=(job, translation.get_language()), daemon=True)
    transaction.on_commit(thread.start)


def _supervise(job: ImportJob, language: str) -> None:
    """Run the import in a worker thread, and save its progress.

    Progress has a connection of its own, because a dry run's writes are thrown away.
    """
    row = ImportJob.objects.filter(pk=job.pk)
    outcome: dict[str, Any] = {"state": State.INTERRUPTED}
    worker = Thread(target=_work, args=(job, language, outcome), daemon=True)
    worker.start()
    while True:
        worker.join(1)
        finished = not worker.is_alive()
        try:
            row.update(
                percent=job.percent, heard_at=timezone.now(), **(outcome if finished else {})
            )
        except (DatabaseError, InterfaceError):
            logger.exception("The progress of import %s was not saved", job.pk)
            connection.close()
        if finished:
            break
    connection.close()
    if outcome["state"] == State.DONE:
        shutil.rmtree(job.folder, ignore_errors=True)


def _work(job: ImportJob, language: str, outcome: dict[str, Any]) -> None:
    def note(share: float) -> None:
        job.percent = int(share * 100)

    dry_run = job.state == State.CHECKING
    try:
        with translation.override(language):
            paths = sorted(job.folder.glob("*/*"))
            report = import_files(
                paths, dry_run=dry_run, by=job.by, choices=job.choices, progress=note
            )
            outcome.update(report=_summary(report), rejected_rows=report.rejected_csv())
        outcome["state"] = State.CHECKED if dry_run else State.DONE
    except Exception:
        logger.exception("Import %s stopped", job.pk)
    finally:
        connection.close()


def _summary(report: Report) -> dict[str, Any]:
    return {
        "lines": report.lines(),
        "notes": report.notes,
        "sheets": report.sheets,
        "rejected_count": len(report.rejected),
        "rejected": [asdict(each) | {"row": ""} for each in report.rejected[:REJECTIONS_SHOWN]],
    }
