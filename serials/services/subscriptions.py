"""Adding, changing and deleting subscriptions and their periods."""

from collections.abc import Iterator
from contextlib import contextmanager
from datetime import date, timedelta
from typing import Any

from django.contrib.auth.models import User
from django.core.exceptions import ValidationError
from django.db.models import Max
from django.utils.formats import date_format
from django.utils.translation import gettext as _

from library.errors import Refusal
from library.models import Counter
from serials.log_actions import Change
from serials.models import Period, Subscription, Title
from serials.services import inheritance, log, prices
from serials.services.locks import changing, require_lock
from serials.services.subscription_deletion import delete_period as delete_period
from serials.services.subscription_deletion import give_back

_DETAILS = {field.name for field in Period._meta.concrete_fields if field.editable} - {
    "id",
    "starts_on",
    "ends_on",
}


def add_subscription(title: Title, period: Period, *, by: User | None = None) -> Subscription:
    with changing(title.pk):
        last = title.subscriptions.aggregate(last=Max("copy_number"))["last"] or 0
        period.subscription = Subscription.objects.create(title=title, copy_number=last + 1)
        save_period(period, by=by)
    return period.subscription


def save_period(period: Period, *, changes: str = "", by: User | None = None) -> None:
    """Save a period and log what became of it. `changes` is the caller's own remark."""
    with changing(period.subscription.title_id):
        is_new = period.pk is None
        changed = store_period(period)
        if not is_new or changes:
            log.record_changes("subscription.changed", period, by, changed, changes)
        elif period.subscription.periods.count() == 1:
            log.record("subscription.added", period, by)
        else:
            log.record("subscription.period_started", period, by, date=period.starts_on)


def store_period(period: Period) -> list[Change]:
    """Check, complete and save a period, and return its changed fields for the caller to log."""
    require_lock(period.subscription.title_id)
    before = Period.objects.filter(subscription=period.subscription).in_bulk()
    stored = before.get(period.pk)
    _check_no_overlap(period, [each for each in before.values() if each.pk != period.pk])
    prices.settle(period, stored)
    inheritance.follow_holdings(period)
    for field in ("call_number", "second_call_number"):
        setattr(period, field, counted(getattr(period, field), field))
    period.save()
    inheritance.hand_down(period.subscription_id, before)
    return log.changes_between(stored, Period.objects.get(pk=period.pk)) if stored else []


def log_with_changes(
    action: str, period: Period, by: User | None, changes: list[Change], **data: object
) -> None:
    """Log an action's own sentence, followed by the changes that came with it, if any."""
    log.record(action, period, by, **data, **({"remark": changes} if changes else {}))


def counted(call_number: str, field: str) -> str:
    """Draw the next value of the counter CODE for `?CODE`; return any other call number as is."""
    if not call_number.startswith("?"):
        return call_number
    code = call_number[1:].strip()
    counter = Counter.objects.filter(code=code.upper()).first()
    if not counter:
        known = ", ".join(Counter.objects.values_list("code", flat=True))
        raise Refusal(
            _("There is no counter “%(code)s”. The counters are: %(known)s.")
            % {"code": code, "known": known},
            field=field,
        )
    return counter.draw()[0]


def _check_no_overlap(period: Period, others: list[Period]) -> None:
    for other in others:
        if max(period.starts_on, other.starts_on) <= min(
            period.ends_on or date.max, other.ends_on or date.max
        ):
            raise Refusal(
                _("These dates overlap the period that starts on %(date)s.")
                % {"date": date_format(other.starts_on)},
                field="starts_on" if other.starts_on <= period.starts_on else "ends_on",
            )


def start_period(subscription: Subscription, period: Period, *, by: User | None = None) -> None:
    """Add a period after the last one, which ends the day before if it would still be running."""
    with changing(subscription.title_id):
        last = subscription.periods.latest("starts_on")
        if period.starts_on <= last.starts_on:
            message = _("The new period must start after %(date)s, when the last one starts.")
            raise Refusal(message % {"date": date_format(last.starts_on)}, field="starts_on")
        prices.split(last, period)
        if last.covers(period.starts_on):
            last.ends_on = period.starts_on - timedelta(1)
            save_period(last, by=by)
        period.subscription = subscription
        period.sequence = subscription.periods.aggregate(last=Max("sequence"))["last"] + 1
        store_period(period)
        differences = log.changes_between(last, period, _DETAILS)
        log_with_changes(
            "subscription.period_started", period, by, differences, date=period.starts_on
        )


def undo_period(period: Period, *, by: User | None = None) -> Period:
    """Delete a period, and return the one before it, which runs on with its expected items."""
    with changing(period.subscription.title_id):
        heir = give_back(period, by=by)
        save_period(heir, by=by)
    return heir


def edit_periods(periods: list[Period], values: dict[str, Any], *, by: User | None = None) -> None:
    """Set these fields, and no others, on all of the periods or on none."""
    with changing(*{period.subscription.title_id for period in periods}):
        for period in periods:
            period.refresh_from_db()
            for name, value in values.items():
                setattr(period, name, value)
            with naming(period):
                follows_record = period.holdings and not period.temporary_location
                if follows_record and values.keys() & inheritance.SET_BY_HOLDINGS:
                    raise Refusal(_("Its holdings record sets its location. Change that instead."))
                period.validate_constraints()
                log.record_changes("subscription.bulk_edited", period, by, store_period(period))


@contextmanager
def naming(period: Period) -> Iterator[None]:
    """Add the title and copy to a refusal, for a change that is made to many subscriptions."""
    try:
        yield
    except (Refusal, ValidationError) as error:
        message = _("%(title)s, %(copy)s: %(reason)s Nothing was saved.") % {
            "title": period.subscription.title,
            "copy": period.subscription,
            "reason": " ".join(getattr(error, "messages", [str(error)])),
        }
        raise Refusal(message, field=getattr(error, "field", None)) from error
