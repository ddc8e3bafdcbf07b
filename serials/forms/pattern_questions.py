"""This module defines the plain questions that the pattern editor asks."""

import re
from collections.abc import Iterable
from typing import Any

from django import forms
from django.utils.dates import MONTHS, MONTHS_3, WEEKDAYS_ABBR
from django.utils.text import capfirst, format_lazy
from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _

from library.forms import StaffForm, StaleCheck
from library.plain_text import words
from serials.prediction import holiday_countries, read_day
from serials.prediction.questions import ASKED_FOR, FREQUENCY_ANSWERS, WEEKDAYS

_MONTHS = [(f"{number:02}", capfirst(name)) for number, name in MONTHS_3.items()]
_SEASONS = [("21", _("Spring")), ("22", _("Summer")), ("23", _("Autumn")), ("24", _("Winter"))]
_WEEKS = [
    ("01", _("First")),
    ("02", _("Second")),
    ("03", _("Third")),
    ("04", _("Fourth")),
    ("05", _("Fifth")),
    ("99", _("Last")),
]
_A_LEAP_YEAR = 2000


def _with_the_next(names: list[tuple[str, Any]]) -> list[tuple[str, Any]]:
    pairs = zip(names, [*names[1:], names[0]], strict=True)
    return [(code, format_lazy("{}/{}", name, following[1])) for (code, name), following in pairs]


def _shown_when(**conditions: Iterable[str]) -> dict[str, str]:
    rules = (f"{name}={','.join(values)}" for name, values in conditions.items())
    return {"data-shown-when": " ".join(rules)}


def _ticks(label: Any, choices: Any, **conditions: Iterable[str]) -> forms.Field:
    widget = forms.CheckboxSelectMultiple(_shown_when(**conditions))
    return forms.MultipleChoiceField(label=label, choices=choices, required=False, widget=widget)


def _choice(label: Any, choices: Any, **conditions: Iterable[str]) -> forms.Field:
    widget = forms.Select(_shown_when(**conditions))
    return forms.ChoiceField(label=label, choices=choices, required=False, widget=widget)


def _flag(label: Any, **conditions: Iterable[str]) -> forms.Field:
    widget = forms.CheckboxInput(_shown_when(**conditions))
    return forms.BooleanField(label=label, required=False, widget=widget)


class Words(forms.CharField):
    def __init__(self, label: Any, hint: Any = "", **conditions: Iterable[str]) -> None:
        widget = forms.TextInput(_shown_when(**conditions))
        super().__init__(label=label, help_text=hint, required=False, widget=widget)

    def validate(self, value: str) -> None:
        if re.search("[$|‡ǂ]", value):
            raise forms.ValidationError(gettext("The signs $, | and ‡ belong in the MARC text."))


class MonthDays(Words):
    def prepare_value(self, value: Any) -> Any:
        return ", ".join(map(self.show, value)) if isinstance(value, list) else value

    def clean(self, value: Any) -> list[str]:
        parts = re.split("[,;]", super().clean(value))
        return sorted({self.read(part.strip()) for part in parts if part.strip()})

    def show(self, code: str) -> str:
        return str(int(code))

    def read(self, text: str) -> str:
        if not re.fullmatch(r"(0?[1-9]|[12][0-9]|3[01])\.?", text):
            message = gettext("“%(text)s” is not a day of the month. Write them as 1, 15.")
            raise forms.ValidationError(message % {"text": text})
        return text.rstrip(".").zfill(2)


class YearDays(MonthDays):
    def show(self, code: str) -> str:
        return f"{int(code[2:])} {MONTHS.get(int(code[:2]), code[:2])}"

    def read(self, text: str) -> str:
        mark = "/" if "/" in text else "."
        try:
            return f"{read_day(f'{text.rstrip(mark)}{mark} {_A_LEAP_YEAR}'):%m%d}"
        except ValueError as error:
            message = gettext("“%(text)s” is not a day of the year. Write it as 25 December.")
            raise forms.ValidationError(message % {"text": text}) from error


def _countries() -> list[tuple[str, str]]:
    return [("", "–"), *sorted(holiday_countries().items(), key=lambda each: words(each[1]))]


_FREQUENCIES = [
    (code, _(each.name))
    for code, each in sorted(FREQUENCY_ANSWERS.items(), key=lambda pair: -pair[1].issues_a_year)
    if code != "k"
]
_DATED_BY_DAY = [code for code, each in FREQUENCY_ANSWERS.items() if each.dated_by == "day"]
_IN_VOLUMES = ["volume", "year_volume"]
_NUMBERED = [*_IN_VOLUMES, "number"]


class PatternQuestions(StaffForm, StaleCheck):
    frequency = _choice(_("How often does it come out?"), [("", "–"), *_FREQUENCIES])
    dated_by = _choice(
        _("What date is on the cover?"),
        [
            ("month", _("Month and year")),
            ("season", _("Season and year")),
            ("day", _("Day, month and year")),
            ("year", _("Year")),
            ("", _("No date")),
        ],
    )
    weekdays = _ticks(
        _("On these weekdays"),
        list(zip(WEEKDAYS, WEEKDAYS_ABBR.values(), strict=True)),
        frequency=ASKED_FOR["weekdays"],
        dated_by=["day", ""],
    )
    weeks = _ticks(
        _("In these weeks of the month"),
        _WEEKS,
        frequency=ASKED_FOR["weeks"],
        dated_by=["day", ""],
    )
    month_days = MonthDays(
        _("On these days of the month"),
        _("Such as 1, 15."),
        frequency=ASKED_FOR["month_days"],
        dated_by=["day", ""],
    )
    skipped_days = YearDays(
        _("No issue on these days"), _("Such as 1 January, 25 December."), frequency=_DATED_BY_DAY
    )
    holiday_country = _choice(
        _("No issue on the public holidays of"), _countries, frequency=ASKED_FOR["holiday_country"]
    )
    holiday_region = Words(
        _("State or region"),
        _("Such as BY or Ontario. Blank for national holidays only."),
        holiday_country=["*"],
    )
    skipped_months = _ticks(_("No issue in"), _MONTHS, frequency=[*_DATED_BY_DAY, "m", "b"])
    skipped_seasons = _ticks(_("No issue in"), _SEASONS, dated_by=["season"])
    combined_months = _ticks(
        _("Combined into one issue"),
        _with_the_next(_MONTHS),
        frequency=ASKED_FOR["combined_months"],
    )
    combined_seasons = _ticks(
        _("Combined into one issue"),
        _with_the_next(_SEASONS),
        frequency=ASKED_FOR["combined_seasons"],
        dated_by=["season"],
    )
    numbering = _choice(
        _("How is it numbered?"),
        [
            ("volume", _("Volume and number")),
            ("year_volume", _("Year and number")),
            ("number", _("One running number")),
            ("", _("No numbers")),
        ],
    )
    volume_caption = Words(_("Word for the volume"), numbering=["volume"])
    number_caption = Words(_("Word for the number"), numbering=_NUMBERED)
    running_caption = Words(
        _("Word for a second number"), _("If it has one, as in “whole no.”"), numbering=_IN_VOLUMES
    )
    per_volume = forms.IntegerField(
        label=_("Numbers in a volume"),
        required=False,
        min_value=1,
        max_value=9999,
        widget=forms.NumberInput(_shown_when(numbering=_IN_VOLUMES)),
    )
    volume_months = _ticks(_("A new volume starts in"), _MONTHS, numbering=_IN_VOLUMES)
    continuous = _flag(_("Numbers run on across volumes"), numbering=_IN_VOLUMES)
    double_numbers = _flag(
        _("A combined issue takes both numbers, as in 7/8"), numbering=_IN_VOLUMES, frequency="mq"
    )
    next_volume = Words(_("Volume"), numbering=["volume"])
    next_number = Words(_("Number"), numbering=_NUMBERED)
    next_running = Words(_("Second number"), running_caption=["*"])
    next_day = Words(_("Day"), dated_by=["day"])
    next_month = _choice(
        _("Month"),
        [("", "–"), *((f"{n:02}", name) for n, name in MONTHS.items())],
        dated_by=["month", "day"],
    )
    next_season = _choice(_("Season"), [("", "–"), *_SEASONS], dated_by=["season"])
    next_year = Words(_("Year"), dated_by=["year", "month", "season", "day"])
    next_date = forms.DateField(
        label=_("Comes out on"), required=False, help_text=_("Blank for the date on the cover.")
    )


QUESTIONS = [name for name in PatternQuestions.base_fields if name != "seen"]
