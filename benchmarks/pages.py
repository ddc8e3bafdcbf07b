"""Times each page against the bare base template, and against a tenth of the history."""

from collections.abc import Iterator
from random import Random
from statistics import median

from django.urls import reverse

from benchmarks import visits
from benchmarks.browser import Browser
from benchmarks.catalogue import BRANCH_MANAGER, MANAGER
from benchmarks.databases import Database
from benchmarks.figures import Figure, p95
from circulation.models import Loan

REQUESTS, WARM_UP = 400, 10
PAGES = [
    ("search", visits.searches, 10),
    ("check-in list", visits.check_in_lists, 10),
    ("claims workbench", visits.workbenches, 12),
    ("desk", visits.desks, 10),
    ("scan", visits.scans, 8),
]


def measure(full: Database, short: Database, scale: float) -> Iterator[Figure]:
    for name, plan, limit in PAGES:
        with full.in_use():
            planned = plan(max(round(REQUESTS * min(scale, 1)), 40) + WARM_UP, Random(name))
        times, baseline, short_times = _take_turns(planned, full, short)
        details = {"requests": len(times), "median": median(times)}
        details["median_against"] = median(baseline)
        yield Figure(f"{name}, p95", p95(times), p95(baseline), "ms", limit, details)
        yield Figure(f"{name}, ten times the items", p95(times), p95(short_times), "ms", 1.5)


def _take_turns(planned: list[visits.Visit], full: Database, short: Database) -> list[list[float]]:
    browsers = {
        user: (Browser(full, user), Browser(short, user)) for user in (MANAGER, BRANCH_MANAGER)
    }
    loans_before = [_loans(full), _loans(short)]
    rounds = []
    for turn, (url, user, post) in enumerate(planned):
        large, small = browsers[user]
        first, second = (large, small) if turn % 2 else (small, large)
        took = {first: first.milliseconds(url, post)}
        baseline = large.milliseconds(reverse("baseline"))
        took[second] = second.milliseconds(url, post)
        rounds.append((took[large], baseline, took[small]))
    scanned = sum(bool(visit.post) for visit in planned)
    if [_loans(full) - scanned, _loans(short) - scanned] != loans_before:
        raise RuntimeError("A scan did not check its issue in and lend it.")
    return [list(times) for times in zip(*rounds[min(WARM_UP, len(rounds) // 2) :], strict=True)]


def _loans(database: Database) -> int:
    with database.in_use():
        return Loan.objects.open().count()
