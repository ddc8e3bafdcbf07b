"""This module fills letter formats in, and joins those of one letter into its text."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass

from django.template.loader import render_to_string
from django.utils import timezone, translation
from django.utils.formats import date_format
from django.utils.translation import gettext as _

from library.models import Letter, LibrarySettings
from library.plain_text import one_line
from serials.exchange.claims import ClaimLine
from serials.models import LetterFormat, Vendor
from serials.models.claims import PLACEHOLDER


@dataclass
class _Part:
    """A part holds the issues that share a wording, and the paragraphs around their list."""

    subject: str
    before: list[str]
    lines: Sequence[ClaimLine]
    after: list[str]


def compose(
    letter: Letter, vendor: Vendor, lines_by_wording: Mapping[LetterFormat, Sequence[ClaimLine]]
) -> None:
    """Give each wording a part of the letter. The greeting and close that all share stand once."""
    library = LibrarySettings.current().name
    parts = [_part(wording, lines, vendor, library) for wording, lines in lines_by_wording.items()]
    context: dict[str, object] = {
        "opening": _take_shared([part.before for part in parts], 0),
        "closing": _take_shared([part.after for part in parts], -1)[::-1],
        "parts": parts,
        "vendor": vendor,
    }
    letter.language = next(iter(lines_by_wording)).language
    with translation.override(letter.language):
        neutral = _("Claims for missing issues: %(library)s") % {"library": library}
        letter.subject = parts[0].subject if len(parts) == 1 else one_line(neutral)
        letter.text = render_to_string("letters/claim.txt", context)
        letter.html = render_to_string("letters/claim.html", context)


def _part(wording: LetterFormat, lines: Sequence[ClaimLine], vendor: Vendor, library: str) -> _Part:
    with translation.override(wording.language):
        values = {
            "vendor": vendor.name,
            "account": vendor.account_number,
            "library": library,
            "date": date_format(timezone.localdate()),
            "text": "\n".join(dict.fromkeys(line.text for line in lines if line.text)),
        }

    def paragraphs(template: str) -> list[str]:
        text = PLACEHOLDER.sub(lambda match: values.get(match[1], match[0]), template)
        return list(filter(None, text.replace("\r\n", "\n").strip().split("\n\n")))

    before, _items, after = wording.body.partition("{items}")
    if "{text}" not in wording.body:
        after = "{text}\n\n" + after
    subject = one_line(" ".join(paragraphs(wording.subject)))
    return _Part(subject, paragraphs(before), lines, paragraphs(after))


def _take_shared(texts: list[list[str]], end: int) -> list[str]:
    """Take the paragraphs that all texts share off their start (0) or their end (-1)."""
    shared = []
    while all(texts) and len({text[end] for text in texts}) == 1:
        shared.append(texts[0][end])
        for text in texts:
            del text[end]
    return shared
