"""Reads the files, and loads their records in batches."""

import json
import logging
from collections.abc import Callable, Iterator, Sequence
from contextlib import nullcontext
from dataclasses import dataclass
from functools import partial
from itertools import islice
from pathlib import Path
from tempfile import TemporaryFile

from django.contrib.auth.models import User
from django.db import DataError, IntegrityError, connection, transaction
from django.utils.translation import gettext as _
from pymarc import Record

from library.errors import Refusal
from serials.exchange.errors import ExchangeError
from serials.exchange.formats import read_file
from serials.exchange.marc import records
from serials.exchange.reading import Damaged, Found
from serials.exchange.text import clean
from serials.services.importing.holdings import load_holdings
from serials.services.importing.rehearsal import rehearsal
from serials.services.importing.report import Rejection, Report
from serials.services.importing.run import Run
from serials.services.importing.titles import load_title

BATCH_RECORDS = 50
logger = logging.getLogger(__name__)


@dataclass(frozen=True)
class _Step:
    """One record's changes, made whole or not at all."""

    file: str
    position: int
    load: Callable[[], Report]


def import_files(paths: Sequence[Path], *, dry_run: bool = False, by: User | None = None) -> Report:
    """Raises Refusal, before anything is loaded, if a path is not a file."""
    for path in paths:
        if path.is_dir():
            raise Refusal(_("%(path)s is a folder. Name the files in it.") % {"path": path})
        if not path.exists():
            raise Refusal(_("There is no file %(path)s.") % {"path": path})
    report = Report()
    steps = _steps(paths, Run(by, dry_run), report)
    # Where rows are locked, holding several titles in file order could deadlock with a clerk.
    size = 1 if connection.features.has_select_for_update else BATCH_RECORDS
    with rehearsal() if dry_run else nullcontext():
        # A batch is read before its transaction opens, which gives other writers their turn.
        while batch := list(islice(steps, size)):
            with transaction.atomic():
                for step in batch:
                    report.add(_take(step))
    order = {clean(path.name): index for index, path in enumerate(paths)}
    report.rejected.sort(key=lambda rejection: (order[rejection.file], rejection.position))
    return report


def _steps(paths: Sequence[Path], run: Run, report: Report) -> Iterator[_Step]:
    """Titles first. Holdings wait on disk, because their title may come later."""
    with TemporaryFile("w+", encoding="utf-8") as waiting:
        for path in paths:
            file = clean(path.name)
            for found in _read(path):
                if isinstance(found, Damaged):
                    report.rejected.append(Rejection(file, found.position, found.reason))
                elif records.is_holdings(found.content):
                    print(json.dumps([file, found.position, found.content.as_dict()]), file=waiting)
                elif records.is_serial(found.content):
                    yield _Step(file, found.position, partial(load_title, found.content, file, run))
                else:
                    report.skipped["other_records"] += 1
        waiting.seek(0)
        for file, position, data in map(json.loads, waiting):
            yield _Step(file, position, partial(load_holdings, records.from_json(data), file, run))


def _read(path: Path) -> Iterator[Found[Record] | Damaged]:
    position = 0
    try:
        with path.open("rb") as stream:
            for found in read_file(stream):
                position = found.position
                yield found
    except ExchangeError as error:
        yield Damaged(position + 1, str(error))
    except OSError as error:
        reason = _("The file cannot be read: %(cause)s.") % {"cause": error.strerror or error}
        yield Damaged(position + 1, reason)


def _take(step: _Step) -> Report:
    try:
        with transaction.atomic():
            return step.load()
    except ExchangeError as error:
        reason = str(error)
    except (DataError, IntegrityError) as error:
        logger.warning("%s, record %s: %s", step.file, step.position, error)
        reason = _("The database refused the record. If another import was running, try again.")
    return Report(rejected=[Rejection(step.file, step.position, reason)])
