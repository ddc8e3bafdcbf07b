from typing import Any

from django.contrib import admin
from django.contrib.admin.utils import flatten_fieldsets
from django.db import models
from django.http import HttpRequest

from library.forms import WatchedModelForm


class WatchedAdmin(admin.ModelAdmin):
    """Warns instead of overwriting what someone else has changed meanwhile."""

    form = WatchedModelForm
    formfield_overrides = {models.URLField: {"assume_scheme": "https"}}

    def get_form(
        self, request: HttpRequest, obj: Any = None, change: bool = False, **kwargs: Any
    ) -> Any:
        form: Any = super().get_form(request, obj, change=change, **kwargs)
        if obj:
            form.inline_rows = [
                row
                for formset, _inline in self.get_formsets_with_inlines(request, obj)
                for row in formset(instance=obj).get_queryset()
            ]
        return form

    def get_fieldsets(self, request: HttpRequest, obj: Any = None) -> Any:
        listed = super().get_fieldsets(request, obj)
        if obj is None or "seen" in flatten_fieldsets(listed):
            return listed
        return [*listed, (None, {"fields": ["seen"], "classes": ["hidden"]})]
