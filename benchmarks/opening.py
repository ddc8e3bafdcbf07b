"""Times opening a year against `bulk_create` of the same rows in a copy of the library."""

from datetime import timedelta
from time import perf_counter
from typing import Any
from unittest.mock import patch

from django.db import transaction
from django.db.models import Max
from django.utils import timezone

from benchmarks.databases import Database, scratch_database
from benchmarks.figures import Figure, seconds
from serials.models import Issue, Item, LogEntry
from serials.services import opening

_MODELS: list[Any] = [Issue, Item, LogEntry]


class _Copier:
    """Copies each opened batch into a second database at once, so both timings meet one load."""

    def __init__(self, source: Database, target: Database) -> None:
        self.source, self.target = source, target
        self.copied = {model: model.objects.aggregate(pk=Max("pk"))["pk"] for model in _MODELS}
        self.building = self.inserting = self.in_all = 0.0

    def catch_up(self) -> None:
        start = perf_counter()
        for model in _MODELS:
            rows = list(model.objects.filter(pk__gt=self.copied[model]).order_by("pk").values())
            if rows:
                self.copied[model] = [row.pop("id") for row in rows][-1]
                self._insert(model, rows)
        self.in_all += perf_counter() - start

    def _insert(self, model: Any, rows: list[dict[str, Any]]) -> None:
        with self.target.in_use():
            start = perf_counter()
            objects = [model(**row) for row in rows]
            self.building += perf_counter() - start
            self.inserting += seconds(lambda: model.objects.bulk_create(objects))


def measure(library: Database) -> Figure:
    open_batch = opening.open_titles_until

    def open_and_copy(*args: Any) -> None:
        open_batch(*args)
        copier.catch_up()

    with scratch_database(copy_of=library) as twin, twin.in_use():
        with transaction.atomic():
            with library.in_use(), patch.object(opening, "open_titles_until", open_and_copy):
                copier = _Copier(library, twin)
                start = perf_counter()
                opened = opening.open_until(timezone.localdate() + timedelta(365))
                took = perf_counter() - start - copier.in_all
            before_commit = perf_counter()
        inserting = copier.inserting + perf_counter() - before_commit
    if opened.problems or not copier.inserting:
        raise RuntimeError(f"The year was not opened: {opened.problems[:3]}")
    details = {"items": opened.items, "building_objects": copier.building}
    return Figure("opening a year", took, inserting, "s", 1.5, details)
