from datetime import date

from django.contrib.auth.models import User
from django.db.models import Max
from django.utils.formats import date_format
from django.utils.translation import gettext as _

from library.errors import Refusal
from library.models import Counter
from serials.models import Period, Subscription, Title
from serials.services import inheritance, log
from serials.services.locks import changing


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
        _follow_holdings(period)
        for field in ("call_number", "second_call_number"):
            setattr(period, field, counted(getattr(period, field), field))
        period.save()
        inheritance.hand_down(period.subscription_id, before)
        if changes:
            log.record(log.Kind.SUBSCRIPTION, period, changes, by)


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
