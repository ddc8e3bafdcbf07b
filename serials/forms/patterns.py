"""This module holds the pattern editor's form, which keeps questions and MARC text in step."""

from typing import Any

from django import forms
from django.db.models import QuerySet
from django.utils import timezone
from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _

from library.forms import offer
from serials.forms.pattern_questions import QUESTIONS, PatternQuestions
from serials.models import StartingPoint, Subscription, Unit
from serials.pattern_templates import all_templates
from serials.prediction import PatternError, read_subfields
from serials.prediction.questions import (
    Answers,
    Field,
    adopt_template,
    apply_answers,
    read_answers,
    roles,
)
from serials.services.forecasts import PatternForecast


class PatternForm(PatternQuestions):
    template = forms.ChoiceField(label=_("Start from a template"), required=False)
    unit = forms.ChoiceField(label=_("Predicts"), choices=Unit, required=False)
    subscription = forms.ModelChoiceField(
        Subscription.objects.none(),
        label=_("For"),
        empty_label=_("All subscriptions"),
        required=False,
    )
    text = forms.CharField(label=_("Pattern (853)"), widget=forms.Textarea, required=False)
    start = forms.CharField(label=_("Next issue (863)"), required=False)
    # This holds the text that the questions last showed, to tell edited answers from stale ones.
    shown_text = forms.CharField(widget=forms.HiddenInput, required=False)
    shown_start = forms.CharField(widget=forms.HiddenInput, required=False)
    shown_template = forms.CharField(widget=forms.HiddenInput, required=False)

    rows = [
        "template unit",
        (
            _("Rhythm"),
            [
                "frequency dated_by",
                "weekdays",
                "weeks",
                "month_days skipped_days",
                "holiday_country holiday_region",
                "skipped_months",
                "skipped_seasons",
                "combined_months",
                "combined_seasons",
            ],
        ),
        (
            _("Numbering"),
            [
                "numbering per_volume",
                "volume_caption number_caption running_caption",
                "volume_months",
                "continuous double_numbers",
            ],
        ),
        (
            _("The next issue"),
            [
                "next_volume next_number next_running next_day next_month next_season next_year",
                "next_date subscription",
            ],
        ),
        (_("The same in MARC"), ["text", "start"]),
    ]
    forecast: PatternForecast

    def __init__(
        self, *args: Any, point: StartingPoint, subscriptions: QuerySet[Subscription], **kwargs: Any
    ) -> None:
        super().__init__(*args, **kwargs)
        self.point = point
        self.synced: Answers = {}
        self.watch(point.pattern.text, point.text)
        self.templates = all_templates()
        names = [(key, name) for key, (name, _text) in self.templates.items()]
        self.fields["template"].choices = [("", "–"), *names]  # type: ignore[attr-defined]
        self.fields["unit"].disabled = bool(point.pattern.pk)
        offer(self, "subscription", subscriptions)

        text = self.initial.get("text", point.pattern.text)
        start = self.initial.get("start", point.text)
        self.initial.update(
            _shown(text, start), unit=point.pattern.unit, subscription=point.subscription_id
        )

    def get_initial_for_field(self, field: forms.Field, field_name: str) -> Any:
        value = super().get_initial_for_field(field, field_name)
        return self._as_offered(field_name, value) if field_name in QUESTIONS else value

    def clean(self) -> dict[str, Any]:
        cleaned = super().clean()
        for name in ("text", "start"):
            try:
                read_subfields(cleaned.get(name, ""))
            except PatternError as error:
                self.add_error(name, error.message)
        if "text" in cleaned and "start" in cleaned:
            try:
                self._predict(*self._follow_answers(cleaned))
            except PatternError as error:
                self._report(error)
        return cleaned

    def _follow_answers(self, cleaned: dict[str, Any]) -> tuple[str, str]:
        text, start, today = cleaned["text"], cleaned["start"], timezone.localdate()
        template = cleaned.get("template", "")
        if template and template != cleaned.get("shown_template"):
            text, start = adopt_template(self.templates[template][1], text, start, today)
        shown = _shown(cleaned.get("shown_text", ""), cleaned.get("shown_start", ""))
        changed = {
            name: cleaned[name]
            for name in QUESTIONS
            if name in cleaned and cleaned[name] != self._as_offered(name, shown.get(name))
        }
        text, start = apply_answers(
            text, start, changed if "shown_text" in self.data else {}, today
        )
        self.synced = _shown(text, start) | {"shown_template": template}
        return text, start

    def _as_offered(self, name: str, value: Any) -> Any:
        """Return the value as its field shows it: blank if a select has no option for it."""
        field = self.fields[name]
        is_select = type(field) is forms.ChoiceField
        return "" if is_select and not field.valid_value(value) else value  # type: ignore[attr-defined]

    def _predict(self, text: str, start: str) -> None:
        point, values = self.point, Field(start)
        subscription = self._subscription(values.get("9"))
        if values.get("9"):
            values.remove("9")
        if not point.pattern.pk:
            point.pattern.unit = self.cleaned_data.get("unit") or Unit.MAIN
        point.pattern.text, point.text, point.subscription = text, str(values), subscription
        self.forecast = PatternForecast(point)
        self.forecast.cycle()

    def _subscription(self, copy_number: str) -> Subscription | None:
        if not copy_number:
            return self.cleaned_data.get("subscription")
        for each in self.fields["subscription"].queryset:  # type: ignore[attr-defined]
            if str(each.copy_number) == copy_number.lstrip("0"):
                return each  # type: ignore[no-any-return]
        message = gettext("This title has no subscription with the copy number %(number)s.")
        raise PatternError("$9", message % {"number": copy_number}, in_start=True)

    def _report(self, error: PatternError) -> None:
        """Show a pattern's error at the MARC text, and at the question that mends it."""
        self.add_error("start" if error.in_start else "text", str(error))
        if not error.in_start:
            question = {
                "$w": ("frequency", gettext("Say how often it comes out.")),
                "$u": ("per_volume", gettext("Say how many numbers make a volume.")),
                "$n": (self._holiday_question(), error.message),
                "$y": ("frequency", gettext("Check the days and months chosen below.")),
            }.get(error.subfield)
        else:
            codes = {
                f"${code}": f"next_{role}"
                for role, code in roles(Field(self.point.pattern.text)).items()
            }
            name = (codes | {"$3": "next_date"}).get(error.subfield)
            question = (name, error.message) if name in QUESTIONS else None
        if question and question[0] not in self.errors:
            self.add_error(*question)

    def _holiday_question(self) -> str:
        return "holiday_region" if self.synced.get("holiday_region") else "holiday_country"

    def values_to_fill(self) -> dict[str, Any]:
        """Return the values that the browser must change, sparing fields that mean the same."""
        stale = {name: value for name, value in self.synced.items() if self._differs(name, value)}
        if stale.get("next_date"):
            stale["next_date"] = self.fields["next_date"].widget.format_value(stale["next_date"])
        return {name: self.fields[name].prepare_value(value) for name, value in stale.items()}

    def _differs(self, name: str, value: Any) -> bool:
        try:
            return bool(self.fields[name].clean(self[name].data) != value)
        except forms.ValidationError:
            return False


def _shown(text: str, start: str) -> Answers:
    texts = {"text": text, "start": start, "shown_text": text, "shown_start": start}
    try:
        return read_answers(text, start) | texts
    except PatternError:
        return read_answers("", "") | texts
