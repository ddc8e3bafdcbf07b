"""The values with which one user's new subscriptions start."""

from typing import Any

from django.utils import timezone

from library.access import Staff
from library.models import ItemStatus, StaffProfile

# These belong to one order. Defaults that were stored with them are read without them.
_NOT_KEPT = {"starts_on", "ends_on", "order_number", "vendor_order_number"}


def _kept(values: dict[str, Any]) -> dict[str, Any]:
    return {name: value for name, value in values.items() if name not in _NOT_KEPT}


def own_defaults(staff: Staff) -> dict[str, Any]:
    profile = StaffProfile.objects.filter(user=staff.user).first()
    return _kept(profile.subscription_defaults) if profile else {}


def defaults_of(staff: Staff) -> dict[str, Any]:
    return {
        "sublibrary": next(iter(staff.chosen or staff.sublibraries.order_by("pk")), None),
        "item_status": ItemStatus.objects.first(),
        "starts_on": timezone.localdate().replace(month=1, day=1),
        **own_defaults(staff),
    }


def set_defaults(staff: Staff, values: dict[str, Any]) -> None:
    values = _kept(values)
    StaffProfile.objects.update_or_create(
        user=staff.user,
        defaults={"subscription_defaults": values},
        create_defaults={"subscription_defaults": values, "role": staff.role},
    )


def reset_defaults(staff: Staff) -> None:
    StaffProfile.objects.filter(user=staff.user).update(subscription_defaults={})
