from typing import Any

from django import forms
from django.utils.translation import gettext as _
from django.utils.translation import gettext_lazy

from library.forms import RecordForm
from serials.identifiers import issn_shaped, valid_issn
from serials.languages import language_choices
from serials.models import Title


class TitleForm(RecordForm):
    issn = forms.CharField(label=gettext_lazy("ISSN"), required=False, max_length=30)
    language = forms.ChoiceField(label=gettext_lazy("Language"), required=False)
    rows = [
        "title",
        "issn language",
        "publisher",
        "frequency call_number",
        "add_on",
        "other_titles",
    ]

    class Meta:
        model = Title
        fields = [
            "title",
            "issn",
            "language",
            "publisher",
            "frequency",
            "call_number",
            "add_on",
            "other_titles",
        ]

    def __init__(self, *args: Any, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        self.fields["language"].choices = language_choices(self.instance.language)  # type: ignore[attr-defined]

    def clean_title(self) -> str:
        title: str = self.cleaned_data["title"]
        article = self.instance.title[: self.instance.nonfiling_characters]
        if not title.startswith(article):
            self.instance.nonfiling_characters = 0
        return title

    def clean_issn(self) -> str:
        typed = self.cleaned_data["issn"]
        if typed and not issn_shaped(typed):
            raise forms.ValidationError(_("An ISSN has eight characters, such as 1234-5679."))
        if typed and not valid_issn(typed):
            raise forms.ValidationError(
                _("%(issn)s is not a valid ISSN. Look for a typing slip.")
                % {"issn": issn_shaped(typed)}
            )
        return valid_issn(typed) or ""
