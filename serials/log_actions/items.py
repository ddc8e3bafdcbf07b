from django.utils.translation import gettext_lazy as _

SENTENCES: dict[str, object] = {
    "check_in.arrived": _("checked in"),
    "check_in.found": _("found again"),
    "check_in.undone": _("check-in undone"),
    "check_in.moved": _("was really %(issue)s, %(copy)s, and is expected again"),
    "item.added": _("added"),
    "item.extra_copy_added": _("extra copy added"),
    "item.changed": "%(changes)s",
    "item.marked": _("marked “%(state)s”"),
    "item.merged": _("merged from %(issues)s"),
    "item.bound": _("bound from %(count)s issues"),
    "item.unbound": _("unbound"),
    "item.replaced": _("replaced by another copy"),
    "item.never_published": _("closed, as the arrivals show that it never came out"),
    "item.deleted": _("deleted"),
    "claim.sent": _("claim %(number)s sent to %(vendor)s"),
    "claim.struck_out": _("claim %(number)s of %(day)s to %(vendor)s struck out"),
    "claim.unsent_struck_out": _("claim %(number)s to %(vendor)s struck out in the outbox"),
    "claim.changed": _("Claim %(number)s: %(changes)s"),
}
