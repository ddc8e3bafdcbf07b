"""The values with which one user's new subscriptions start."""

from typing import Any

from django.utils import timezone

from library.access import Staff
from library.models import ItemStatus, StaffProfile


def defaults_of(staff: Staff) -> dict[str, Any]:
    profile = StaffProfile.objects.filter(user=staff.user).first()
    return {
        "sublibrary": next(iter(staff.chosen or staff.sublibraries.order_by("pk")), None),
        "item_status": ItemStatus.objects.first(),
        "starts_on": timezone.localdate().replace(month=1, day=1),
        **(profile.subscription_defaults if profile else {}),
    }


def set_defaults(staff: Staff, values: dict[str, Any]) -> None:
    StaffProfile.objects.update_or_create(
        user=staff.user,
        defaults={"subscription_defaults": values},
        create_defaults={"subscription_defaults": values, "role": staff.role},
    )
