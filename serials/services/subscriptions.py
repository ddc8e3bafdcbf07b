from datetime import date, timedelta
from typing import Any

from django.contrib.auth.models import User
from django.core.exceptions import ValidationError
from django.db.models import Max
from django.utils.formats import date_format
from django.utils.text import capfirst
from django.utils.translation import gettext as _
from django.utils.translation import ngettext

from library.errors import Refusal
from library.models import Counter
from serials.models import Period, Subscription, Title
from serials.services import inheritance, log
from serials.services.locks import changing
from serials.services.prices import cost_between

_FROM_HOLDINGS = {"sublibrary", "collection"}


def add_subscription(title: Title, period: Period, *, by: User | None = None) -> Subscription:
    with changing(title.pk):
        last = title.subscriptions.aggregate(last=Max("copy_number"))["last"] or 0
        period.subscription = Subscription.objects.create(title=title, copy_number=last + 1)
        save_period(period, changes=_("Subscription added"), by=by)
    return period.subscription


def save_period(period: Period, *, changes: str, by: User | None = None) -> None:
    with changing(period.subscription.title_id):
        before = Period.objects.filter(subscription=period.subscription).in_bulk()
        _check_no_overlap(period, [each for each in before.values() if each.pk != period.pk])
        changes = "; ".join(filter(None, [changes, _reprice(period, before.get(period.pk))]))
        _follow_holdings(period)
        for field in ("call_number", "second_call_number"):
            setattr(period, field, counted(getattr(period, field), field))
        period.save()
        inheritance.hand_down(period.subscription_id, before)
        log.record_changes("subscription.changed", period, by, [], changes)


def counted(call_number: str, field: str) -> str:
    """The next value of the counter CODE for `?CODE`; any other call number as it is."""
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


def _reprice(period: Period, stored: Period | None) -> str:
    """An open end's price is for a year. Once there is an end, it is for the whole period."""
    if not (stored and not stored.ends_on and period.ends_on and period.price):
        return ""
    if period.price != stored.price:
        return ""
    period.price = cost_between(
        period.price, period.starts_on, None, period.starts_on, period.ends_on
    )
    try:
        Period._meta.get_field("price").run_validators(period.price)
    except ValidationError as error:
        raise Refusal(" ".join(error.messages), field="price") from error
    return _("price for the whole period: %(price)s") % {"price": period.price}


def _follow_holdings(period: Period) -> None:
    record = period.holdings
    if record and not period.temporary_location:
        period.sublibrary_id = record.sublibrary_id or period.sublibrary_id
        period.collection_id = record.collection_id
        period.call_number_type, period.call_number = record.call_number_type, record.call_number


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
    """Create New: the last period closes on the day before the new one starts."""
    with changing(subscription.title_id):
        before = subscription.periods.in_bulk()
        last = max(before.values(), key=lambda each: each.starts_on)
        if period.starts_on <= last.starts_on:
            message = _("The new period must start after %(date)s, when the last one starts.")
            raise Refusal(message % {"date": date_format(last.starts_on)}, field="starts_on")
        if last.covers(period.starts_on):
            closed = Period.objects.get(pk=last.pk)
            closed.ends_on = period.starts_on - timedelta(1)
            _reprice(closed, last)
            closed.save()
        period.subscription = subscription
        period.sequence = max(each.sequence for each in before.values()) + 1
        note = _("New period from %(date)s") % {"date": date_format(period.starts_on)}
        save_period(period, changes=note, by=by)


def delete_period(period: Period, *, by: User | None = None) -> None:
    """Deleting a subscription's only period deletes the subscription."""
    subscription = period.subscription
    with changing(subscription.title_id):
        is_only_period = subscription.periods.count() == 1
        if count := (subscription if is_only_period else period).items.count():
            message = ngettext(
                "%(count)s item belongs to it, so it cannot be deleted. End it instead.",
                "%(count)s items belong to it, so it cannot be deleted. End it instead.",
                count,
            )
            raise Refusal(message % {"count": count})
        log.record("subscription.deleted", period, by, what=period)
        (subscription if is_only_period else period).delete()


def edit_periods(periods: list[Period], values: dict[str, Any], *, by: User | None = None) -> None:
    """Set these fields, and no others, on all of the periods or on none."""
    with changing(*{period.subscription.title_id for period in periods}):
        for period in periods:
            period.refresh_from_db()
            changes = []
            for name, value in values.items():
                before = _shown(period, name)
                setattr(period, name, value)
                if before != _shown(period, name):
                    label = capfirst(Period._meta.get_field(name).verbose_name)  # type: ignore[union-attr]
                    changes.append(f"{label}: {before} → {_shown(period, name)}")
            try:
                if (
                    period.holdings
                    and not period.temporary_location
                    and values.keys() & _FROM_HOLDINGS
                ):
                    raise Refusal(_("Its holdings record sets its location. Change that instead."))
                period.validate_constraints()
                save_period(period, changes="; ".join(changes), by=by)
            except (ValidationError, Refusal) as error:
                reason = " ".join(getattr(error, "messages", [str(error)]))
                copy = period.subscription
                raise Refusal(
                    f"{copy.title}, {copy}: {reason} {_('Nothing was saved.')}"
                ) from error


def _shown(period: Period, name: str) -> str:
    value = getattr(period, f"get_{name}_display", lambda: getattr(period, name))()
    return "–" if value in (None, "") else str(value)
