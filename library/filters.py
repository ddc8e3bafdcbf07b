from typing import Any

import django_filters
from django.db.models import QuerySet

from library.access import Staff
from library.forms import StaffForm, offer


class StaffFilter(django_filters.FilterSet):  # type: ignore[misc]
    """A staff filter chooses the rows of a list, and the same for its printout and its export."""

    def __init__(self, data: Any, queryset: QuerySet, staff: Staff) -> None:
        super().__init__(data, queryset)
        if "sublibrary" in self.form.fields:
            offer(self.form, "sublibrary", staff.sublibraries)

    def get_form_class(self) -> type[StaffForm]:
        fields = {name: each.field for name, each in self.filters.items()}
        return type("FilterForm", (StaffForm,), fields)

    @property
    def matching(self) -> Any:
        """Return the rows that pass the filter, or none at all if one of its values is invalid."""
        return self.qs if self.is_valid() else self.queryset.none()
