from typing import Any

from django import forms
from django.utils.translation import gettext_lazy as _

from library.forms import StaleCheck
from serials.models import StartingPoint
from serials.prediction import PatternError
from serials.services.runs import PatternRun


class PatternForm(StaleCheck):
    text = forms.CharField(label=_("Pattern (853)"), widget=forms.Textarea, max_length=2000)
    start = forms.CharField(label=_("Next issue (863)"), max_length=500)
    run: PatternRun

    def __init__(self, *args: Any, start: StartingPoint, **kwargs: Any) -> None:
        super().__init__(*args, initial={"text": start.pattern.text, "start": start.text}, **kwargs)
        self.starting_point = start
        self.watch(start.pattern.text, start.text)

    def clean(self) -> dict[str, Any]:
        cleaned = super().clean()
        if not self.errors:
            self.starting_point.pattern.text, self.starting_point.text = (
                cleaned["text"],
                cleaned["start"],
            )
            try:
                self.run = PatternRun(self.starting_point)
                self.run.cycle()
            except PatternError as error:
                self.add_error("start" if error.in_start else "text", str(error))
        return cleaned
