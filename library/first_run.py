"""Creates the default codes, so that a new installation works before anyone configures it."""

from typing import Any

from django.apps import apps as installed_apps
from django.apps.registry import Apps
from django.db import transaction
from django.utils.translation import gettext as _


def install_defaults(apps: Apps = installed_apps, **kwargs: Any) -> None:
    try:
        settings = apps.get_model("library", "LibrarySettings")
    except LookupError:
        return
    codes = {
        "Sublibrary": {"MAIN": _("Main library")},
        "Collection": {"PER": _("Periodicals")},
        "ItemStatus": {"01": _("Regular loan"), "02": _("Short loan")},
        "BorrowerStatus": {"01": _("Staff")},
        "DeliveryType": {
            "S": _("Surface mail"),
            "A": _("Airmail"),
            "AF": _("Airfreight"),
            "C": _("Courier"),
        },
    }
    with transaction.atomic():
        if settings.objects.exists():
            return
        for model, names in codes.items():
            for code, name in names.items():
                apps.get_model("library", model).objects.create(code=code, name=name)
        barcodes = apps.get_model("library", "Counter").objects.create(
            code="BAR", name=_("Item barcodes"), prefix="SD", digits=7
        )
        settings.objects.create(pk=1, name=_("Library"), barcode_counter=barcodes)
