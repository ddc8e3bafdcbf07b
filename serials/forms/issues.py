from typing import Any

from django import forms
from django.utils.text import capfirst
from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _

from library.forms import RecordForm
from serials.models import Issue
from serials.prediction import CAPTION_CODES, Caption, PatternError
from serials.prediction.questions import Field
from serials.services.issues import captions_of

_UNITS = {
    "year": _("Year"),
    "month": _("Month"),
    "season": _("Season"),
    "week": _("Week"),
    "day": _("Day"),
}
_WORDS = {"v.": _("Volume"), "no.": _("Number"), "pt.": _("Part")}


class IssueForm(RecordForm):
    """This form edits an issue's date, its description and each level of its numbering."""

    prefix = "issue"

    class Meta:
        model = Issue
        fields = ["date", "unit", "description"]
        help_texts = {"description": _("Blank makes it from the numbers.")}

    def __init__(self, *args: Any, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        issue = self.instance
        self.watch(issue.pk and (issue.values, issue.date, issue.unit, issue.description))
        self.fields["description"].required = False
        labels = {code: gettext("Level %(code)s") % {"code": code} for code in issue.values}
        labels |= {each.code: _label(each) for each in _captions(captions_of(issue))}
        self.levels = [code for code in CAPTION_CODES if code in labels]
        for code in self.levels:
            self.fields[code] = forms.CharField(label=labels[code], max_length=40, required=False)
            self.initial[code] = issue.values.get(code, "")
        self.rows = [" ".join(self.levels), "date unit", "description"]

    def clean(self) -> dict[str, Any]:
        cleaned = super().clean()
        values = {code: cleaned[code] for code in self.levels if cleaned.get(code)}
        others = {
            code: value for code, value in self.instance.values.items() if code not in self.levels
        }
        # The year is prefilled, so it alone identifies an issue only if there is no other level.
        telling = values.keys() - {"i"} if len(self.levels) > 1 else values
        if not (telling or cleaned.get("description")):
            self.add_error("description", gettext("Give the issue a number or a description."))
        elif (
            {*self.levels, "unit"} & set(self.changed_data)
            and "description" not in self.changed_data
            and values
        ):
            cleaned["description"] = ""
        self.instance.values = values | others
        return cleaned


def _captions(text: str) -> tuple[Caption, ...]:
    try:
        return Field(text).captions
    except PatternError:
        return ()


def _label(caption: Caption) -> Any:
    word = caption.text.strip("^()= *")
    return _UNITS.get(caption.unit) or _WORDS.get(word.lower()) or capfirst(word) or _WORDS["no."]
