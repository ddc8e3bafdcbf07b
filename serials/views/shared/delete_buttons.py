"""This module offers the ways to delete a period, and words what would go with it."""

from django.utils.translation import gettext as _
from django.utils.translation import ngettext

from serials.models import Period
from serials.services.subscription_deletion import Deletion


def delete_buttons(period: Period) -> list[dict[str, object]]:
    """Offer the ways to delete. One that will be refused asks nothing, and is told why."""

    def button(deletion: Deletion, how: str, label: str, question: str) -> dict[str, object]:
        question = "" if deletion.obstacle else question
        return {"label": label, "how": how, "items": deletion.count, "question": question}

    def asking(deletion: Deletion) -> str:
        what = period.subscription if deletion.whole else period
        return " ".join([_("Delete %(what)s?") % {"what": what}, *going_too(deletion)])

    own = Deletion(period)
    if own.whole:
        return [button(own, "period", _("Delete"), asking(own))]
    whole = Deletion(period, whole=True)
    buttons = [
        button(own, "period", _("Delete period"), asking(own)),
        button(whole, "subscription", _("Delete subscription"), asking(whole)),
    ]
    if own.heir:
        question = _("Delete this period, and give its days and expected items to the one before?")
        buttons.insert(0, button(own, "undo", _("Let the period before run on"), question))
    return buttons


def going_too(deletion: Deletion) -> list[str]:
    items, lists = deletion.count, len(deletion.lists)
    counted = [
        (items, ngettext("%(count)s expected item", "%(count)s expected items", items)),
        (lists, ngettext("%(count)s routing list", "%(count)s routing lists", lists)),
    ]
    things = ", ".join(words % {"count": count} for count, words in counted if count)
    return [_("With it: %(things)s.") % {"things": things}] if things else []
