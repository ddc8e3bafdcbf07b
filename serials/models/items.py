from datetime import date
from typing import Self, TypeAlias

from django.apps import apps
from django.conf import settings
from django.db import models
from django.db.models.lookups import Exact
from django.urls import reverse
from django.utils import timezone
from django.utils.translation import gettext_lazy as _

from circulation.models import Loan
from library.access import BySublibrary
from library.plain_text import squash
from library.text import DerivedTextField
from serials.models import claim_dates
from serials.models.issues import ISSUE_ORDER, Issue
from serials.models.item_status import (
    EVER,
    LOOSE,
    ON_SHELF,
    OWED,
    SUBSCRIBED,
    Standing,
    expected_before,
    late_on,
)
from serials.models.item_status import State as ItemState
from serials.models.locations import CopyDetails
from serials.models.prediction import Unit
from serials.models.subscriptions import Period, Subscription
from serials.models.titles import Title


def is_out() -> models.Q:
    """On loan or on routing."""
    item = models.OuterRef("pk")
    loans = Loan.objects.open().filter(item=item)
    trips = apps.get_model("serials", "Trip").objects.filter(item=item, ended_on=None)
    return models.Q(models.Exists(loans)) | models.Q(models.Exists(trips))


class ItemQuerySet(BySublibrary["Item"]):
    def expected(self) -> Self:
        return self.filter(state=Item.State.EXPECTED)

    def owed(self) -> Self:
        return self.filter(OWED)

    def late(self, today: date) -> Self:
        return self.filter(late_on(today))

    def with_barcode(self, code: str) -> Self:
        key = squash(code)
        return self.filter(barcode_key=key) if key else self.none()

    def loose(self) -> Self:
        return self.filter(LOOSE)

    def out(self) -> Self:
        return self.filter(is_out())

    def claimable(self) -> Self:
        return self.expected().filter(SUBSCRIBED)

    def due_for_claim(self, day: date) -> Self:
        """What a batch claims on this day."""
        return self.ready_to_claim().filter(claim_dates.due_by(day))

    def waiting_for_claim(self, day: date) -> Self:
        """Late, but held back from this day's batch by a doubt about the prediction."""
        held = claim_dates.waiting_on(day) & expected_before(day)
        return self.claimable().filter(held, period__claiming=Period.Claiming.YES)

    def contradicted(self) -> Self:
        # The first condition is that of an index, which SQLite uses only where it is repeated.
        return self.expected().filter(doubt__gt="", doubt__in=claim_dates.CONTRADICTED)

    def of_silent_copies(self, day: date) -> Self:
        """The first late item of each copy that has had nothing since, for longer than is usual.

        That is when the next is late too, or when the wait for a learned date has run out.
        """
        copy, issued = models.OuterRef("subscription"), models.OuterRef("issue_date")
        own = Item.objects.filter(subscription=copy, issue__unit=Unit.MAIN)
        late = Item.objects.expected().filter(period=models.OuterRef("period"), expected_on__lt=day)
        is_long = models.Exists(late.filter(issue_date__gt=issued)) | models.Q(
            doubt=claim_dates.Doubt.UNCONFIRMED, doubted_until__lte=day
        )
        just_before = own.filter(issue_date__lt=issued).order_by("-issue_date").values("state")[:1]
        # Inside a CASE it is asked row by row, as in `only_skipped`.
        silent = models.Case(
            models.When(~is_long, then=False),
            models.When(self._later_has_come(), then=False),
            models.When(Exact(models.Subquery(just_before), Item.State.EXPECTED), then=False),
            default=True,
        )
        return self.late(day).filter(silent, issue__unit=Unit.MAIN).exclude(subscription=None)

    def ready_to_claim(self) -> Self:
        return self.claimable().filter(~self._in_a_letter())

    def with_claim_flags(self, day: date) -> Self:
        is_due = models.Case(models.When(claim_dates.due_by(day), then=True), default=False)
        return self.annotate(is_due=is_due, in_a_letter=self._in_a_letter()).with_skipped()

    def with_skipped(self) -> Self:
        passed = models.Q(OWED, self._later_has_come(), issue__unit=Unit.MAIN)
        skipped = models.When(passed, then=True)
        return self.annotate(skipped=models.Case(skipped, default=False))

    def only_skipped(self, today: date) -> Self:
        """An issue of the future can be skipped only where another such has come early."""
        early = Item.objects.filter(issue_date__gt=today, arrived_on__isnull=False)
        latest = dict(early.order_by("issue_date").values_list("subscription", "issue_date"))
        possible = models.Q(issue_date__lte=today) | models.Q(subscription__in=list(latest))
        # Inside a CASE it is asked row by row; PostgreSQL would otherwise join all of history.
        passed = models.Case(models.When(possible, then=self._later_has_come()), default=False)
        return self.expected().filter(
            passed,
            issue_date__gte=EVER,
            issue_date__lte=max(latest.values(), default=today),
            issue__unit=Unit.MAIN,
        )

    def _later_has_come(self) -> models.Exists:
        later = Item.objects.filter(
            subscription=models.OuterRef("subscription"),
            issue_date__gt=models.OuterRef("issue_date"),
            arrived_on__isnull=False,
            issue__unit=Unit.MAIN,
            issue__predicted=True,
        )
        return models.Exists(later)

    def _in_a_letter(self) -> models.Exists:
        claims = apps.get_model("serials", "Claim").objects
        return models.Exists(claims.filter(item=models.OuterRef("pk"), claimed_on=None))

    def in_issue_order(self) -> Self:
        return self.order_by(*ISSUE_ORDER, "subscription__copy_number", "pk")


# With these in an index of expected items alone, listing what is late reads no history.
_LISTED = ["sublibrary", "title", "state", "id"]
_READ_FOR_CLAIMS = [
    "issue_date",
    "claim_count",
    "next_claim_on",
    "doubt",
    "doubted_until",
    *_LISTED,
]


class Item(CopyDetails):
    """One copy of one issue."""

    State: TypeAlias = ItemState
    ON_SHELF = ON_SHELF

    title = models.ForeignKey(Title, models.PROTECT, related_name="items", db_index=False)
    issue = models.ForeignKey(Issue, models.PROTECT, related_name="items")
    subscription = models.ForeignKey(
        Subscription,
        models.PROTECT,
        null=True,
        blank=True,
        related_name="items",
        db_index=False,
        verbose_name=_("subscription"),
    )
    period = models.ForeignKey(Period, models.PROTECT, null=True, blank=True, related_name="items")
    bound_in = models.ForeignKey(
        "self", models.PROTECT, null=True, blank=True, editable=False, related_name="parts"
    )
    extra_copy = models.BooleanField(default=False)
    aleph_sequence = models.PositiveIntegerField(null=True, blank=True, editable=False)

    state = models.CharField(_("state"), max_length=15, choices=State, default=State.EXPECTED)
    # A subscription with its own starting point gets the same issue on another date.
    issue_date = models.DateField(_("issue date"))
    # Blank for an irregular title, whose items are never late.
    expected_on = models.DateField(_("expected on"), null=True, blank=True)
    arrived_on = models.DateField(_("arrived on"), null=True, blank=True)
    arrived_by = models.ForeignKey(
        settings.AUTH_USER_MODEL, models.SET_NULL, null=True, blank=True, db_index=False
    )
    checked_in_at = models.DateTimeField(null=True, editable=False)
    claim_count = models.PositiveSmallIntegerField(default=0)
    # When a second or later claim falls due. The first follows from `expected_on`.
    next_claim_on = models.DateField(null=True, editable=False)
    doubt = models.CharField(
        max_length=15,
        choices=claim_dates.Doubt,
        blank=True,
        default="",
        db_default="",
        editable=False,
    )
    # The first day on which a batch may claim it all the same. Blank until the doubt is settled.
    doubted_until = models.DateField(null=True, editable=False)
    barcode = models.CharField(_("barcode"), max_length=30, blank=True)
    media_type = models.CharField(_("media type"), max_length=20, blank=True)
    note = models.CharField(_("note"), max_length=600, blank=True)
    barcode_key = DerivedTextField()

    objects = ItemQuerySet.as_manager()

    class Meta:
        verbose_name = _("item")
        verbose_name_plural = _("items")
        indexes = [
            models.Index(fields=["title", "state"], name="item_by_title_and_state"),
            models.Index(
                fields=["expected_on", "period", *_READ_FOR_CLAIMS],
                condition=models.Q(state="expected"),
                name="expected_item_by_expectation",
            ),
            models.Index(
                fields=["period", "expected_on", *_READ_FOR_CLAIMS],
                condition=models.Q(state="expected"),
                name="expected_item_by_period",
            ),
            models.Index(
                fields=["issue_date", "subscription", "period", "issue", *_LISTED],
                condition=models.Q(state="expected"),
                name="expected_item_by_date",
            ),
            models.Index(
                fields=["issue_date", "subscription", "arrived_on"],
                condition=models.Q(arrived_on__isnull=False),
                name="arrived_item_by_date",
            ),
            models.Index(
                fields=["subscription", "issue_date", "arrived_on", "issue", "state"],
                name="item_by_subscription_and_date",
            ),
            models.Index(
                fields=["doubt", "title"],
                condition=models.Q(doubt__gt=""),
                name="doubted_item",
            ),
            models.Index(fields=["arrived_on"], name="item_by_arrival"),
            models.Index(fields=["barcode_key"], name="item_by_barcode"),
        ]
        constraints = [
            models.UniqueConstraint(
                fields=["issue", "subscription"],
                condition=models.Q(extra_copy=False),
                name="one_item_per_issue_and_subscription",
                violation_error_message=_("This subscription already has an item for this issue."),
            ),
            models.UniqueConstraint(
                fields=["barcode_key"],
                condition=~models.Q(barcode_key=""),
                name="item_barcode_unique",
                violation_error_message=_("Another item has this barcode."),
            ),
            models.UniqueConstraint(
                fields=["title", "aleph_sequence"],
                condition=models.Q(aleph_sequence__isnull=False),
                name="item_aleph_sequence_unique",
                violation_error_message=_("The title already has an item with this sequence."),
            ),
            models.CheckConstraint(
                condition=~models.Q(state="expected", arrived_on__isnull=False),
                name="expected_item_has_not_arrived",
                violation_error_message=_("An expected item cannot have an arrival date."),
            ),
        ]

    def __str__(self) -> str:
        return f"{self.title}, {self.issue}"

    def get_absolute_url(self) -> str:
        return reverse("item", args=[self.title_id, self.pk])

    def lock(self) -> None:
        """Lock the item's title until the transaction ends, and read the item again."""
        Title.lock(self.title_id)
        self.refresh_from_db()

    @property
    def standing(self) -> Standing:
        own = self.state, self.bound_in_id, self.issue_date, self.expected_on, self.claim_count
        # The period matters only to what is expected, and reading it may cost a query.
        if period := self.period if self.is_expected else None:
            return Standing(*own, period.starts_on, period.ends_on, period.direct_delivery)
        return Standing(*own)

    @property
    def is_owed(self) -> bool:
        return self.standing.is_owed

    @property
    def is_lacking(self) -> bool:
        return self.standing.is_lacking

    @property
    def is_expected(self) -> bool:
        return self.state == Item.State.EXPECTED

    @property
    def is_on_shelf(self) -> bool:
        """Here as a piece of its own, and not bound."""
        return self.standing.is_loose

    @property
    def status(self) -> str:
        return self.standing.status(timezone.localdate())

    @property
    def status_label(self) -> str:
        return self.standing.label(timezone.localdate())

    @property
    def claim_due_on(self) -> date | None:
        return claim_dates.claim_due_on(self)

    @property
    def waits_because(self) -> str:
        return claim_dates.why_it_waits(self.doubt, self.doubted_until, timezone.localdate())

    @property
    def claim_deadline(self) -> date | None:
        return claim_dates.deadline_for(
            self.issue_date, self.period.vendor if self.period else None
        )

    def derive_barcode_key(self) -> str:
        return squash(self.barcode) if self.barcode else ""
