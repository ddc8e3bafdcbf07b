from django.contrib.auth.models import User
from django.utils.translation import gettext as _

from library.errors import Refusal
from serials.models import HoldingsRecord, Period
from serials.services import log
from serials.services.locks import changing
from serials.services.subscriptions import save_period


def save_record(record: HoldingsRecord, *, changes: str = "", by: User | None = None) -> None:
    """Linked subscriptions follow the record's location, unless theirs is temporary."""
    with changing(record.title_id):
        note = changes if record.pk else _("added")
        record.save()
        if note:
            _log(record, note, by)
        for period in Period.objects.filter(holdings=record, temporary_location=False):
            save_period(period, changes="", by=by)


def delete_record(record: HoldingsRecord, *, by: User | None = None) -> None:
    with changing(record.title_id):
        if Period.objects.filter(holdings=record).latest_of_each().exists():
            raise Refusal(_("Unlink its subscriptions before you delete this record."))
        _log(record, _("deleted"), by)
        record.entries.all().delete()
        record.delete()


def _log(record: HoldingsRecord, change: str, by: User | None) -> None:
    what = _("Holdings record %(record)s: %(change)s") % {"record": record, "change": change}
    log.record_changes("title.changed", record, by, [], what)


def link(period: Period, record: HoldingsRecord | None, *, by: User | None = None) -> None:
    period.holdings = record
    note = _("Linked to holdings record %(record)s") % {"record": record}
    save_period(period, changes=note if record else _("Unlinked from its holdings record"), by=by)
