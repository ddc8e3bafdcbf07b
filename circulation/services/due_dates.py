"""Works out when a loan falls due. It counts in UTC, so that added hours are elapsed time."""

from datetime import UTC, datetime, timedelta
from typing import TYPE_CHECKING, NamedTuple

from django.db.models import QuerySet
from django.utils import timezone
from django.utils.translation import gettext as _

from circulation.clock import hour_of, moment
from circulation.models import Calendar, DueDateRule
from circulation.models.rules import Term
from circulation.services.calendar import OpeningTimes, calendar_of
from library.errors import Refusal
from library.models import Patron

if TYPE_CHECKING:
    from serials.models import Item

Adjustment = Calendar.Adjustment
DAY = timedelta(1)


class Line(NamedTuple):
    """A line shows a rule with its due times, which are None if its actual date has passed."""

    rule: DueDateRule
    due: datetime | None
    due_if_requested: datetime | None
    # An earlier rule takes every loan that this one would.
    is_hidden: bool


def table(sublibrary_id: int, at: datetime) -> list[Line]:
    opening, rules = calendar_of(sublibrary_id), list(_rules_of(sublibrary_id))
    return [
        Line(
            rule,
            due_time(rule.term(requested=False), at, opening),
            due_time(rule.term(requested=True), at, opening),
            any(each.matches(rule.item_status_id, rule.borrower_status_id) for each in rules[:n]),
        )
        for n, rule in enumerate(rules)
    ]


def due_for(item: "Item", patron: Patron, at: datetime, *, requested: bool) -> datetime:
    for rule in _rules_of(item.sublibrary_id):
        if rule.matches(item.item_status_id, patron.borrower_status_id):
            if due := due_time(rule.term(requested=requested), at, calendar_of(item.sublibrary_id)):
                return due
            raise Refusal(
                _(
                    "The actual due date in the rule %(rule)s has passed. "
                    "An administrator can change it under Admin, Due-date rules."
                )
                % {"rule": rule}
            )
    raise Refusal(
        _(
            "%(sublibrary)s has no due-date rule for item status %(item)s and borrower status "
            "%(borrower)s. An administrator can add one under Admin, Due-date rules."
        )
        % {
            "sublibrary": item.sublibrary,
            "item": item.item_status.code,
            "borrower": patron.borrower_status.code if patron.borrower_status else _("(none)"),
        }
    )


def _rules_of(sublibrary_id: int) -> QuerySet[DueDateRule]:
    rules = DueDateRule.objects.filter(sublibrary=sublibrary_id)
    return rules.select_related("item_status", "borrower_status")


def due_time(term: Term, at: datetime, opening: OpeningTimes) -> datetime | None:
    """Return when a loan made `at` is due, in library time, or None if its actual date is past."""
    at = at.astimezone(UTC).replace(second=0, microsecond=0)
    today = timezone.localdate(at)
    day = term.actual_date or today + timedelta(term.days)
    if term.adds_hours:
        due = (at if day == today else moment(day, hour_of(at))) + term.hours
    else:
        due = moment(day, term.hours)
    if term.actual_date:
        return timezone.localtime(due) if day >= today and due >= at else None
    if due < at:
        due = moment(day + DAY, term.hours)
    return timezone.localtime(_adjusted(due, at, opening, hourly=term.adds_hours and not term.days))


def _adjusted(due: datetime, at: datetime, opening: OpeningTimes, *, hourly: bool) -> datetime:
    today, day = timezone.localdate(at), timezone.localdate(due)
    open_day = opening.next_open_day(day)
    if opening.adjustment == Adjustment.SAME_HOUR:
        return due if open_day == day else moment(open_day, hour_of(due))
    opens, closes = opening.hours_on(open_day)
    if open_day == day and due <= closes:
        return max(due, opens)
    if opening.adjustment != Adjustment.NEXT_OPENING and not (hourly and day > today):
        closings = [closes]
        if opening.adjustment == Adjustment.EARLIER_CLOSING and (
            earlier := opening.last_open_day(today, day)
        ):
            closings.insert(0, opening.hours_on(earlier)[1])
        if closing := next((each for each in closings if each > at), None):
            return closing
    return opening.hours_on(opening.next_open_day(day + DAY))[0]
