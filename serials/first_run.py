"""This module installs the claim letters of a new installation, in each language."""

from typing import Any

from django.apps import apps as installed_apps
from django.apps.registry import Apps
from django.conf import settings
from django.utils import translation
from django.utils.translation import gettext as _


def install_letter_formats(apps: Apps = installed_apps, **kwargs: Any) -> None:
    try:
        formats = apps.get_model("serials", "LetterFormat").objects
    except LookupError:
        return
    for language, _name in settings.LANGUAGES:
        if not formats.filter(language=language).exists():
            with translation.override(language):
                for stage, (name, opening, request) in enumerate(_wordings(), 1):
                    parts = [
                        _("Dear {vendor},"),
                        opening,
                        "{items}",
                        "{text}",
                        request,
                        _("Yours faithfully,\n{library}"),
                    ]
                    formats.create(
                        name=name,
                        language=language,
                        stage=stage,
                        subject=f"{name}: {{library}}",
                        body="\n\n".join(parts),
                    )


def _wordings() -> list[tuple[str, str, str]]:
    return [
        (
            _("Claim for missing issues"),
            _("We have not received the following issues."),
            _("Please send them, or tell us when they will be published."),
        ),
        (
            _("Second claim for missing issues"),
            _("The following issues are still missing, although we have written before."),
            _("Please send them now, or tell us when we can expect them."),
        ),
        (
            _("Final claim for missing issues"),
            _("The following issues are still missing despite our reminders."),
            _("Please send them at once. If you cannot, please credit them to our account."),
        ),
    ]
