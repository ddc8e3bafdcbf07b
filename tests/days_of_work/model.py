"""The documented rules, written again over plain rows and without the product's own code."""

import re
from dataclasses import dataclass
from datetime import date, timedelta
from itertools import product
from math import inf

from django.apps import apps
from django.db import connection
from django.utils import timezone

from circulation.models import Hold, Loan
from library.models import ApiToken
from serials.models import Claim, Item, Period, Revision, Trip, Unit


@dataclass(frozen=True, order=True)
class Span:
    """The issues from one (volume, number) to another."""

    first: tuple
    last: tuple

    def overlaps(self, other):
        return self.first <= other.last and other.first <= self.last

    def covers(self, other):
        return self.first <= other.first and other.last <= self.last


def span_of(issue):
    volumes, numbers = (list(map(int, re.findall(r"\d+", issue.values[code]))) for code in "ab")
    return Span((volumes[0], numbers[0]), (volumes[-1], numbers[-1]))


def spans_in(statement):
    """Read a statement such as "v.5:no.1-2 (2027:Jan.-Feb.), v.6-7 (2028-2029)"."""
    spans = []
    for run in filter(None, re.split("[,;] ", re.sub(r" \(.*?\)", "", statement))):
        ends = re.findall(r"v\.([\d/-]*\d)(?::no\.([\d/-]*\d))?", run)
        assert ends, f"{statement!r} cannot be read"
        volumes = [int(each) for end in ends for each in re.findall(r"\d+", end[0])]
        first, last = (re.findall(r"\d+", end[1]) for end in (ends[0], ends[-1]))
        spans.append(
            Span(
                (volumes[0], int(first[0]) if first else 0),
                (volumes[-1], int(last[-1]) if last else inf),
            )
        )
    return spans


def every_row():
    tables = [
        model._meta.db_table
        for app in ("serials", "circulation", "library")
        for model in apps.get_app_config(app).get_models(include_auto_created=True)
        if model is not ApiToken  # Reading the API notes that its token was used.
    ]
    with connection.cursor() as cursor:
        rows = {}
        for table in tables:
            cursor.execute(f"SELECT * FROM {table} ORDER BY 1")
            rows[table] = cursor.fetchall()
    return rows


class Library:
    """The title's records as they stand between two steps."""

    def __init__(self, repeated):
        # The numbers that the publisher has used for more than one issue.
        self.repeated = repeated
        self.today, self.rows = timezone.localdate(), every_row()
        self.by_id = Item.objects.select_related("issue").order_by("pk").in_bulk()
        self.items = sorted(self.by_id.values(), key=lambda each: (each.issue_date, each.pk))
        self.periods = list(Period.objects.order_by("subscription", "starts_on"))
        self.loans = list(Loan.objects.order_by("pk"))
        self.holds = list(Hold.objects.order_by("pk"))
        self.claims = list(Claim.objects.order_by("pk"))
        self.revisions = list(Revision.objects.exclude(entry=None))
        self.trips = list(Trip.objects.filter(ended_on=None).order_by("pk"))

        self.open_loans = [loan for loan in self.loans if not loan.returned_at]
        self.waiting_holds = [hold for hold in self.holds if not hold.ended_at]
        self.sent_claims = [claim for claim in self.claims if claim.claimed_on]
        self.unsent_claims = [claim for claim in self.claims if not claim.claimed_on]
        self.volumes = [item for item in self.items if item.issue.is_volume]
        self.pieces = [item for item in self.items if not item.issue.is_volume]
        self.main_run = [item for item in self.pieces if item.issue.unit == Unit.MAIN]
        self.loose = [item for item in self.items if is_here(item) and not item.bound_in_id]
        self.owed = [item for item in self.items if self.is_owed(item)]
        self.late = [item for item in self.owed if item.expected_on < self.today]
        self.contradicted = [item for item in self.owed if item.doubt not in ("", "unconfirmed")]
        self.repeated |= self._numbers_with_a_new_date()
        self.out = {each.item_id for each in [*self.open_loans, *self.trips]}
        self.in_house = [item for item in self.loose if item.pk not in self.out]

    def periods_of(self, copy_id):
        return [period for period in self.periods if period.subscription_id == copy_id]

    def period_of(self, item):
        """Return the period that the item is dated in, if there is one."""
        for period in self.periods_of(item.subscription_id):
            if period.starts_on <= item.issue_date <= (period.ends_on or date.max):
                return period
        return None

    def is_owed(self, item):
        period = self.period_of(item)
        return item.state == "expected" and bool(period) and not period.direct_delivery

    def claim_days(self, item):
        """Return the day on which each claim was sent, in order of their numbers."""
        days = {}
        for claim in self.sent_claims:
            if claim.item_id == item.pk:
                days[claim.number] = max(claim.claimed_on, days.get(claim.number, date.min))
        return [days[number] for number in sorted(days)]

    def status(self, item):
        if self.is_owed(item) and self.claim_days(item):
            return "claimed"
        if item in self.late:
            return "late"
        return "bound" if item.bound_in_id and is_here(item) else item.state

    def claim_due_on(self, item):
        period, sent = self.period_of(item), self.claim_days(item)
        if not self.is_owed(item) or period.claiming != "Y":
            return None
        if item.doubt and not item.doubted_until:
            return None
        first_late_day = item.expected_on + timedelta(1)
        if item.doubt:
            first_late_day = max(first_late_day, item.doubted_until)
        if not sent:
            return first_late_day
        waits = [period.second_claim_days, period.third_claim_days]
        waits = (waits + [period.later_claim_days] * len(sent))[: len(sent)]
        return None if 0 in waits else max(first_late_day, max(sent) + timedelta(waits[-1]))

    def due_for_claim(self, day):
        in_a_letter = {claim.item_id for claim in self.unsent_claims}
        due = [item for item in self.owed if (self.claim_due_on(item) or date.max) <= day]
        return [item for item in due if item.pk not in in_a_letter]

    def _numbers_with_a_new_date(self):
        spans = {item.issue: span_of(item.issue) for item in self.main_run}
        came = {item.issue for item in self.main_run if item.arrived_on}
        return {
            spans[one]
            for one, other in product(came, spans)
            if spans[one].overlaps(spans[other]) and _are_dated_apart(one.values, other.values)
        }

    def is_repeated(self, issue):
        return any(map(span_of(issue).overlaps, self.repeated))

    def parts_of(self, item):
        """Return a bound volume's issues, or any other item by itself."""
        return [each for each in self.items if each.bound_in_id == item.pk] or [item]


def _are_dated_apart(one, other):
    shared = one.keys() & other.keys() & {"i", "j"}
    return any(set(one[code].split("/")).isdisjoint(other[code].split("/")) for code in shared)


def is_here(item):
    return item.state in ("arrived", "damaged")


def ids(rows):
    return {row.pk for row in rows}
