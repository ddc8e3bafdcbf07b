from django.utils.translation import gettext_lazy as _

SENTENCES: dict[str, object] = {
    "prediction.schedule_added": _("Schedule added"),
    "prediction.schedule_changed": "%(changes)s",
    "prediction.schedule_removed": _("Schedule removed"),
    "prediction.pattern_saved": _("Pattern saved: %(pattern)s, next issue %(start)s"),
    "prediction.pattern_retired": _("Pattern no longer used: %(pattern)s"),
    "prediction.own_start_removed": _("%(copy)s no longer has its own starting point"),
    "prediction.learned": _("Pattern learned from the arrivals: %(pattern)s, next issue %(next)s"),
    "prediction.following_on": _("The title now follows its publisher"),
    "prediction.following_off": _("The title no longer follows its publisher"),
    "prediction.kept": _("Prediction kept as it is, and the claims that waited released"),
    "prediction.opened": _("Opened %(first)s to %(last)s"),
    "prediction.replaced": _("Expected items replaced: %(old)s removed, %(new)s opened"),
}
