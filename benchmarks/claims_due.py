"""Times finding all claims that are due, in the full library and in one a tenth of its size."""

from statistics import median
from time import perf_counter

from django.utils import timezone

from benchmarks.databases import Database
from benchmarks.figures import Figure
from serials.models import Item
from serials.services.claims import in_claim_order

ROUNDS = 21


def measure(full: Database, tenth: Database) -> Figure:
    rounds = [(*_find(full), *_find(tenth)) for _round in range(ROUNDS)]
    each, found, each_in_tenth, found_in_tenth = map(median, zip(*rounds, strict=True))
    details = {"found": found, "found_against": found_in_tenth}
    return Figure("claims due, an item found", each, each_in_tenth, "µs", 1.5, details)


def _find(database: Database) -> tuple[float, int]:
    with database.in_use():
        start = perf_counter()
        found = len(in_claim_order(Item.objects.due_for_claim(timezone.localdate())))
        return (perf_counter() - start) / max(found, 1) * 1e6, found
