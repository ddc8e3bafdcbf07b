from django.utils.translation import gettext_lazy as _

SENTENCES: dict[str, object] = {
    "subscription.changed": "%(changes)s",
    "subscription.note_changed": "%(changes)s",
    "subscription.opened_all": _("Open All: %(count)s items"),
    "subscription.deleted": _("Deleted: %(what)s"),
}
