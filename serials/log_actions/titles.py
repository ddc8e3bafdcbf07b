from django.utils.translation import gettext_lazy as _

SENTENCES: dict[str, object] = {
    "title.added": _("Title added"),
    "title.changed": "%(changes)s",
    "title.note_changed": "%(changes)s",
    "title.holdings_added": _("Holdings record %(record)s: added"),
    "title.holdings_changed": _("Holdings record %(record)s: %(changes)s"),
    "title.holdings_deleted": _("Holdings record %(record)s: deleted"),
    "title.cover_code_learned": _("Cover code %(code)s learned"),
    "title.cover_code_forgotten": _("Cover code %(code)s forgotten"),
    "title.add_on_learned": _("The add-on gives %(meaning)s"),
}
