"""This module holds the one table of frequencies ($w), and gives the rhythm of a pattern."""

import re
from dataclasses import dataclass

from .errors import PatternError
from .month_arithmetic import SEASONS
from .regularity import Regularity
from .translation import _, gettext_noop


@dataclass(frozen=True)
class Rhythm:
    """Holds the step between issues in days or months, or neither if only $y gives the dates."""

    days: int = 0
    months: int = 0
    twice: bool = False

    @property
    def within_month(self) -> bool:
        return bool(self.days) or self.twice

    @property
    def skips_weeks(self) -> bool:
        return self.days > 7


@dataclass(frozen=True)
class Frequency:
    """Holds all that is known about one MARC frequency code."""

    # In English, to be translated where it is shown.
    name: str
    # 0 if it is less than one, or not known.
    issues_a_year: int
    # None if the issues do not come at even steps.
    rhythm: Rhythm | None
    # The finest unit of the date on a usual cover: "day", "month", "year", or "" if irregular.
    dated_by: str
    # What people call it, in lower case without accents, with ", " between the phrases.
    words: str


FREQUENCIES = {
    "d": Frequency(
        gettext_noop("Daily"), 365, Rhythm(days=1), "day", "daily, taglich, quotidien, denne"
    ),
    "i": Frequency(gettext_noop("Three times a week"), 156, None, "day", "three times a week"),
    "c": Frequency(
        gettext_noop("Twice a week"),
        104,
        None,
        "day",
        "semiweekly, semi weekly, twice a week, twice weekly",
    ),
    "w": Frequency(
        gettext_noop("Weekly"),
        52,
        Rhythm(days=7),
        "day",
        "weekly, wochentlich, hebdomadaire, tydne",
    ),
    "e": Frequency(
        gettext_noop("Every two weeks"),
        26,
        Rhythm(days=14),
        "day",
        "biweekly, bi weekly, fortnightly, every two weeks, every 2 weeks, 14 taglich, "
        "14 tagig, vierzehntaglich, zweiwochentlich, alle zwei wochen",
    ),
    "j": Frequency(gettext_noop("Three times a month"), 36, None, "day", "three times a month"),
    "s": Frequency(
        gettext_noop("Twice a month"),
        24,
        Rhythm(months=1, twice=True),
        "day",
        "semimonthly, semi monthly, twice a month, twice monthly, halbmonatlich, bimensuel",
    ),
    "m": Frequency(
        gettext_noop("Monthly"),
        12,
        Rhythm(months=1),
        "month",
        "monthly, monatlich, mensuel, mesicne",
    ),
    "b": Frequency(
        gettext_noop("Every two months"),
        6,
        Rhythm(months=2),
        "month",
        "bimonthly, bi monthly, every two months, every 2 months, zweimonatlich, "
        "alle zwei monate, bimestriel",
    ),
    "q": Frequency(
        gettext_noop("Quarterly"),
        4,
        Rhythm(months=3),
        "month",
        "quarterly, vierteljahrlich, quartalsweise, trimestriel, ctvrtletne, four times a year",
    ),
    "t": Frequency(
        gettext_noop("Three times a year"),
        3,
        Rhythm(months=4),
        "month",
        "three times a year, three no a year",
    ),
    "f": Frequency(
        gettext_noop("Twice a year"),
        2,
        Rhythm(months=6),
        "month",
        "semiannual, semi annual, semiannually, half yearly, twice a year, two no a year, "
        "halbjahrlich, semestriel",
    ),
    "a": Frequency(
        gettext_noop("Once a year"),
        1,
        Rhythm(months=12),
        "year",
        "once a year, annual, annually, yearly, jahrlich, annuel, rocne",
    ),
    "g": Frequency(
        gettext_noop("Every two years"),
        0,
        Rhythm(months=24),
        "year",
        "biennial, every two years, zweijahrlich",
    ),
    "h": Frequency(
        gettext_noop("Every three years"),
        0,
        Rhythm(months=36),
        "year",
        "triennial, every three years",
    ),
    "x": Frequency(
        gettext_noop("Irregular"), 0, None, "", "irregular, unregelmassig, irregulier, nepravidelne"
    ),
    "k": Frequency(gettext_noop("Continuously updated"), 0, None, "", ""),
}
# MARC has no code for these. $w holds their issues in a year, and the note holds the step.
BY_WEEKS = {
    3: Frequency(gettext_noop("Every three weeks"), 17, Rhythm(days=21), "day", ""),
    4: Frequency(gettext_noop("Every four weeks"), 13, Rhythm(days=28), "day", ""),
}
IRREGULAR = tuple(code for code, each in FREQUENCIES.items() if not each.dated_by)
RHYTHMS = {code: each.rhythm for code, each in FREQUENCIES.items() if each.rhythm}
# The codes that step by whole months, by that number of months.
BY_MONTHS = {each.months: code for code, each in RHYTHMS.items() if not each.within_month}
# The codes that need no $y, by their issues in a year, fewest first.
BY_ISSUES_A_YEAR = dict(
    sorted((n, code) for code in RHYTHMS if (n := FREQUENCIES[code].issues_a_year))
)


def code_for_count(issues_a_year: int) -> str:
    """Returns the code for so many issues a year, or else the number, which $w takes too."""
    codes = (code for code, each in FREQUENCIES.items() if each.issues_a_year == issues_a_year)
    return next(codes, str(issues_a_year))


def rhythm_of(frequency: str, regularity: Regularity, weeks: int = 0) -> Rhythm:
    """Returns the step that $w gives, or that the note's `weeks` give if $w is a number."""
    if frequency in RHYTHMS:
        return RHYTHMS[frequency]
    if frequency in IRREGULAR:
        return Rhythm()
    if not frequency:
        if regularity.lists_dates:
            return Rhythm()
        raise PatternError("$w", _("Add the frequency, such as m for monthly or q for quarterly."))
    if frequency in FREQUENCIES:
        return _rhythm_of_days(frequency, regularity)
    if re.fullmatch("[0-9]{1,3}", frequency) and 0 < int(frequency) <= 366:
        return Rhythm(days=7 * weeks) if weeks else _rhythm_of_count(int(frequency), regularity)
    message = _(
        "“%(value)s” is not a frequency. Write a code, such as m for monthly, or the number of "
        "issues in a year."
    )
    raise PatternError("$w", message % {"value": frequency})


def _rhythm_of_days(frequency: str, regularity: Regularity) -> Rhythm:
    if regularity.lists_days:
        return Rhythm()
    omits_weekdays = any(
        code.weekday is not None and not (code.week or code.month) for code in regularity.omitted
    )
    if omits_weekdays and frequency != "j":
        return RHYTHMS["d"]
    message = _("This frequency needs the days of publication. Add them, as in pdmo,th or pd01,15.")
    raise PatternError("$y", message)


def _rhythm_of_count(count: int, regularity: Regularity) -> Rhythm:
    """Returns the slowest rhythm with `count` issues a year, or none if $y lists the dates."""
    if regularity.lists_dates:
        return Rhythm()
    codes = [code for code in regularity.codes if not code.year]
    if not codes:
        message = _("A number of issues a year needs their dates. Add them, as in pm03,06,08,12.")
        raise PatternError("$y", message)
    if count <= len(SEASONS) and all(code.season for code in codes):
        return RHYTHMS["q"]
    # A year may have a 53rd week or a 366th day.
    enough = (code for code in "msewd" if count <= FREQUENCIES[code].issues_a_year + (code in "wd"))
    return RHYTHMS[next(enough)]
