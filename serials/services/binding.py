"""Binding a volume's issues into one barcoded item, and back."""

from collections.abc import Sequence
from typing import Any

from django.contrib.auth.models import User
from django.db.models import Count, F, Min, Q, QuerySet
from django.utils import timezone
from django.utils.translation import gettext as _

from library.errors import Refusal
from serials.designation import Designation
from serials.models import Issue, Item, Period
from serials.models.item_status import LOOSE, OWED
from serials.models.items import ItemQuerySet
from serials.services import barcodes, issues, life_cycle, log
from serials.services.life_cycle import Receipt
from serials.services.locks import changing

# Aleph's material code for a bound volume.
BOUND = "ISSBD"


def bindable(items: ItemQuerySet) -> ItemQuerySet:
    return items.filter(
        issue__is_volume=False, extra_copy=False, subscription__isnull=False
    ).exclude(media_type=BOUND)


def ready_volumes(items: ItemQuerySet) -> QuerySet[Any, dict[str, Any]]:
    """Volumes with two loose issues or more, of which none is still to come in good time."""
    today = timezone.localdate()
    binding_copies = Period.objects.latest_of_each().filter(binds=True, keep_months=None)
    to_come = OWED & (Q(expected_on__gte=today) | Q(expected_on=None, issue_date__year=today.year))
    return (
        bindable(items)
        .filter(subscription__in=binding_copies.values("subscription"), bound_in=None)
        .values("subscription", volume=F("issue__volume"))
        .annotate(
            loose=Count("pk", filter=LOOSE),
            to_come=Count("pk", filter=to_come),
            first=Min("issue_date"),
        )
        .filter(loose__gte=2, to_come=0)
        .order_by("first", "subscription", "volume")
    )


def bind(
    parts: Sequence[Item], *, description: str = "", barcode: str = "", by: User | None = None
) -> Item:
    return make_volume(parts, description=description, barcode=barcode, by=by).item


def make_volume(
    parts: Sequence[Item], *, description: str = "", barcode: str = "", by: User | None = None
) -> Receipt:
    if len(parts) < 2:
        raise Refusal(_("Tick at least two loose issues to bind."))
    with changing(parts[0].title_id):
        items = Item.objects.filter(pk__in=[part.pk for part in parts]).in_issue_order()
        parts = list(items.select_related("issue"))
        for part in parts:
            if not part.is_on_shelf:
                raise Refusal(
                    _("%(issue)s is not on the shelf as a loose issue.") % {"issue": part.issue}
                )
        issue = spanning(parts)
        issue.description = description or issue.description
        volume = _like(parts[-1], issues.store(issue), barcode)
        barcodes.ensure_barcode(volume)
        barcodes.save_with_barcode(volume)
        log.record("item.bound", volume, by, count=len(parts))
        return life_cycle.bind_into(volume, parts)


def spanning(parts: Sequence[Item]) -> Issue:
    """An unsaved issue that runs from the first of these to the last."""
    first = parts[0].issue
    issue = Issue(
        title=first.title,
        pattern=first.pattern,
        values=Designation.spanning([part.issue.designation for part in parts]).values,
        date=first.date,
        predicted=False,
        is_volume=True,
    )
    issue.description = issues.description_of(issue)
    return issue


def _like(part: Item, issue: Issue, barcode: str) -> Item:
    volume = Item.objects.get(pk=part.pk)
    volume.pk, volume._state.adding = None, True
    volume.issue, volume.barcode, volume.media_type, volume.state = (
        issue,
        barcode,
        BOUND,
        Item.State.ARRIVED,
    )
    volume.aleph_sequence = volume.expected_on = volume.next_claim_on = volume.checked_in_at = None
    volume.claim_count, volume.note = 0, ""
    return volume


def unbind(volume: Item, *, by: User | None = None) -> Receipt:
    with changing(volume.title_id):
        volume = life_cycle.fresh(volume)
        log.record("item.unbound", volume, by)
        return life_cycle.release_parts(volume)
