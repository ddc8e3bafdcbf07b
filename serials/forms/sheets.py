"""This form lets staff correct how the spreadsheets of an import were read."""

from collections.abc import Iterator
from typing import Any

from django import forms
from django.utils.translation import gettext as _

from library.forms import StaffForm
from serials.exchange.spreadsheets.kinds import KINDS, LEAVE_OUT, Kind

Sheet = dict[str, Any]


class SheetChoicesForm(StaffForm):
    """This form asks how to read an import's `sheets`, and gives `choices()` for the next run."""

    def __init__(self, *args: Any, sheets: list[Sheet], **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        self.sheets = {f"sheet{number}": sheet for number, sheet in enumerate(sheets)}
        for prefix, sheet in self.sheets.items():
            self._add_settings(prefix, sheet)
            options = _column_options(KINDS.get(sheet["kind"]))
            for index, column in enumerate(sheet["columns"]):
                label = column["header"] or _("Column %(number)s") % {"number": index + 1}
                self._add(f"{prefix}_column{index}", label, options, column["name"])

    def _add(self, name: str, label: str, options: list[Any], initial: str) -> None:
        widget = forms.Select({"class": "form-select"})
        self.fields[name] = forms.ChoiceField(
            label=label, choices=options, initial=initial, required=False, widget=widget
        )

    def _add_settings(self, prefix: str, sheet: Sheet) -> None:
        unanswered = ("", _("Choose…"))
        kinds = [(kind.slug, _(kind.label)) for kind in KINDS.values()]
        kinds = [unanswered, *kinds, (LEAVE_OUT, _("Nothing to import"))]
        self._add(f"{prefix}_kind", _("This sheet holds"), kinds, sheet["kind"])
        if sheet["encodings"]:
            pages = [unanswered, *map(tuple, sheet["encodings"])]
            self._add(f"{prefix}_encoding", _("Code page"), pages, sheet["encoding"])
        if sheet["ambiguous_date"]:
            label = _("How is %(date)s meant?") % {"date": sheet["ambiguous_date"]}
            orders = [unanswered, ("dmy", _("Day first")), ("mdy", _("Month first"))]
            self._add(f"{prefix}_date_order", label, orders, sheet["date_order"])

    @property
    def has_open_questions(self) -> bool:
        return any(sheet["question"] for sheet in self.sheets.values())

    def sections(self) -> Iterator[dict[str, Any]]:
        for prefix, sheet in self.sheets.items():
            settings = [f"{prefix}_{name}" for name in ("kind", "encoding", "date_order")]
            yield {
                "name": sheet["name"],
                "question": sheet["question"],
                "settings": [self[name] for name in settings if name in self.fields],
                "columns": [
                    (self[f"{prefix}_column{index}"], column["samples"])
                    for index, column in enumerate(sheet["columns"])
                    if column["header"] or column["samples"]
                ],
            }

    def clean(self) -> dict[str, Any]:
        for prefix, sheet in self.sheets.items():
            kind, taken = KINDS.get(self.cleaned_data.get(f"{prefix}_kind", "")), set()
            for index, name in self._columns(prefix, sheet).items():
                field = f"{prefix}_column{index}"
                if kind and name and name not in kind.by_name:
                    self.add_error(field, _("This kind of sheet has no such column."))
                elif kind and name and name in taken:
                    self.add_error(field, _("Another column is read as this already."))
                taken.add(name)
        return self.cleaned_data

    def choices(self) -> dict[str, Any]:
        return {
            sheet["key"]: {
                "columns": self._columns(prefix, sheet),
                **{
                    name: self.cleaned_data.get(f"{prefix}_{name}", "")
                    for name in ("kind", "encoding", "date_order")
                },
            }
            for prefix, sheet in self.sheets.items()
        }

    def _columns(self, prefix: str, sheet: Sheet) -> dict[str, str]:
        """Returns the chosen columns, or only those changed if the kind or code page changed."""
        is_read_alike = all(
            self.cleaned_data.get(f"{prefix}_{name}", "") == sheet[name]
            for name in ("kind", "encoding")
        )
        chosen = {}
        for index, column in enumerate(sheet["columns"]):
            name = self.cleaned_data.get(f"{prefix}_column{index}", "")
            if is_read_alike or name != column["name"]:
                chosen[str(index)] = name
        return chosen


def _column_options(kind: Kind | None) -> list[Any]:
    def options(kind: Kind) -> list[tuple[str, str]]:
        return sorted(((each.name, each.label) for each in kind.columns), key=lambda pair: pair[1])

    groups: list[Any] = [(_(each.label), options(each)) for each in KINDS.values()]
    return [("", _("Not imported")), *(options(kind) if kind else groups)]
