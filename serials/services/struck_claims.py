"""This module strikes out claims that were recorded by mistake.

The claim's row goes, so that nothing can count it. Its trace is its entry in the log.
"""

from functools import partial

from django.contrib.auth.models import User
from django.db import transaction
from django.db.models import F, QuerySet
from django.utils.translation import gettext as _

from library import outbox
from library.errors import Refusal
from library.models import Letter
from serials.models import Claim, Item, LogEntry
from serials.models.claim_dates import end_of_interval
from serials.services import claim_promises, following, log
from serials.services.life_cycle import fresh
from serials.services.locks import changing

_SENT, _UNSENT = "claim.struck_out", "claim.unsent_struck_out"


def strike_out(item: Item, claim_id: int, *, by: User | None = None) -> None:
    """Leave the item as if this claim of its had not been made."""
    with changing(item.title_id):
        item = fresh(item)
        claim = item.claims.filter(pk=claim_id).first()
        if not claim:
            raise Refusal(_("This claim has been struck out or discarded already."))
        for letter in Letter.objects.open().filter(claims__item=item):
            # The outbox locks a letter before its titles, so this waits until the title is free.
            transaction.on_commit(partial(outbox.refresh, letter))
        claim.delete()
        if claim.new_expected_on and claim.new_expected_on == item.expected_on:
            item.expected_on = claim_promises.expected_after(item, claim)
        _close_the_gap(item, claim)
        item.next_claim_on = end_of_interval(item)
        item.save()
        if claim.claimed_on and item.is_expected and not item.claim_count:
            # An item is spared the doubt about a guessed date only while it is claimed.
            following.after_undoing(item)
        _record(item, claim, by)


def _close_the_gap(item: Item, struck: Claim) -> None:
    sent = item.claims.exclude(claimed_on=None)
    # A merged issue has the claims of all its parts, so another may still hold the number.
    if struck.claimed_on and not sent.filter(number=struck.number).exists():
        item.claims.filter(number__gt=struck.number).update(number=F("number") - 1)
        item.claim_count = max(item.claim_count - 1, 0)


def _record(item: Item, claim: Claim, by: User | None) -> None:
    made = log.changes_between(claim, Claim(), ["reply", "new_expected_on"])
    log.record(
        _SENT if claim.claimed_on else _UNSENT,
        item,
        by,
        item=item.pk,
        number=claim.number,
        day=claim.claimed_on,
        vendor=claim.vendor and claim.vendor.name,
        **({"remark": made} if made else {}),
    )


def traces(item: Item) -> QuerySet[LogEntry]:
    entries = LogEntry.objects.filter(title=item.title_id, action__in=[_SENT, _UNSENT])
    return entries.filter(data__item=item.pk).order_by("pk")
