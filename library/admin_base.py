from typing import Any

from django.contrib import admin
from django.contrib.admin.utils import flatten_fieldsets
from django.http import HttpRequest

from library.forms import WatchedModelForm


class WatchedAdmin(admin.ModelAdmin):
    """Warns instead of overwriting what someone else has changed meanwhile."""

    form = WatchedModelForm

    def get_fieldsets(self, request: HttpRequest, obj: Any = None) -> Any:
        listed = super().get_fieldsets(request, obj)
        if "seen" in flatten_fieldsets(listed):
            return listed
        return [*listed, (None, {"fields": ["seen"], "classes": ["hidden"]})]
