"""The item as a change finds it, and the receipt that says what the change did."""

from dataclasses import dataclass, field

from django.utils.translation import gettext as _

from circulation.models import Hold
from circulation.services.loans import open_loan
from library.errors import Refusal
from library.models import Patron
from serials.models import Item, Revision
from serials.services.locks import require_lock


@dataclass
class Receipt:
    item: Item
    # What else happened, or what staff should do now, in whole sentences.
    remarks: list[str] = field(default_factory=list)
    routed: bool = False
    # It has routing lists, but was not sent round them.
    may_be_routed: bool = False
    # It had arrived before, so there is no arrival to undo.
    found_again: bool = False
    held_for: Patron | None = None
    # The change of pattern that followed, which can be undone by itself.
    revision: Revision | None = None
    # The arrival contradicts a prediction that only staff may change.
    needs_correction: bool = False


def fresh(item: Item) -> Item:
    """Read the item again, now that its title is locked."""
    require_lock(item.title_id)
    found = Item.objects.select_related("issue", "period").filter(pk=item.pk).first()
    if not found:
        raise Refusal(_("This item has been deleted or merged meanwhile."))
    return found


def waiting_patrons(item: Item) -> list[Patron]:
    holds = Hold.objects.filter(item=item).waiting()
    return list(dict.fromkeys(hold.patron for hold in holds if hold.patron))


def names(patrons: list[Patron]) -> str:
    return ", ".join(map(str, patrons))


def who_has_it(item: Item) -> list[str]:
    """Tell staff of a loan or a trip that is still open."""
    if loan := open_loan(item):
        message = _("It is still on loan to %(patron)s. Return it to end the loan.")
        return [message % {"patron": loan.patron}]
    if item.trips.filter(ended_on=None).exists():
        return [_("It is still out on routing. Stop that on the routing board.")]
    return []


def refuse_if_bound(item: Item) -> None:
    if item.bound_in:
        message = _("%(issue)s is bound into %(volume)s. Work on that, or unbind it first.")
        raise Refusal(message % {"issue": item.issue, "volume": item.bound_in.issue})
