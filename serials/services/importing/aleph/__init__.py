"""Plans the import of an Aleph table."""

from collections.abc import Callable, Iterator
from functools import partial
from typing import NamedTuple

from django.utils.translation import gettext as _

from serials.exchange.aleph.columns import OWN_DUMP
from serials.exchange.aleph.rows import Row
from serials.exchange.aleph.tables import TableFile, table_file
from serials.exchange.errors import UnreadableFile
from serials.exchange.reading import Damaged
from serials.exchange.sources import Source
from serials.models import Title
from serials.services.importing.aleph import due_dates, routing, vendors_and_patrons
from serials.services.importing.aleph.advancing_prediction import advance_prediction
from serials.services.importing.aleph.items import load_item
from serials.services.importing.aleph.schedules import load_schedule
from serials.services.importing.aleph.subscriptions import load_period
from serials.services.importing.import_run import ImportRun
from serials.services.importing.report import Report
from serials.services.importing.stages import Part, Stage, Step


class Loader(NamedTuple):
    stage: Stage
    load: Callable[[Row, ImportRun], Report]
    # Where the first row to give a value stands, these rows go before the others.
    is_preferred: Callable[[Row], bool] | None = None
    affects_prediction: bool = False


_LOADERS = {
    "Z70": Loader(Stage.VENDORS, vendors_and_patrons.load_vendor),
    "Z72": Loader(
        Stage.VENDOR_ADDRESSES,
        vendors_and_patrons.load_vendor_address,
        vendors_and_patrons.is_claim_address,
    ),
    "Z303": Loader(Stage.PATRONS, vendors_and_patrons.load_patron),
    "Z304": Loader(
        Stage.PATRON_DETAILS,
        vendors_and_patrons.load_patron_address,
        vendors_and_patrons.is_current_address,
    ),
    "Z305": Loader(
        Stage.PATRON_DETAILS, vendors_and_patrons.load_borrower, vendors_and_patrons.is_local_status
    ),
    "Z08": Loader(Stage.SCHEDULES, load_schedule, affects_prediction=True),
    "Z16": Loader(Stage.SUBSCRIPTIONS, load_period, affects_prediction=True),
    "Z30": Loader(Stage.ITEMS, load_item, affects_prediction=True),
    "Z18": Loader(Stage.ROUTING_LISTS, routing.load_list),
    "Z14": Loader(Stage.ROUTING_MEMBERS, routing.load_member),
}


def plan(source: Source, run: ImportRun) -> list[Part] | None:
    if not (file := table_file(source, run.choices.get("*", {}).get("encoding"))):
        return None
    notes = Part(Stage.VENDORS, partial(_notes, file))
    if file.table == "Z301":
        return [notes, Part(Stage.DUE_DATE_RULES, lambda: due_dates.steps(file.rows()))]
    if not (loader := _LOADERS.get(file.table)):
        message = _("Aleph's table %(table)s is not imported. Leave this file out.")
        raise UnreadableFile(message % {"table": file.table})
    loading = _Loading(file, loader, run)
    is_ours = bool(file.header and OWN_DUMP in file.header.columns)
    # Our own items say that prediction is up to date, before other tables' last steps move it.
    last = Part(Stage.ITEMS if is_ours else Stage.FINISH, partial(loading.last_steps, is_ours))
    return [notes, Part(loader.stage, loading.steps), last]


def _notes(file: TableFile) -> Iterator[Report]:
    if file.encoding_is_assumed:
        note = _(
            "%(file)s is not Unicode, and was read as Windows-1252. "
            "If its letters come out wrong, choose its code page."
        )
        yield Report(notes=[note % {"file": file.source.name}])


class _Loading:
    def __init__(self, file: TableFile, loader: Loader, run: ImportRun) -> None:
        self.file, self.loader, self.run = file, loader, run
        # The last line of each title that the file names.
        self.titles: dict[int, int] = {}

    def steps(self) -> Iterator[Step | Damaged]:
        is_preferred = self.loader.is_preferred
        if is_preferred:
            rows = (row for row in self.file.rows() if isinstance(row, Row))
            yield from map(self._step, filter(is_preferred, rows))
        for row in self.file.rows():
            if isinstance(row, Damaged):
                yield row
            elif not (is_preferred and is_preferred(row)):
                yield self._step(row)

    def _step(self, row: Row) -> Step:
        return Step(row.position, partial(self._load, row), row.raw)

    def _load(self, row: Row) -> Report:
        report = self.loader.load(row, self.run)
        if self.loader.affects_prediction and not report.skipped["other_records"]:
            self.titles[row.key()[0]] = row.position
        return report

    def last_steps(self, is_ours: bool) -> Iterator[Step]:
        for number, position in self.titles.items():
            titles = Title.objects.filter(adm_number=number, items__aleph_sequence__isnull=False)
            for title_id in titles.values_list("pk", flat=True)[:1]:
                yield Step(
                    position, partial(advance_prediction, title_id, self.run, is_up_to_date=is_ours)
                )
