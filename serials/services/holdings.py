from copy import copy

from django.contrib.auth.models import User
from django.utils.translation import gettext as _

from library.errors import Refusal
from serials.models import HoldingsRecord, Period
from serials.services import inheritance, log, permissions
from serials.services.locks import changing
from serials.services.relocation import Location
from serials.services.subscriptions import log_with_changes, save_period, store_period


def save_record(record: HoldingsRecord, *, changes: str = "", by: User | None = None) -> None:
    """Save a record, whose location its linked subscriptions take unless theirs is temporary.

    `changes` is the caller's own remark for the log.
    """
    with changing(record.title_id):
        linked = Period.objects.filter(holdings=record.pk or 0, temporary_location=False)
        permissions.require_all(
            linked, by, _("Another sublibrary uses this record, so you cannot change it.")
        )
        stored = HoldingsRecord.objects.filter(pk=record.pk).first()
        record.save()
        if stored:
            changed = log.changes_between(stored, record)
            action = "title.holdings_changed" if changed else "title.changed"
            log.record_changes(action, record, by, changed, changes, record=record)
        else:
            remark = {"remark": changes} if changes else {}
            log.record("title.holdings_added", record, by, record=record, **remark)
        for period in linked:
            save_period(period, by=by)


def delete_record(record: HoldingsRecord, *, by: User | None = None) -> None:
    with changing(record.title_id):
        if Period.objects.filter(holdings=record).latest_of_each().exists():
            raise Refusal(_("Unlink its subscriptions before you delete this record."))
        log.record("title.holdings_deleted", record, by, record=record)
        record.entries.all().delete()
        record.delete()


def location_if_linked(period: Period, record: HoldingsRecord) -> Location:
    linked = copy(period)
    linked.holdings = record
    inheritance.follow_holdings(linked)
    return Location.of(linked)


def link(period: Period, record: HoldingsRecord | None, *, by: User | None = None) -> None:
    """Link a period to a holdings record, or unlink it if the record is None."""
    with changing(period.subscription.title_id):
        period.refresh_from_db()
        if period.holdings == record:
            return
        period.holdings = record
        link_label = Period._meta.get_field("holdings").verbose_name
        followed = [each for each in store_period(period) if each.label != link_label]
        if record:
            log_with_changes("subscription.linked", period, by, followed, record=record)
        else:
            log_with_changes("subscription.unlinked", period, by, followed)
