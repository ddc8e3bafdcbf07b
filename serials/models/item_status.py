"""Whether an item is here, owed or late, and what staff see as its status.

Each rule stands twice, as a filter for lists and in Python for one row. Tests hold the two equal.
"""

from datetime import date
from typing import NamedTuple

from django.db import models
from django.db.models import F, Q
from django.utils.translation import gettext_lazy as _


class State(models.TextChoices):
    EXPECTED = "expected", _("Expected")
    ARRIVED = "arrived", _("Arrived")
    DAMAGED = "damaged", _("Damaged")
    MISSING = "missing", _("Missing")
    NOT_PUBLISHED = "not_published", _("Not published")
    WITHDRAWN = "withdrawn", _("Withdrawn")


ON_SHELF = (State.ARRIVED, State.DAMAGED)
LATE, CLAIMED, BOUND = "late", "claimed", "bound"
LABELS = {**dict(State.choices), LATE: _("Late"), CLAIMED: _("Claimed"), BOUND: _("Bound")}

# Nearly all items lie in the past, so a planner thinks that nearly all expected ones do too.
# A range that starts at a date it cannot see, it takes for the narrow one that it is.
EVER = models.Func(models.Value(date.min), template="(SELECT %(expressions)s)")

LOOSE = Q(state__in=ON_SHELF, bound_in=None)
_RUNNING = Q(period__ends_on=None) | Q(period__ends_on__gte=F("issue_date"))
SUBSCRIBED = Q(_RUNNING, period__starts_on__lte=F("issue_date"), period__direct_delivery=False)
OWED = Q(Q(period=None) | SUBSCRIBED, state=State.EXPECTED)


def expected_before(day: date) -> Q:
    return Q(expected_on__gte=EVER, expected_on__lt=day)


def late_on(day: date) -> Q:
    return OWED & expected_before(day)


class Standing(NamedTuple):
    """All that decides an item's status. `COLUMNS` reads it without building models."""

    state: str
    bound_in_id: int | None
    issue_date: date
    expected_on: date | None
    claim_count: int
    # Of its period, and None if it has none.
    starts_on: date | None = None
    ends_on: date | None = None
    direct_delivery: bool | None = None

    @property
    def is_loose(self) -> bool:
        return self.state in ON_SHELF and not self.bound_in_id

    @property
    def is_owed(self) -> bool:
        """Expected, unless it is dated outside its subscription or goes straight to a patron."""
        is_inside = (self.starts_on or date.min) <= self.issue_date <= (self.ends_on or date.max)
        return self.state == State.EXPECTED and is_inside and not self.direct_delivery

    @property
    def is_lacking(self) -> bool:
        """The library should have it, or did have it, and does not."""
        return self.is_owed or self.state in (State.MISSING, State.WITHDRAWN)

    def is_late(self, today: date) -> bool:
        return self.is_owed and self.expected_on is not None and self.expected_on < today

    def status(self, today: date) -> str:
        """The state, except that an owed item may be claimed or late, and an arrived one bound."""
        if self.is_owed and self.claim_count:
            return CLAIMED
        if self.is_late(today):
            return LATE
        return BOUND if self.bound_in_id and self.state in ON_SHELF else self.state

    def label(self, today: date) -> str:
        if self.state == State.EXPECTED and not self.is_owed:
            return str(_("Not owed"))
        return str(LABELS[self.status(today)])


COLUMNS = (
    *("state", "bound_in", "issue_date", "expected_on", "claim_count"),
    *("period__starts_on", "period__ends_on", "period__direct_delivery"),
)
