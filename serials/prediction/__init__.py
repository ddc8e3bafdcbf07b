"""This package predicts a serial's issues from a MARC 21 853 and 863, or from a Schedule form."""

from .captions import ALTERNATIVE, CAPTION_CODES, CHRONOLOGY, ENUMERATION, Caption, read_captions
from .chronology import earliest_date
from .covers import Cover, CoverNumber, read_cover, read_covers
from .description import describe
from .errors import PatternError
from .frequencies import FREQUENCIES
from .issue import Cycle, Issue
from .learning import Candidate, learn_pattern
from .month_names import month_or_season
from .numerals import read_numeral
from .ordering import sort_key
from .pattern import Pattern, parse_pattern
from .public_holidays import holiday_countries
from .schedule import Schedule
from .subfields import LONGEST_TEXT, read_subfields, write_subfields
from .translation import set_translator
from .written_dates import DateOrder, find_order, read_day, read_period, years_in

__all__ = [
    "ALTERNATIVE",
    "CAPTION_CODES",
    "CHRONOLOGY",
    "ENUMERATION",
    "FREQUENCIES",
    "LONGEST_TEXT",
    "Candidate",
    "Caption",
    "Cover",
    "CoverNumber",
    "Cycle",
    "DateOrder",
    "Issue",
    "Pattern",
    "PatternError",
    "Schedule",
    "describe",
    "earliest_date",
    "find_order",
    "holiday_countries",
    "learn_pattern",
    "month_or_season",
    "parse_pattern",
    "read_captions",
    "read_cover",
    "read_covers",
    "read_day",
    "read_numeral",
    "read_period",
    "read_subfields",
    "set_translator",
    "sort_key",
    "write_subfields",
    "years_in",
]
