"""A MARC file's part in an import."""

import json
from collections.abc import Iterator
from functools import partial

from serials.exchange.formats import read_file, recognises
from serials.exchange.marc import records
from serials.exchange.reading import Damaged
from serials.exchange.sources import Source
from serials.services.importing.holdings import load_holdings
from serials.services.importing.plan import Part, Stage, Step
from serials.services.importing.report import Report
from serials.services.importing.run import Run
from serials.services.importing.titles import load_title


def plan(source: Source, run: Run) -> list[Part] | None:
    if not recognises(source.head):
        return None
    # Holdings wait on disk, because their title may come later.
    waiting = run.scratch_file()

    def titles() -> Iterator[Step | Damaged | Report]:
        with source.open() as stream, waiting.open("w", encoding="utf-8") as holdings:
            for found in read_file(stream):
                if isinstance(found, Damaged):
                    yield found
                elif records.is_holdings(found.content):
                    print(json.dumps([found.position, found.content.as_dict()]), file=holdings)
                elif records.is_serial(found.content):
                    yield Step(found.position, partial(load_title, found.content, source.name, run))
                else:
                    yield Report.of("skipped", "other_records")

    def holdings() -> Iterator[Step]:
        with waiting.open(encoding="utf-8") as lines:
            for position, data in map(json.loads, lines):
                yield Step(
                    position, partial(load_holdings, records.from_json(data), source.name, run)
                )

    return [Part(Stage.TITLES, titles), Part(Stage.HOLDINGS, holdings)]
