"""Builds the libraries that the chosen measures need, and runs those in turn."""

import sys
from collections.abc import Collection, Iterator
from contextlib import contextmanager
from time import perf_counter

from django.core.management import call_command
from django.db import connection
from django.utils import timezone

from benchmarks import claims_due, importing, opening, pages, predicting
from benchmarks.catalogue import add_catalogue
from benchmarks.databases import Database, scratch_database
from benchmarks.figures import Figure
from benchmarks.history import add_history
from benchmarks.rhythms import VOLUMES
from serialdesk.planner import refresh_statistics
from serials.models import Item

SUBSCRIPTIONS = 10_000


def measure(parts: Collection[str], scale: float) -> Iterator[Figure]:
    if "prediction" in parts:
        yield from predicting.measure()
    if set(parts) == {"prediction"}:
        return
    with scratch_database() as empty:
        with empty.in_use():
            call_command("migrate", verbosity=0)
        if {"pages", "claims", "opening"}.intersection(parts):
            yield from _on_the_library(parts, scale, empty)
        if "import" in parts:
            yield from importing.measure(empty, scale)


def _on_the_library(parts: Collection[str], scale: float, empty: Database) -> Iterator[Figure]:
    subscriptions = round(SUBSCRIPTIONS * scale)
    with _library(empty, subscriptions, VOLUMES) as full:
        if "claims" in parts:
            with _library(empty, subscriptions // 10, VOLUMES) as tenth:
                yield claims_due.measure(full, tenth)
        if "pages" in parts:
            with _library(empty, subscriptions, VOLUMES // 10) as short:
                yield from pages.measure(full, short, scale)
        if "opening" in parts:
            yield opening.measure(full)


@contextmanager
def _library(empty: Database, subscriptions: int, volumes: int) -> Iterator[Database]:
    with scratch_database(copy_of=empty) as database:
        with database.in_use():
            build(subscriptions, volumes)
        yield database


def build(subscriptions: int, volumes: int) -> None:
    start, today = perf_counter(), timezone.localdate()
    add_history(add_catalogue(subscriptions, today), volumes, today)
    refresh_statistics()
    if connection.vendor == "postgresql":
        # What autovacuum would otherwise do in the middle of a measurement.
        connection.cursor().execute("VACUUM ANALYZE")
    size = f"{subscriptions:,} subscriptions and {Item.objects.count():,} items"
    print(f"Built {size} in {perf_counter() - start:.0f} s.", file=sys.stderr)
    connection.close()
