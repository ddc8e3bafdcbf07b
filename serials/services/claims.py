"""Putting claims into the outbox, and recording what vendors reply."""

from dataclasses import dataclass, field

from django.contrib.auth.models import User
from django.db.models import Max
from django.utils import timezone
from django.utils.formats import date_format
from django.utils.translation import gettext as _

from library.errors import Refusal
from library.models import Letter
from serials.models import Claim, Item, LetterFormat, Vendor, claim_dates
from serials.models.issues import ISSUE_ORDER
from serials.models.items import ItemQuerySet
from serials.services import claim_letters, claim_promises, log
from serials.services.life_cycle import fresh
from serials.services.locks import changing

BY_VENDOR_AND_TITLE = ("period__vendor__name", "period__vendor_id", "title__filing_title")
_REPLY = ["reply", "replied_on", "new_expected_on"]
CLAIM_ORDER = (*BY_VENDOR_AND_TITLE, *ISSUE_ORDER, "pk")


@dataclass
class Batch:
    letters: list[Letter] = field(default_factory=list)
    claims: list[Claim] = field(default_factory=list)
    problems: list[str] = field(default_factory=list)


def in_claim_order(items: ItemQuerySet) -> ItemQuerySet:
    related = items.select_related("title", "issue", "sublibrary", "period__vendor").defer(
        "title__source_record"
    )
    return related.order_by(*CLAIM_ORDER)


def preview(items: ItemQuerySet, *, text: str = "", wording: LetterFormat | None = None) -> Batch:
    """The letters as they would be, with nothing stored."""
    batch = Batch()
    for vendor in _vendors(items):
        try:
            letter, claims = _drafted(vendor, items.filter(period__vendor=vendor), text, wording)
            claim_letters.write(letter, vendor, claims)
        except Refusal as refusal:
            batch.problems.append(f"{vendor}: {refusal}")
        else:
            batch.letters.append(letter)
            batch.claims += claims
    return batch


def prepare(items: ItemQuerySet, *, text: str = "", wording: LetterFormat | None = None) -> Batch:
    """One letter a vendor, into the outbox. `items` is read again once its titles are locked."""
    batch = Batch()
    for vendor in _vendors(items):
        own = items.filter(period__vendor=vendor)
        title_ids = set(own.values_list("title", flat=True))
        try:
            with changing(*title_ids):
                letter, claims = _drafted(vendor, own.filter(title__in=title_ids), text, wording)
                if claims:
                    _store(letter, vendor, claims)
                    batch.letters.append(letter)
                    batch.claims += claims
        except Refusal as refusal:
            batch.problems.append(f"{vendor}: {refusal}")
    return batch


def _vendors(items: ItemQuerySet) -> list[Vendor]:
    return list(Vendor.objects.filter(pk__in=items.values("period__vendor")))


def _drafted(
    vendor: Vendor, items: ItemQuerySet, text: str, wording: LetterFormat | None
) -> tuple[Letter, list[Claim]]:
    letter = Letter(kind=Letter.Kind.CLAIM, channel=claim_letters.CHANNELS[vendor.send_type])
    return letter, [
        Claim(
            item=item,
            vendor=vendor,
            letter=letter,
            number=item.claim_count + 1,
            text=text,
            letter_format=wording,
        )
        for item in in_claim_order(items)
    ]


def _store(letter: Letter, vendor: Vendor, claims: list[Claim]) -> None:
    letter.save()
    claim_letters.write(letter, vendor, claims)
    letter.save()
    letter.sublibraries.set({claim.item.sublibrary_id for claim in claims})
    Claim.objects.bulk_create(claims)


def why_not_claimable(item: Item) -> str:
    if not item.is_expected:
        return _("Only an expected item can be claimed.")
    if not item.period:
        return _("This item has no subscription, so it cannot be claimed.")
    if not item.period.vendor:
        return _("The subscription has no vendor to claim from.")
    if not item.is_owed:
        return _("This issue is dated outside the subscription, or is delivered directly.")
    if item.claims.filter(claimed_on=None).exists():
        return _("A claim for this item is already in the outbox.")
    return ""


def reasons_to_wait(item: Item) -> list[str]:
    """Say why a claim today would be early. Staff may send it all the same."""
    today, reasons = timezone.localdate(), []
    if not item.expected_on:
        reasons.append(_("This issue has no expected date, so it is not late."))
    elif item.expected_on >= today:
        message = (
            _("This issue is not due yet: the vendor has promised it for %(day)s.")
            if item.expected_on == claim_dates.promised_arrival(item)
            else _("This issue is not due yet: it is expected on %(day)s.")
        )
        reasons.append(message % {"day": date_format(item.expected_on)})
    last = item.claims.aggregate(day=Max("claimed_on"))["day"]
    if last and not item.next_claim_on:
        message = _("It was claimed on %(last)s, and its subscription asks for no further claim.")
        reasons.append(message % {"last": date_format(last)})
    elif last and item.next_claim_on and item.next_claim_on > today:
        message = _("It was claimed only on %(last)s. The next claim is not due before %(day)s.")
        reasons.append(
            message % {"last": date_format(last), "day": date_format(item.next_claim_on)}
        )
    return [*reasons, item.waits_because] if item.waits_because else reasons


def claim_item(item: Item, *, text: str = "", wording: LetterFormat | None = None) -> Letter:
    with changing(item.title_id):
        if reason := why_not_claimable(fresh(item)):
            raise Refusal(reason)
        batch = prepare(Item.objects.filter(pk=item.pk), text=text, wording=wording)
        if batch.problems:
            raise Refusal(batch.problems[0])
    return batch.letters[0]


def record_reply(claim: Claim, *, changes: str = "", by: User | None = None) -> None:
    with changing(claim.item.title_id):
        item, before = fresh(claim.item), Claim.objects.get(pk=claim.pk)
        if (claim.reply or claim.new_expected_on) and not claim.replied_on:
            claim.replied_on = timezone.localdate()
        if claim.new_expected_on != before.new_expected_on:
            _follow_promise(item, claim)
        claim.save(update_fields=_REPLY)
        made = log.changes_between(before, claim, _REPLY)
        log.record_changes("claim.changed", item, by, made, changes, number=claim.number)


def _follow_promise(item: Item, claim: Claim) -> None:
    claim_promises.note_displaced_date(item, claim)
    claim.save(update_fields=["new_expected_on", *claim_promises.DISPLACED])
    item.expected_on = claim_promises.expected_after(item, claim)
    item.save()
    promised = claim_dates.promised_arrival(item)
    if promised and promised >= timezone.localdate():
        item.claims.filter(claimed_on=None).exclude(pk=claim.pk).delete()
