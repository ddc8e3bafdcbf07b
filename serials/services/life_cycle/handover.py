"""Where an item's holds, loans, trips and claims go when it is merged, bound or deleted."""

from collections.abc import Sequence

from django.contrib.auth.models import User
from django.db.models import F, ProtectedError
from django.db.models.functions import Coalesce
from django.utils import timezone
from django.utils.translation import gettext as _

from circulation.models import Hold, Loan
from library.errors import Refusal
from serials.models import Claim, Issue, Item, LogEntry, Trip, claim_dates
from serials.models.items import ItemQuerySet
from serials.services import log
from serials.services.life_cycle.receipts import (
    Receipt,
    fresh,
    names,
    refuse_if_bound,
    waiting_patrons,
)
from serials.services.locks import changing, require_lock


def untouched(items: ItemQuerySet) -> ItemQuerySet:
    """Those that are only a forecast: deleting them loses nothing that has happened."""
    return items.expected().filter(claims=None, loans=None, holds=None)


def discard(items: Sequence[Item], *, keep_predicted: bool = False) -> None:
    """Delete items that nothing hangs on, and the issues that this leaves empty."""
    require_lock(*{item.title_id for item in items})
    Item.objects.filter(pk__in=[item.pk for item in items]).delete()
    empty = Issue.objects.filter(pk__in={item.issue_id for item in items}, items=None)
    (empty.filter(predicted=False, merged_from=None) if keep_predicted else empty).delete()


def absorb(copies: Sequence[Item]) -> Item:
    """Make one item of a subscription's items for issues that came out as one, and return it.

    The one that has arrived stays, or else the last, whose later date is the one to expect.
    """
    require_lock(copies[0].title_id)
    for item in copies:
        refuse_if_bound(item)
    arrived = [item for item in copies if item.arrived_on]
    if len(arrived) > 1:
        message = _(
            "%(first)s and %(second)s have both arrived for %(copy)s. Undo one check-in first."
        )
        first, second = arrived[:2]
        raise Refusal(
            message % {"first": first.issue, "second": second.issue, "copy": first.subscription}
        )
    owed = [item for item in copies if item.is_owed]
    kept = arrived[0] if arrived else (owed or copies)[-1]
    others = [item for item in copies if item != kept]
    # An unsent letter would name an issue that no longer exists.
    Claim.objects.filter(item__in=copies, claimed_on=None).delete()
    Claim.objects.filter(item__in=others).update(item=kept)
    _pass_history(others, kept)
    _pass_holds(others, kept)
    Item.objects.filter(pk__in=[item.pk for item in others]).delete()
    kept.claim_count = max(item.claim_count for item in copies)
    kept.next_claim_on = claim_dates.end_of_interval(kept)
    kept.note = " ".join(dict.fromkeys(item.note for item in copies if item.note))[:600]
    if others and not arrived:
        states = {item.state for item in copies}
        kept.state = states.pop() if len(states) == 1 else Item.State.EXPECTED
        kept.expected_on = max(filter(None, (item.expected_on for item in copies)), default=None)
    kept.save()
    return kept


def take_the_place_of(original: Item, replacement: Item, *, by: User | None = None) -> None:
    """Make an extra copy the subscription's own item. The original is withdrawn, if it is here."""
    original, replacement = fresh(original), fresh(replacement)
    refuse_if_bound(original)
    if original.is_on_shelf and not Item.objects.filter(pk=original.pk).out().exists():
        original.state = Item.State.WITHDRAWN
    original.extra_copy, replacement.extra_copy = True, False
    original.save()
    replacement.save()
    _pass_holds([original], replacement)
    log.record("item.replaced", original, by)


def bind_into(volume: Item, parts: Sequence[Item]) -> Receipt:
    """The volume stands for its parts from now on, also to those who wait for one of them."""
    require_lock(volume.title_id)
    _refuse_if_out(parts)
    Item.objects.filter(pk__in=[part.pk for part in parts]).update(bound_in=volume)
    holds = Hold.objects.filter(item__in=parts, ended_at=None)
    holds.update(item=volume, wanted_part=Coalesce("wanted_part", F("item")))
    if patrons := waiting_patrons(volume):
        message = _("The holds of %(patrons)s are now on the volume.")
        return Receipt(volume, [message % {"patrons": names(patrons)}], held_for=patrons[0])
    return Receipt(volume)


def release_parts(volume: Item) -> Receipt:
    """Delete a bound volume. Holds go back to their parts, and all else goes to the first part."""
    require_lock(volume.title_id)
    _refuse_if_out([volume])
    parts, patrons = list(volume.parts.in_issue_order()), waiting_patrons(volume)
    if not parts:
        raise Refusal(_("%(issue)s has no loose issues to go back to.") % {"issue": volume.issue})
    volume.holds.filter(wanted_part__in=parts).update(item=F("wanted_part"), wanted_part=None)
    _pass_history([volume], parts[0])
    _pass_holds([volume], parts[0])
    volume.parts.update(bound_in=None)
    discard([volume])
    message = _("The holds of %(patrons)s are now on the loose issues.")
    return Receipt(parts[0], [message % {"patrons": names(patrons)}] if patrons else [])


def delete(items: Sequence[Item], *, by: User | None = None) -> list[LogEntry]:
    """Delete all of these with their claims, or none."""
    entries = []
    with changing(*{item.title_id for item in items}):
        for item in map(fresh, items):
            refuse_if_bound(item)
            if patrons := waiting_patrons(item):
                message = _("%(issue)s is held for %(patrons)s. Cancel the hold first.")
                raise Refusal(message % {"issue": item.issue, "patrons": names(patrons)})
            if not item.loans.exists():
                _refuse_if_out([item])
            entries.append(log.record("item.deleted", item, by))
            try:
                item.delete()
            except ProtectedError as error:
                message = _("%(issue)s has been lent or bound, so it can only be withdrawn.")
                raise Refusal(message % {"issue": item.issue}) from error
        Issue.objects.filter(pk__in={item.issue_id for item in items}, items=None).delete()
    return entries


def _refuse_if_out(items: Sequence[Item]) -> None:
    out = Item.objects.filter(pk__in=[item.pk for item in items]).out().in_issue_order()
    names = [str(item.issue) for item in out.select_related("issue")]
    if len(names) > 1:
        message = _("These issues are on loan or on routing. Return them first: %(issues)s.")
        raise Refusal(message % {"issues": ", ".join(names)})
    if names:
        message = _("%(issue)s is on loan or on routing. Return it first.")
        raise Refusal(message % {"issue": names[0]})


def _pass_history(items: Sequence[Item], heir: Item) -> None:
    Loan.objects.filter(item__in=items).update(item=heir)
    Trip.objects.filter(item__in=items).update(item=heir)


def _pass_holds(items: Sequence[Item], heir: Item) -> None:
    """A patron who would now wait twice for one item keeps the earlier place in its queue."""
    waiting: set[int | None] = set()
    for hold in Hold.objects.filter(item__in=[*items, heir]).waiting():
        if hold.patron_id in waiting:
            Hold.objects.filter(pk=hold.pk).update(ended_at=timezone.now())
        waiting.add(hold.patron_id)
    Hold.objects.filter(item__in=items).update(item=heir)


def share_fate(volume: Item) -> None:
    """A volume's parts are lost, withdrawn and found with it. Damage is each piece's own."""
    is_here = volume.state in Item.ON_SHELF
    parts = volume.parts.exclude(state__in=Item.ON_SHELF) if is_here else volume.parts.all()
    parts.update(state=Item.State.ARRIVED if is_here else volume.state)
    for inner in volume.parts.filter(issue__is_volume=True):
        share_fate(inner)
