from datetime import date
from typing import Self

from django.apps import apps
from django.conf import settings
from django.db import models
from django.urls import reverse
from django.utils import timezone
from django.utils.translation import gettext_lazy as _

from library.access import BySublibrary
from library.text import DerivedTextField, squash
from serials.models.issues import Issue
from serials.models.locations import CopyDetails
from serials.models.prediction import Unit
from serials.models.subscriptions import Period, Subscription
from serials.models.titles import Title

# Nearly all items lie in the past, so a planner thinks that nearly all expected ones do too.
# A range that starts at a date it cannot see, it takes for the narrow one that it is.
_EVER = models.Func(models.Value(date.min), template="(SELECT %(expressions)s)")


def expected_before(day: date) -> models.Q:
    return models.Q(expected_on__gte=_EVER, expected_on__lt=day)


def due_on(day: date) -> models.Q:
    in_turn = models.Q(claim_count=0) | models.Q(next_claim_on__lte=day)
    return models.Q(in_turn, expected_before(day), period__claiming=Period.Claiming.YES)


class ItemQuerySet(BySublibrary["Item"]):
    def expected(self) -> Self:
        return self.filter(state=Item.State.EXPECTED)

    def owed(self) -> Self:
        """Expected, unless dated outside its subscription or sent straight to a patron."""
        day = models.F("issue_date")
        running = models.Q(period__ends_on=None) | models.Q(period__ends_on__gte=day)
        subscribed = models.Q(running, period__starts_on__lte=day, period__direct_delivery=False)
        return self.expected().filter(models.Q(period=None) | subscribed)

    def late(self, today: date) -> Self:
        return self.owed().filter(expected_before(today))

    def claimable(self) -> Self:
        return self.owed().filter(period__direct_delivery=False)

    def due_for_claim(self, day: date) -> Self:
        """What a batch claims on this day."""
        return self.ready_to_claim().filter(due_on(day))

    def ready_to_claim(self) -> Self:
        return self.claimable().filter(~self._in_a_letter())

    def with_claim_flags(self, day: date) -> Self:
        is_due = models.Case(models.When(due_on(day), then=True), default=False)
        return self.annotate(is_due=is_due, in_a_letter=self._in_a_letter()).with_skipped()

    def with_skipped(self) -> Self:
        skipped = models.When(
            self._later_has_come(), state=Item.State.EXPECTED, issue__unit=Unit.MAIN, then=True
        )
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
            issue_date__gte=_EVER,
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
        return self.order_by("issue__sort_key", "issue_id", "subscription__copy_number", "pk")


# With these in an index of expected items alone, listing what is late reads no history.
_LISTED = ["sublibrary", "title", "state", "id"]
_READ_FOR_CLAIMS = ["issue_date", "claim_count", "next_claim_on", *_LISTED]


class Item(CopyDetails):
    """One copy of one issue."""

    class State(models.TextChoices):
        EXPECTED = "expected", _("Expected")
        ARRIVED = "arrived", _("Arrived")
        DAMAGED = "damaged", _("Damaged")
        MISSING = "missing", _("Missing")
        NOT_PUBLISHED = "not_published", _("Not published")
        WITHDRAWN = "withdrawn", _("Withdrawn")

    ON_SHELF = (State.ARRIVED, State.DAMAGED)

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
    def is_expected(self) -> bool:
        return self.state == Item.State.EXPECTED

    @property
    def is_on_shelf(self) -> bool:
        """Here as a piece of its own."""
        return self.state in Item.ON_SHELF and not self.bound_in_id

    @property
    def status(self) -> str:
        """The state as staff see it, in which an expected item may be late or claimed."""
        if self.bound_in_id and self.state in Item.ON_SHELF:
            return "bound"
        if not self.is_expected:
            return self.state
        return waiting_status(self.claim_count, self.expected_on, timezone.localdate())

    @property
    def status_label(self) -> str:
        return str(STATUS_LABELS[self.status])

    def derive_barcode_key(self) -> str:
        return squash(self.barcode) if self.barcode else ""


def waiting_status(claim_count: int, expected_on: date | None, today: date) -> str:
    if claim_count:
        return "claimed"
    return "late" if expected_on and expected_on < today else Item.State.EXPECTED


STATUS_LABELS = {
    **dict(Item.State.choices),
    "late": _("Late"),
    "bound": _("Bound"),
    "claimed": _("Claimed"),
}
