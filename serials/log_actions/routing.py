from django.utils.translation import gettext_lazy as _

SENTENCES: dict[str, object] = {
    "routing.list_added": _("added"),
    "routing.list_changed": "%(changes)s",
    "routing.list_moved": _("moved"),
    "routing.list_deleted": _("deleted"),
    "routing.member_added": _("%(patron)s added"),
    "routing.member_changed": _("%(patron)s changed"),
    "routing.member_moved": _("%(patron)s moved"),
    "routing.member_removed": _("%(patron)s removed"),
    "routing.lent": _("lent to %(list)s"),
    "routing.routed": _("routed to %(list)s"),
    "routing.reported": "%(patron)s: %(report)s",
    "routing.back": _("back from routing"),
    "routing.stopped": _("routing stopped"),
}
