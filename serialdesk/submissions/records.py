"""Names the record that a form saved, and the page on which it is edited."""

from collections.abc import Iterable
from typing import Any

from django.contrib import admin
from django.db import models
from django.urls import reverse
from django.utils.text import capfirst

from library.models import Patron
from serials.models import (
    HoldingsRecord,
    LogEntry,
    Pattern,
    Period,
    RoutingList,
    RoutingMember,
    Schedule,
    Title,
    Vendor,
)


def describe(rows: Iterable[models.Model], *, in_admin: bool) -> dict[str, Any] | None:
    """Describe the first of these rows that has a page and was not rolled back."""
    for row in rows:
        url = row.pk and (_admin_page(row) if in_admin else _edit_page(row))
        if url and type(row)._default_manager.filter(pk=row.pk).exists():
            kind = capfirst(row._meta.verbose_name)
            return {"name": f"{kind}: {row}", "url": url, "model": row._meta.label}
    return None


def _admin_page(row: models.Model) -> str:
    name = f"admin:{row._meta.app_label}_{row._meta.model_name}_change"
    return reverse(name, args=[row.pk]) if admin.site.is_registered(type(row)) else ""


def _edit_page(row: models.Model) -> str:
    match row:
        case Title():
            return reverse("edit_title", args=[row.pk])
        case Period():
            return reverse("edit_period", args=[row.subscription.title_id, row.pk])
        case Pattern():
            return reverse("edit_pattern", args=[row.title_id, row.pk])
        case Schedule():
            return reverse("edit_schedule", args=[row.title_id])
        case HoldingsRecord():
            return reverse("edit_holdings", args=[row.title_id, row.pk])
        case RoutingList():
            return reverse("edit_routing_list", args=[row.subscription.title_id, row.pk])
        case RoutingMember():
            return reverse("edit_member", args=[row.title_id, row.routing_list_id, row.pk])
        case LogEntry() if row.kind in LogEntry.NOTES:
            return reverse("edit_note", args=[row.title_id, row.pk])
        case Vendor():
            return reverse("edit_vendor", args=[row.pk])
        case Patron():
            return reverse("edit_patron", args=[row.pk])
    return row.get_absolute_url() if hasattr(row, "get_absolute_url") else ""
