import re

from django.core.exceptions import ValidationError
from django.db import models
from django.utils.translation import gettext_lazy as _

from library.models import Letter
from serials.models.items import Item
from serials.models.vendors import Vendor, letter_languages

PLACEHOLDER = re.compile(r"\{([^{}]*)\}")
PLACEHOLDERS = ("vendor", "account", "library", "date", "items", "text")


class LetterFormat(models.Model):
    class Stage(models.IntegerChoices):
        FIRST = 1, _("First claims")
        SECOND = 2, _("Second claims")
        FINAL = 3, _("Third and later claims")

    name = models.CharField(_("name"), max_length=100)
    language = models.CharField(
        _("language"), max_length=10, choices=letter_languages, default="en"
    )
    stage = models.PositiveSmallIntegerField(
        _("used for"),
        choices=Stage,
        null=True,
        blank=True,
        help_text=_("Blank if staff only pick it by hand."),
    )
    subject = models.CharField(_("subject"), max_length=200)
    body = models.TextField(
        _("text"),
        help_text=_(
            "{items} is the list of issues and {text} what staff add. "
            "{vendor}, {account}, {library} and {date} also work in the subject."
        ),
    )

    class Meta:
        verbose_name = _("claim letter format")
        verbose_name_plural = _("claim letter formats")
        ordering = ["language", "stage", "name"]
        constraints = [
            models.UniqueConstraint(
                fields=["language", "stage"],
                name="one_letter_format_per_stage",
                violation_error_message=_(
                    "Another format in this language is used for these claims."
                ),
            )
        ]

    def __str__(self) -> str:
        return self.name

    def clean(self) -> None:
        for field, known in (("subject", PLACEHOLDERS[:4]), ("body", PLACEHOLDERS)):
            for name in PLACEHOLDER.findall(getattr(self, field)):
                if name not in known:
                    message = _("{%(name)s} is not a placeholder here. Use one of: %(known)s.")
                    raise ValidationError(
                        {field: message % {"name": name, "known": ", ".join(known)}}
                    )
        if self.body.count("{items}") != 1:
            raise ValidationError({"body": _("Put {items} once, where the list of issues goes.")})


class Claim(models.Model):
    item = models.ForeignKey(Item, models.CASCADE, related_name="claims")
    number = models.PositiveSmallIntegerField(_("claim number"))
    vendor = models.ForeignKey(Vendor, models.PROTECT, null=True, related_name="claims")
    letter = models.ForeignKey(Letter, models.SET_NULL, null=True, related_name="claims")
    letter_format = models.ForeignKey(
        LetterFormat,
        models.SET_NULL,
        null=True,
        blank=True,
        verbose_name=_("letter format"),
        help_text=_("Blank takes the wording for this claim's number."),
    )
    # The date is blank while the letter is in the outbox.
    claimed_on = models.DateField(_("claim date"), null=True, blank=True)
    text = models.TextField(_("claim text"), blank=True)
    reply = models.TextField(_("vendor's reply"), blank=True)
    replied_on = models.DateField(_("reply date"), null=True, blank=True)
    new_expected_on = models.DateField(
        _("new expected date"),
        null=True,
        blank=True,
        help_text=_("Claims wait until it has passed."),
    )
    # What the promise displaced, if not the usual date: none at all, or one that staff had typed,
    # in days from the issue date.
    was_undated = models.BooleanField(default=False, db_default=False, editable=False)
    typed_delay = models.IntegerField(null=True, editable=False)

    class Meta:
        verbose_name = _("claim")
        verbose_name_plural = _("claims")
        ordering = ["number", "pk"]
        constraints = [
            models.UniqueConstraint(
                fields=["item"],
                condition=models.Q(claimed_on=None),
                name="one_unsent_claim_per_item",
                violation_error_message=_("A claim for this item is already in the outbox."),
            )
        ]

    def __str__(self) -> str:
        return _("Claim %(number)s") % {"number": self.number}
