from django.utils.translation import gettext_lazy as _

SENTENCES: dict[str, object] = {
    "subscription.added": _("Subscription added"),
    "subscription.period_started": _("New period from %(date)s"),
    "subscription.changed": "%(changes)s",
    "subscription.bulk_edited": "%(changes)s",
    "subscription.renewed": _("Renewed from %(first)s to %(last)s"),
    "subscription.renewed_at_price": _(
        "Renewed from %(first)s to %(last)s; price %(price)s %(currency)s"
    ),
    "subscription.renewed_yearly": _(
        "Renewed from %(first)s to %(last)s; price %(price)s %(currency)s a year"
    ),
    "subscription.cancelled": _("Cancelled, ending on %(date)s"),
    "subscription.linked": _("Linked to holdings record %(record)s"),
    "subscription.unlinked": _("Unlinked from its holdings record"),
    "subscription.note_changed": "%(changes)s",
    "subscription.opened_all": _("Open All: %(count)s items"),
    "subscription.items_moved": _(
        "Moved from %(origin)s to %(destination)s: %(first)s to %(last)s, %(count)s in all"
    ),
    "subscription.deleted": _("Deleted: %(what)s"),
}
