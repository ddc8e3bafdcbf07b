"""Reads hours as staff type them: "09:30", or "09:00-17:00" for a day's opening."""

import re
from datetime import UTC, date, datetime, time, timedelta

from django.core.exceptions import ValidationError
from django.utils import timezone
from django.utils.translation import gettext as _

WHOLE_DAY = timedelta(hours=24)
LAST_MINUTE = timedelta(hours=23, minutes=59)


def read_hours(text: str) -> timedelta:
    if not (match := re.fullmatch(r"([0-9]{1,2}):([0-5][0-9])", text.strip())):
        raise ValidationError(_("Write hours and minutes, such as 17:30."))
    return timedelta(hours=int(match[1]), minutes=int(match[2]))


def read_opening(text: str) -> tuple[timedelta, timedelta]:
    try:
        opens, closes = map(read_hours, re.split("[-–]", text))
    except (ValueError, ValidationError) as error:
        raise ValidationError(_("Write opening hours like 09:00-17:00.")) from error
    if not opens < closes <= WHOLE_DAY:
        raise ValidationError(_("Closing must be after opening, and at 24:00 at the latest."))
    return opens, closes


def validate_hours(text: str) -> None:
    read_hours(text)


def validate_opening(text: str) -> None:
    read_opening(text)


def moment(day: date, hour: timedelta) -> datetime:
    """Convert a day and hour in library time to UTC. 24:00 means the last minute of that day."""
    on_the_wall = datetime.combine(day, time()) + min(hour, LAST_MINUTE)
    return timezone.make_aware(on_the_wall).astimezone(UTC)


def hour_of(when: datetime) -> timedelta:
    local = timezone.localtime(when)
    return timedelta(hours=local.hour, minutes=local.minute)
