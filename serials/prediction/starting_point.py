"""This module reads the starting point of prediction: an 863, or Aleph's 853X."""

import re
from collections.abc import Mapping
from contextlib import suppress
from dataclasses import dataclass
from datetime import date

from .captions import CAPTION_CODES, Caption
from .errors import PatternError, start_error
from .month_arithmetic import FIRST_YEAR, LAST_YEAR, SEASONS
from .month_names import month_or_season
from .subfields import read_subfields
from .translation import _

# Not a MARC subfield. It holds "name=value" words for state that values and $3 cannot carry.
RESUME = "r"
KEPT = "ot89"

_BRACKETS = str.maketrans("", "", "<>[]")


@dataclass(frozen=True)
class Start:
    values: Mapping[str, str]
    issue_date: date | None
    kept: Mapping[str, str]
    resume: Mapping[str, str]

    def value(self, caption: Caption) -> str:
        if caption.code not in self.values:
            message = _("The pattern has the caption “%(caption)s”. Give its starting value.")
            raise start_error(caption.code, message % {"caption": caption.text})
        return self.values[caption.code]

    def ends(self, caption: Caption) -> tuple[str, str]:
        """Returns the first and last part of a value such as 07/08, or a single value twice."""
        parts = self.value(caption).split("/")
        return parts[0].strip(), parts[-1].strip()

    def years(self, caption: Caption) -> tuple[int, int]:
        first, last = self.ends(caption)
        if re.fullmatch("[0-9]{4}", first) and re.fullmatch("[0-9]{1,4}", last):
            years = int(first), _full_year(first, last)
            if FIRST_YEAR <= years[0] <= min(years[1], LAST_YEAR) and years[1] - years[0] < 100:
                return years
        message = _("“%(value)s” is not a year from 1000 to 9996. Write 2027 or 2027/2028.")
        raise self.refusal(caption, message)

    def months(self, caption: Caption) -> tuple[int, int]:
        """Returns the first and last month or season of a value, as codes."""
        first, last = (
            _small_number(end) or month_or_season(end) or 0 for end in self.ends(caption)
        )
        if any(first in codes and last in codes for codes in (range(1, 13), SEASONS)):
            return first, last
        message = _("“%(value)s” is not a month or a season. Write 01 to 12, or 21 to 24.")
        raise self.refusal(caption, message)

    def numbers(self, caption: Caption, highest: int) -> tuple[int, int]:
        first, last = map(_small_number, self.ends(caption))
        if 0 < first <= highest and 0 < last <= highest:
            return first, last
        raise self.refusal(caption, _("“%(value)s” is not in the calendar. Correct the date."))

    def refusal(self, caption: Caption, message: str) -> PatternError:
        return start_error(caption.code, message % {"value": self.value(caption)})

    def resumed_number(self, name: str, default: int, lowest: int, highest: int) -> int:
        if name not in self.resume:
            return default
        value = self.resume[name]
        if re.fullmatch("-?[0-9]{1,9}", value) and lowest <= int(value) <= highest:
            return int(value)
        raise damaged_resume()

    def resumed_word(self, name: str, default: str, choices: tuple[str, ...]) -> str:
        if name in self.resume and self.resume[name] not in choices:
            raise damaged_resume()
        return self.resume.get(name, default)

    def resumed_date(self, name: str) -> date | None:
        return _read_date(self.resume[name], RESUME) if name in self.resume else None


def read_start(text: str) -> Start:
    try:
        pairs = read_subfields(text)
    except PatternError as error:
        raise PatternError(error.subfield, error.message, in_start=True) from None
    given: dict[str, str] = {}
    for code, value in pairs:
        if code in given and code in CAPTION_CODES + "3":
            raise start_error(code, _("This subfield occurs twice. Remove one."))
        if value:
            given[code] = value
    values = {code: _last_of_range(given[code]) for code in CAPTION_CODES if code in given}
    words = (word.partition("=") for word in given.get(RESUME, "").split())
    return Start(
        values={code: value for code, value in values.items() if value},
        issue_date=_read_date(given["3"], "3") if "3" in given else None,
        kept={code: given[code] for code in KEPT if code in given},
        resume={name: value for name, sign, value in words},
    )


def damaged_resume() -> PatternError:
    return start_error(RESUME, _("This note of where prediction stopped is damaged. Remove it."))


def _last_of_range(value: str) -> str:
    ends = [end.strip() for end in value.translate(_BRACKETS).split("-") if end.strip()]
    if len(ends) == 2 and re.fullmatch("(19|20)[0-9]{2}-[0-9]{2}", "-".join(ends)):
        return str(_full_year(*ends))
    return ends[-1] if ends else ""


def _full_year(first: str, last: str) -> int:
    """Returns the year that `last` shortens, as in 1999/00."""
    year = int(first[: 4 - len(last)] + last)
    return year + int(10 ** len(last)) if year < int(first) and len(last) < 4 else year


def _small_number(text: str) -> int:
    return int(text) if re.fullmatch("[0-9]{1,2}", text) else 0


def coded_date(text: str) -> date | None:
    """Returns the day in a $3, which is a code (20270115 or 2027-01-15), or None."""
    if re.fullmatch("[0-9]{8}|[0-9]{4}-[0-9]{2}-[0-9]{2}", plain := text.strip("<>[] ")):
        with suppress(ValueError):
            if FIRST_YEAR <= (day := date.fromisoformat(plain)).year <= LAST_YEAR:
                return day
    return None


def _read_date(text: str, code: str) -> date:
    if day := coded_date(text):
        return day
    message = _("“%(value)s” is not a date. Write year, month and day, as in 20270115.")
    raise start_error(code, message % {"value": text})
