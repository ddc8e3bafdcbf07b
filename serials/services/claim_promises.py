"""This module lets a vendor's promise set an item's expected date, and gives the old date back."""

from datetime import date, timedelta

from serials.models import Claim, Item
from serials.models.claim_dates import promised_arrival, usual_arrival

DISPLACED = ["was_undated", "typed_delay"]


def note_displaced_date(item: Item, claim: Claim) -> None:
    """Set on the claim, before it is saved, the date that the item has without any promise."""
    standing = item.claims.exclude(new_expected_on=None).last()
    if standing and standing.new_expected_on == item.expected_on:
        claim.was_undated, claim.typed_delay = standing.was_undated, standing.typed_delay
        return
    claim.was_undated, claim.typed_delay = not item.expected_on, None
    if item.expected_on and item.expected_on != usual_arrival(item.issue_date, item.period):
        claim.typed_delay = (item.expected_on - item.issue_date).days


def expected_after(item: Item, claim: Claim) -> date | None:
    """Return the item's expected date, now that this claim's promise was changed or removed."""
    if promised := promised_arrival(item):
        return promised
    if claim.typed_delay is not None:
        return item.issue_date + timedelta(claim.typed_delay)
    return None if claim.was_undated else usual_arrival(item.issue_date, item.period)
