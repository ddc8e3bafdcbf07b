from typing import Any

from django.utils import timezone

from library.forms import RecordForm, field_names
from library.models import LibrarySettings
from serials.models import Schedule
from serials.prediction import PatternError
from serials.services.forecasts import Forecast, ScheduleForecast

_ROWS = [
    "year volume number part",
    "first_date",
    "issue_every issue_unit volume_every volume_unit",
    "issues_per_volume issues_per_cycle",
    "description",
    "issue_names",
]
_RHYTHM = {"first_date", "issue_every", "issue_unit", "volume_every", "volume_unit"}


class ScheduleForm(RecordForm):
    rows = _ROWS
    forecast: Forecast

    class Meta:
        model = Schedule
        fields = field_names(_ROWS)

    def __init__(self, *args: Any, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        if not self.instance.pk:
            new_year = timezone.localdate().replace(month=1, day=1)
            self.initial.update(year=str(new_year.year), first_date=new_year)

    def full_clean(self) -> None:
        super().full_clean()
        if not self.is_bound or self.errors:
            return
        if _RHYTHM & set(self.changed_data):
            self.instance.anchor = None
        try:
            self.forecast = ScheduleForecast(self.instance, LibrarySettings.current())
            self.forecast.cycle()
        except PatternError as error:
            self.add_error(error.subfield if error.subfield in self.fields else None, str(error))
