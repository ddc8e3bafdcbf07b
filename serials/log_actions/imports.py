from django.utils.translation import gettext_lazy as _

SENTENCES: dict[str, object] = {
    "title.imported": _("Imported from %(file)s."),
    "title.updated_by_import": _("Updated from %(file)s."),
    "title.holdings_imported": _("Holdings record %(record)s imported from %(file)s"),
    "prediction.patterns_imported": _("Patterns imported from %(file)s."),
    "prediction.own_starts_imported": _("Starting points of single copies imported from %(file)s."),
    "prediction.imported_from_aleph": _("Schedule imported from Aleph"),
    "prediction.advanced_by_import": _("Prediction carries on after the imported items"),
    "subscription.imported_from_aleph": _("Period from %(date)s imported from Aleph"),
    "routing.list_imported_from_aleph": _("imported from Aleph"),
    "routing.member_imported_from_aleph": _("%(patron)s imported from Aleph"),
}
