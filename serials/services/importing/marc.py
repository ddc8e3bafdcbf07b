"""Plans the import of a MARC file."""

import json
from collections.abc import Callable, Iterator
from contextlib import ExitStack
from functools import partial

from pymarc import Record

from serials.exchange.marc import records
from serials.exchange.marc.files import read_file, recognises
from serials.exchange.reading import Damaged
from serials.exchange.sources import Source
from serials.services.importing.adm_links import load_link
from serials.services.importing.aleph.advancing_prediction import advance_prediction
from serials.services.importing.copy_starting_points import has_own_starts, load_own_starts
from serials.services.importing.holdings import load_holdings
from serials.services.importing.import_run import ImportRun
from serials.services.importing.report import Report
from serials.services.importing.stages import Part, Stage, Step
from serials.services.importing.titles import load_title


def plan(source: Source, run: ImportRun) -> list[Part] | None:
    if not recognises(source.head):
        return None
    later: dict[Stage, Callable[[Record], Report]] = {
        Stage.TITLE_LINKS: partial(load_link, run=run),
        Stage.HOLDINGS: partial(load_holdings, file=source.name, run=run),
        Stage.OWN_STARTS: partial(load_own_starts, file=source.name, run=run),
    }
    # Records wait on disk, because what they refer to may come later.
    waiting = {stage: run.scratch_file() for stage in later}

    def titles() -> Iterator[Step | Damaged | Report]:
        with source.open() as stream, ExitStack() as stack:
            spools = {
                stage: stack.enter_context(path.open("w", encoding="utf-8"))
                for stage, path in waiting.items()
            }
            for found in read_file(stream):
                if isinstance(found, Damaged):
                    yield found
                    continue
                record, stages = found.content, _stages(found.content)
                for stage in stages & spools.keys():
                    print(json.dumps([found.position, record.as_dict()]), file=spools[stage])
                if Stage.TITLES in stages:
                    load = partial(load_title, record, source.name, run)
                    yield Step(found.position, load, _row(record))
                else:
                    # Even an empty report lets the progress bar move.
                    yield Report() if stages else Report.of("skipped", "other_records")

    def waited(stage: Stage) -> Iterator[Step]:
        with waiting[stage].open(encoding="utf-8") as lines:
            for position, data in map(json.loads, lines):
                record = records.from_json(data)
                yield Step(position, partial(later[stage], record), _row(record))

    def past_earlier_items() -> Iterator[Step]:
        while run.awaited_patterns:
            yield Step(1, partial(advance_prediction, run.awaited_patterns.pop(), run))

    return [
        Part(Stage.TITLES, titles),
        *(Part(stage, partial(waited, stage)) for stage in later),
        Part(Stage.FINISH, past_earlier_items),
    ]


def _stages(record: Record) -> set[Stage]:
    if records.is_administrative(record):
        return {Stage.TITLE_LINKS}
    if records.is_holdings(record):
        stage = Stage.HOLDINGS
    elif records.is_serial(record):
        stage = Stage.TITLES
    else:
        return set()
    return {stage, Stage.OWN_STARTS} if has_own_starts(record) else {stage}


def _row(record: Record) -> str:
    return str(record).rstrip("\n")
