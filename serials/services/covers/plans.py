"""What will happen to a piece, and how that is put to the clerk."""

from dataclasses import dataclass, field
from enum import Enum, auto

from django.db.models import TextChoices
from django.utils.translation import gettext as _
from django.utils.translation import gettext_lazy

from serials.models import Issue, Item, Subscription, Title
from serials.services.issues import listed


class Kind(Enum):
    EXPECTED = auto()
    # Expected, but with another date, or as part of a double number.
    CHANGED = auto()
    MERGED = auto()
    UNFORESEEN = auto()
    BACK_ISSUE = auto()
    HERE_ALREADY = auto()


class Duplicate(TextChoices):
    """What a piece is whose number is here already."""

    EXTRA = "extra", gettext_lazy("An extra copy")
    REPLACEMENT = "replacement", gettext_lazy("A replacement for the one that is here")
    REPEATED = "repeated", gettext_lazy("A new issue: the publisher repeated the number")
    FOUND = "found", gettext_lazy("The copy that went missing")


class Question(Enum):
    WHICH_COPY = auto()
    WHAT_IS_IT = auto()


@dataclass
class Plan:
    title: Title
    kind: Kind
    # The issue as it will read once the piece is in. It is unsaved unless it stays as it is.
    issue: Issue
    # The title's issues that the piece is, as they read now.
    named: list[Issue] = field(default_factory=list)
    # The subscriptions that the piece may be for, the likeliest first. Empty if there is none.
    copies: list[Subscription] = field(default_factory=list)
    # The item with the piece's number that has arrived for the first of them.
    here: Item | None = None
    duplicate: str = ""
    skipped: list[Issue] = field(default_factory=list)
    # Captions in the cover's words, where the title has none that fit.
    captions: str = ""

    @property
    def copy(self) -> Subscription | None:
        return next(iter(self.copies), None)

    @property
    def opened(self) -> list[Issue]:
        """Those of the named issues that are stored."""
        return [each for each in self.named if each.pk]

    @property
    def question(self) -> Question | None:
        if self.kind == Kind.HERE_ALREADY and self.duplicate not in self.duplicates:
            return Question.WHAT_IS_IT
        return Question.WHICH_COPY if len(self.copies) > 1 else None

    @property
    def duplicates(self) -> list[Duplicate]:
        """The answers that the clerk may give for a number that is here already."""
        if not self.here:
            return []
        is_missing = self.here.state == Item.State.MISSING and not self.here.bound_in_id
        return [each for each in Duplicate if is_missing or each != Duplicate.FOUND]

    @property
    def sentence(self) -> str:
        """What Enter will do."""
        names = {"issue": self.issue, "old": self.here.issue if self.here else listed(self.named)}
        text = {
            Kind.EXPECTED: _("%(issue)s arrives."),
            Kind.CHANGED: _("%(issue)s arrives. It was expected as %(old)s."),
            Kind.MERGED: _("%(issue)s arrives, merged from %(old)s."),
            Kind.UNFORESEEN: _("%(issue)s was not expected. It is added and arrives."),
            Kind.BACK_ISSUE: _("%(issue)s is added as a back issue, and is not routed."),
            Kind.HERE_ALREADY: _("%(old)s is here already. What is this piece?"),
        }[self.kind]
        if self.kind == Kind.CHANGED and self.issue.description == self.named[0].description:
            text = _("%(issue)s arrives, and takes the cover's date.")
        return " ".join([text % names, *self.skipped_remarks])

    @property
    def skipped_remarks(self) -> list[str]:
        message = _("Passed over, and still expected: %(issues)s.")
        return [message % {"issues": listed(self.skipped)}] if self.skipped else []
