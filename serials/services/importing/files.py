"""Runs an import: plans each file, then loads all records stage by stage, in small batches."""

import logging
from collections.abc import Callable, Iterator, Sequence
from contextlib import nullcontext
from itertools import islice
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import Any

from django.conf import settings
from django.contrib.auth.models import User
from django.core.exceptions import ValidationError
from django.db import DataError, IntegrityError, connection, transaction
from django.utils.module_loading import import_string
from django.utils.translation import gettext as _

from library.errors import Refusal
from serials.exchange.errors import ExchangeError, UnreadableFile
from serials.exchange.reading import Damaged
from serials.exchange.sources import Source, cannot_read, gather
from serials.prediction import PatternError
from serials.services import issues
from serials.services.file_formats import FORMATS
from serials.services.importing.dry_run import discarding_changes
from serials.services.importing.import_run import ImportRun
from serials.services.importing.report import Rejection, Report
from serials.services.importing.stages import Part, Step
from serials.services.locks import changing

BATCH_RECORDS = 50
LONGEST_ROW_KEPT = 2000
logger = logging.getLogger(__name__)


def import_files(
    paths: Sequence[Path],
    *,
    dry_run: bool = False,
    by: User | None = None,
    choices: dict[str, Any] | None = None,
    progress: Callable[[float], object] = lambda share: None,
) -> Report:
    """Import the files and return the report. A missing path raises Refusal before any loading."""
    for path in paths:
        if not path.exists():
            raise Refusal(_("There is no file %(path)s.") % {"path": path})
    with TemporaryDirectory(prefix="import-", dir=settings.DATA_DIR) as scratch:
        sources = gather(paths, Path(scratch))
        run = ImportRun(by, dry_run, Path(scratch), choices or {})
        report = Report(sheets=run.sheets)
        parts = [(part, source) for source in sources for part in _plan(source, run, report)]
        total, done = sum(source.size for source in sources) or 1, dict.fromkeys(sources, 0)
        with discarding_changes() if dry_run else issues.ordering_new_issues():
            for part, source in sorted(parts, key=lambda planned: planned[0].stage):
                for _batch in _load(part, source, report):
                    done[source] = max(done[source], source.bytes_read)
                    progress(sum(done.values()) / total)
    order = {source.name: place for place, source in enumerate(sources)}
    report.rejected.sort(key=lambda each: (order.get(each.file, len(order)), each.position))
    return report


def _plan(source: Source, run: ImportRun, report: Report) -> list[Part]:
    try:
        if source.fault:
            raise UnreadableFile(source.fault)
        if not source.head.strip(b"\xef\xbb\xbf\xff\xfe\x00 \t\r\n"):
            raise UnreadableFile(_("The file is empty."))
        for file_format in FORMATS.values():
            parts: list[Part] | None = import_string(file_format.importer)(source, run)
            if parts is not None:
                return parts
        reason = _("This is not a MARC file, an Aleph table or a spreadsheet with known columns.")
    except ExchangeError as error:
        reason = str(error)
    except OSError as error:
        reason = cannot_read(error)
    report.rejected.append(Rejection(source.name, 1, reason))
    return []


def _load(part: Part, source: Source, report: Report) -> Iterator[None]:
    """Load a part's records in batches, and yield after each so that progress can be shown."""
    # Where rows are locked, holding several titles in file order could deadlock with a clerk.
    size = 1 if connection.features.has_select_for_update else BATCH_RECORDS
    steps = _read(part)
    # A batch is read before its transaction opens, which gives other writers their turn.
    while batch := list(islice(steps, size)):
        has_changes = any(isinstance(step, Step) for step in batch)
        with transaction.atomic() if has_changes else nullcontext():
            for step in batch:
                report.add(_take(step, source.name))
        yield


def _read(part: Part) -> Iterator[Step | Damaged | Report]:
    position = 0
    try:
        for step in part.steps():
            position = getattr(step, "position", position + 1)
            yield step
    except ExchangeError as error:
        yield Damaged(position + 1, str(error))
    except OSError as error:
        yield Damaged(position + 1, cannot_read(error))


def _take(step: Step | Damaged | Report, file: str) -> Report:
    if isinstance(step, Report):
        return step
    try:
        if isinstance(step, Damaged):
            raise ExchangeError(step.reason)
        with changing():
            return step.load()
    except (ExchangeError, Refusal, PatternError) as error:
        reason = str(error)
    except ValidationError as error:
        reason = " ".join(error.messages)
    except (DataError, IntegrityError) as error:
        logger.warning("%s, record %s: %s", file, step.position, error)
        reason = _("The database refused the record. If another import was running, try again.")
    return Report(rejected=[Rejection(file, step.position, reason, step.row[:LONGEST_ROW_KEPT])])
