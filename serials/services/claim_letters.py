"""Writes claim letters, and hears from the outbox what became of them."""

from collections import Counter, defaultdict
from collections.abc import Sequence
from dataclasses import replace
from functools import cache, partial

from django.contrib.auth.models import User
from django.db.models import F
from django.utils import timezone
from django.utils.translation import gettext as _

from library.errors import Refusal
from library.models import Letter
from library.plain_text import one_line, squash
from serials.exchange.claims import ClaimLine, Dialect, claims_csv, ostenq
from serials.models import Claim, Item, LetterFormat, LogEntry, Vendor
from serials.models.claim_dates import end_of_interval
from serials.services import log
from serials.services.claim_wording import compose
from serials.services.locks import changing

CHANNELS: dict[str, str] = {
    Vendor.SendType.PRINT: Letter.Channel.PRINT,
    Vendor.SendType.EMAIL: Letter.Channel.EMAIL,
    Vendor.SendType.CSV: Letter.Channel.FILE,
    Vendor.SendType.EDIFACT: Letter.Channel.FILE,
}


def write(letter: Letter, vendor: Vendor, claims: Sequence[Claim]) -> None:
    """Word each claim for its own number, or as staff chose. The most urgent come first."""
    usual = cache(partial(_wording_for, vendor))
    worded: dict[LetterFormat, list[Claim]] = defaultdict(list)
    for claim in sorted(claims, key=lambda claim: -claim.number):
        worded[claim.letter_format or usual(claim.number)].append(claim)
    letter.recipient, letter.postal_address, letter.email = (
        vendor.name,
        vendor.address,
        vendor.email,
    )
    compose(letter, vendor, {wording: _lines(own) for wording, own in worded.items()})
    if letter.channel == Letter.Channel.FILE:
        _attach_file(letter, vendor, _lines(claims))


def fill_in(
    letter: Letter, wording: LetterFormat, vendor: Vendor, lines: Sequence[ClaimLine]
) -> None:
    compose(letter, vendor, {wording: lines})


def _lines(claims: Sequence[Claim]) -> list[ClaimLine]:
    def line(claim: Claim) -> ClaimLine:
        item, period = claim.item, claim.item.period
        orders = (period.order_number, period.vendor_order_number) if period else ("", "")
        title, issue = one_line(item.title.title), one_line(item.issue.description)
        return ClaimLine(
            title,
            item.title.issn,
            issue,
            item.issue_date,
            1,
            *orders,
            claim.number,
            item.sublibrary.name,
            claim.text,
        )

    ordered = sorted(
        claims, key=lambda claim: (claim.item.title.filing_title, claim.item.issue.place)
    )
    return [replace(each, copies=count) for each, count in Counter(map(line, ordered)).items()]


def _wording_for(vendor: Vendor, number: int) -> LetterFormat:
    usable = LetterFormat.objects.filter(stage__lte=number).order_by("-stage")
    if wording := usable.filter(language=vendor.language).first() or usable.first():
        return wording
    raise Refusal(_("No letter format is set for first claims. Add one in the admin site."))


def _attach_file(letter: Letter, vendor: Vendor, lines: list[ClaimLine]) -> None:
    name = f"claims-{squash(vendor.code)}-{letter.pk}"
    if vendor.send_type != Vendor.SendType.EDIFACT:
        letter.file_name, letter.file = f"{name}.csv", claims_csv(lines, vendor.account_number)
        return
    if not (vendor.edi_id and vendor.edi_sender_id):
        raise Refusal(_("EDIFACT needs both parties' IDs."))
    dialect = Dialect(
        sender=(vendor.edi_sender_id, vendor.edi_sender_id_type),
        recipient=(vendor.edi_id, vendor.edi_id_type),
        account=vendor.account_number,
        document_code=vendor.edi_document_code,
        association_code=vendor.edi_association_code,
        with_status=vendor.edi_sends_status,
        with_totals=vendor.edi_sends_totals,
    )
    letter.file_name = f"{name}.edi"
    letter.file = ostenq(lines, dialect, letter.pk or 0, timezone.localtime())


def _titles(letter: Letter) -> set[int]:
    return set(letter.claims.values_list("item__title", flat=True))


def rewrite(letter: Letter) -> bool:
    with changing(*_titles(letter)):
        still_owed = Item.objects.claimable().filter(
            claims__letter=letter, period__vendor=F("claims__vendor")
        )
        letter.claims.exclude(item__in=still_owed).delete()
        claims = list(
            letter.claims.select_related(
                "vendor",
                "letter_format",
                "item__title",
                "item__issue",
                "item__period",
                "item__sublibrary",
            )
        )
    if claims and claims[0].vendor:
        write(letter, claims[0].vendor, claims)
    return bool(claims)


def sent(letter: Letter, by: User | None) -> None:
    with changing(*_titles(letter)):
        letter.claims.update(claimed_on=timezone.localdate())
        entries = []
        for claim in letter.claims.select_related("item__period", "item__issue"):
            item = claim.item
            item.claim_count = claim.number
            Item.objects.filter(pk=item.pk).update(
                claim_count=claim.number, next_claim_on=end_of_interval(item)
            )
            entries.append(
                log.entry("claim.sent", item, by, number=claim.number, vendor=letter.recipient)
            )
        LogEntry.objects.bulk_create(entries)


def discarded(letter: Letter) -> None:
    with changing(*_titles(letter)):
        letter.claims.all().delete()
