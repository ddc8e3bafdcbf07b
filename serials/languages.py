"""This module lists the languages offered for a title. Any other imported MARC code is kept."""

from babel import Locale
from django.utils.translation import get_language

_ISO_CODES = {
    "ara": "ar", "bul": "bg", "cat": "ca", "chi": "zh", "cze": "cs", "dan": "da", "dut": "nl",
    "eng": "en", "est": "et", "fin": "fi", "fre": "fr", "ger": "de", "gre": "el", "heb": "he",
    "hin": "hi", "hrv": "hr", "hun": "hu", "ice": "is", "ita": "it", "jpn": "ja", "kor": "ko",
    "lat": "la", "lav": "lv", "lit": "lt", "mul": "mul", "nor": "no", "per": "fa", "pol": "pl",
    "por": "pt", "rum": "ro", "rus": "ru", "slo": "sk", "slv": "sl", "spa": "es", "srp": "sr",
    "swe": "sv", "tur": "tr", "ukr": "uk",
}  # fmt: skip


def language_name(code: str) -> str:
    names = Locale.parse(get_language() or "en", sep="-").languages
    return str(names.get(_ISO_CODES.get(code, code), code))


def language_choices(current: str) -> list[tuple[str, str]]:
    named = {code: language_name(code) for code in (*_ISO_CODES, current) if code}
    return [("", "–"), *sorted(named.items(), key=lambda choice: choice[1])]
