"""Gives every staff form its layout, date fields, type-ahead and check for stale edits."""

import hashlib
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager, suppress
from copy import copy
from datetime import date
from typing import Any, ClassVar, cast

from crispy_forms.helper import FormHelper
from crispy_forms.layout import Div, Fieldset, Layout
from django import forms
from django.core.exceptions import NON_FIELD_ERRORS
from django.core.validators import MaxLengthValidator
from django.db import models, transaction
from django.urls import reverse
from django.utils.formats import date_format
from django.utils.translation import get_language, gettext_lazy
from django.utils.translation import gettext as _

from library.errors import Refusal

EARLIEST_DATE, LATEST_DATE = date(1500, 1, 1), date(2199, 12, 31)
LONGEST_TEXT = 4000
# Serials adds its reader of written dates, which this package may not import.
DATE_READERS: list[Callable[[str], date]] = []


def date_widget(attrs: dict[str, Any]) -> forms.DateInput:
    # A browser's picker follows the browser's language, not the page's, so German dates are typed.
    if get_language() == "de":
        return forms.DateInput(attrs | {"placeholder": "TT.MM.JJJJ", "autocomplete": "off"})
    return forms.DateInput(attrs | {"type": "date", "max": LATEST_DATE.isoformat()}, "%Y-%m-%d")


class TypeAhead(forms.Widget):
    """This select holds only its chosen row, and asks the server for others as staff type."""

    template_name = forms.Select.template_name
    choices: forms.models.ModelChoiceIterator

    def __init__(self, url_name: str) -> None:
        super().__init__()
        self.url_name = url_name

    def get_context(self, name: str, value: Any, attrs: dict[str, Any] | None) -> dict[str, Any]:
        rows = self.choices.queryset
        chosen = rows.filter(pk=value) if str(value).isdecimal() else []
        select = forms.Select(self.attrs, [("", ""), *((row.pk, str(row)) for row in chosen)])
        behaviour = {
            "data-type-ahead": reverse(self.url_name),
            "data-placeholder": _("Type to search"),
            "data-no-results": _("Nothing found"),
        }
        return select.get_context(name, value, {**(attrs or {}), **behaviour})


def _or_as_written(to_python: Callable[[Any], Any]) -> Callable[[Any], Any]:
    """Let a date field take, besides its language's formats, whatever `DATE_READERS` can read."""

    def read(value: Any) -> Any:
        try:
            return to_python(value)
        except forms.ValidationError:
            for reader in DATE_READERS:
                with suppress(ValueError):
                    return reader(str(value))
            raise

    return read


def _check_year(day: date) -> None:
    if not EARLIEST_DATE <= day <= LATEST_DATE:
        raise forms.ValidationError(
            _("%(year)s cannot be the year. Look for a typing slip.") % {"year": day.year}
        )


def field_names(rows: Sequence[Any]) -> list[str]:
    return [
        name
        for row in rows
        for name in (row.split() if isinstance(row, str) else field_names(row[1]))
    ]


def offer(form: forms.BaseForm, name: str, rows: models.QuerySet) -> None:
    cast(forms.ModelChoiceField, form.fields[name]).queryset = rows


class StaffForm(forms.Form):
    """A staff form is laid out by `rows`: a row names fields, and (heading, rows) is a section."""

    rows: Sequence[Any] = ()

    def __init__(self, *args: Any, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        for field in self.fields.values():
            self.prepared(field)

    @staticmethod
    def prepared(field: forms.Field) -> forms.Field:
        if isinstance(field, forms.DateField):
            field.widget = date_widget(field.widget.attrs)
            field.to_python = _or_as_written(field.to_python)  # type: ignore[method-assign,assignment]
            field.validators.append(_check_year)
        elif isinstance(field.widget, forms.Textarea):
            if field.widget.attrs["rows"] == "10":
                field.widget.attrs["rows"] = 2
            if not getattr(field, "max_length", None):
                field.validators.append(MaxLengthValidator(LONGEST_TEXT))
        return field

    @property
    def helper(self) -> FormHelper:
        helper = FormHelper()
        helper.form_tag = helper.include_media = False
        helper.disable_csrf = helper.render_hidden_fields = True
        visible = [field.name for field in self.visible_fields()]
        helper.layout = Layout(*map(self._lay_out, self.rows or visible))
        return helper

    def _lay_out(self, row: Any) -> Div | Fieldset:
        if isinstance(row, str):
            names = [name for name in row.split() if name in self.fields]
            return Div(*names, css_class="field-row")
        heading, rows = row
        return Fieldset(str(heading), *map(self._lay_out, rows))

    @contextmanager
    def saving(self) -> Iterator[None]:
        """Run the block in one transaction, and turn a refusal into an error on the form."""
        try:
            with transaction.atomic():
                yield
        except Refusal as refusal:
            self.add_error(refusal.field if refusal.field in self.fields else None, str(refusal))


class ChosenFieldsForm(StaffForm):
    """Changes the fields that staff tick, and no others, on many rows at once."""

    change = forms.MultipleChoiceField(
        label=gettext_lazy("Change these fields, and no others"),
        widget=forms.CheckboxSelectMultiple,
    )

    def offer_fields(self, model: type[models.Model], names: Sequence[str], **widgets: Any) -> None:
        fields = forms.fields_for_model(model, list(names), widgets=widgets)
        chosen = self["change"].data or []
        for name, field in fields.items():
            field.required = field.required and name in chosen
            field.validators += model._meta.get_field(name).validators  # type: ignore[union-attr]
            field.widget.attrs["data-shown-if-ticked"] = name
            self.fields[name] = self.prepared(field)
        self.fields["change"].choices = [(name, field.label) for name, field in fields.items()]  # type: ignore[attr-defined]
        self.fields["change"].error_messages["required"] = _("Tick the fields to change.")

    def values(self) -> dict[str, Any]:
        return {name: self.cleaned_data[name] for name in self.cleaned_data["change"]}


class StaleCheck(forms.Form):
    """Warns once, instead of overwriting, when the record changed after the form was opened."""

    seen = forms.CharField(widget=forms.HiddenInput, required=False)

    def watch(self, *values: object) -> None:
        self._fingerprint = hashlib.sha256(repr(values).encode()).hexdigest()[:16]
        self.initial["seen"] = self._fingerprint

    def clean(self) -> dict[str, Any]:
        if self.cleaned_data.get("seen") not in (None, "", self._fingerprint):
            self.data = copy(self.data)
            self.data[self.add_prefix("seen")] = self._fingerprint  # type: ignore[index]
            self.add_error(
                None,
                _(
                    "Someone else has changed this since you opened it, so nothing was saved. "
                    "Open the page again in a new tab to see their version, or save once more "
                    "to replace it with yours."
                ),
            )
        return super().clean() or self.cleaned_data


class WatchedModelForm(StaleCheck, forms.ModelForm):
    # Rows that are edited on the same page.
    inline_rows: ClassVar[Sequence[models.Model]] = ()

    def __init__(self, *args: Any, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        stored = forms.model_to_dict(self.instance, list(self.fields)) if self.instance.pk else {}
        self.watch(stored, *map(forms.model_to_dict, self.inline_rows))


class RecordForm(StaffForm, WatchedModelForm):
    # The field at which each of the model's constraints is reported.
    constraint_fields: ClassVar[dict[str, str]] = {}

    def full_clean(self) -> None:
        super().full_clean()
        for constraint in self.instance._meta.constraints:
            message = constraint.get_violation_error_message()
            if constraint.name in self.constraint_fields and message in self.non_field_errors():
                others = [error for error in self.errors.pop(NON_FIELD_ERRORS) if error != message]
                self.add_error(self.constraint_fields[constraint.name], message)
                for other in others:
                    self.add_error(None, str(other))

    def changes(self) -> str:
        """Describe the edited fields in words, for the log."""
        return "; ".join(
            f"{self.fields[name].label}: {self._shown(name, self.initial.get(name))} → "
            f"{self._shown(name, self.cleaned_data[name])}"
            for name in self.changed_data
            if name != "seen"
        )

    def as_read(self) -> list[tuple[object, str]]:
        """Return each field's label and stored value in words, for a printout."""
        filled = [each for each in self.visible_fields() if each.initial not in (None, "")]
        return [(each.label, self._shown(each.name, each.initial)) for each in filled]

    def _shown(self, name: str, value: Any) -> str:
        field = self.fields[name]
        if isinstance(field, forms.ModelChoiceField):
            if value and not isinstance(value, models.Model) and field.queryset is not None:
                value = field.queryset.filter(pk=value).first()
        elif isinstance(field, forms.ChoiceField) and value:
            value = dict(field.choices).get(value, value)  # type: ignore[arg-type]
        elif isinstance(field, forms.BooleanField):
            value = _("Yes") if value else _("No")
        elif isinstance(value, date):
            value = date_format(value)
        return "–" if value in (None, "") else str(value)
