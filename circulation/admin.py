from typing import Any

from django.contrib import admin
from django.db.models import Max
from django.http import HttpRequest
from django.utils.translation import gettext_lazy as _

from circulation.models import Calendar, Closure, DueDateRule
from circulation.models.calendars import WEEKDAYS
from circulation.models.rules import WILDCARD
from library.admin_base import WatchedAdmin

POSITION_STEP = 10


class ClosureInline(admin.StackedInline):
    model = Closure
    fields = [("first_day", "last_day"), ("reason", "every_year")]
    extra = 1


@admin.register(Calendar)
class CalendarAdmin(WatchedAdmin):
    inlines = [ClosureInline]
    list_display = ["sublibrary", "country", "region", "adjustment"]
    fieldsets = [
        (None, {"fields": ["sublibrary", "adjustment"]}),
        (
            _("Opening hours"),
            {
                "fields": [*WEEKDAYS],
                "description": _("Write them like 09:00-17:00. A blank day is closed."),
            },
        ),
        (_("Public holidays"), {"fields": ["country", "region"]}),
    ]


@admin.register(DueDateRule)
class DueDateRuleAdmin(WatchedAdmin):
    list_display = ["__str__", "position", "without_hold", "with_hold"]
    list_filter = ["sublibrary"]
    list_select_related = ["sublibrary", "item_status", "borrower_status"]
    save_as = True
    fieldsets = [
        (None, {"fields": ["sublibrary", "position", "item_status", "borrower_status"]}),
        (_("Due"), {"fields": [("days", "actual_date"), ("hour_method", "hour")]}),
        (
            _("Due if the item has a hold"),
            {
                "fields": [
                    ("requested_days", "requested_actual_date"),
                    ("requested_hour_method", "requested_hour"),
                ]
            },
        ),
    ]

    @admin.display(description=_("due"))
    def without_hold(self, rule: DueDateRule) -> str:
        return str(rule.term(requested=False))

    @admin.display(description=_("due if the item has a hold"))
    def with_hold(self, rule: DueDateRule) -> str:
        return str(rule.term(requested=True))

    def formfield_for_foreignkey(self, db_field: Any, request: HttpRequest, **kwargs: Any) -> Any:
        field = super().formfield_for_foreignkey(db_field, request, **kwargs)
        if field and db_field.null:
            field.empty_label = _("%(wildcard)s (any)") % {"wildcard": WILDCARD}
        return field

    def get_changeform_initial_data(self, request: HttpRequest) -> dict[str, Any]:
        last = DueDateRule.objects.aggregate(last=Max("position"))["last"] or 0
        return {"position": last + POSITION_STEP, **super().get_changeform_initial_data(request)}
