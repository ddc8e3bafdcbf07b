from django.core.exceptions import ValidationError
from django.core.validators import MaxValueValidator, MinValueValidator
from django.db import models
from django.utils.translation import gettext_lazy as _

from serials.models.titles import Title
from serials.prediction import PatternError, parse_pattern

_COUNT = [MinValueValidator(1), MaxValueValidator(999)]


class Unit(models.TextChoices):
    """A unit says by its MARC tag whether a pattern predicts issues, supplements or indexes."""

    MAIN = "853", _("Main run")
    SUPPLEMENT = "854", _("Supplement")
    INDEX = "855", _("Index")


class Schedule(models.Model):
    """A Schedule predicts a title with a simple rhythm, and stores where its next volume starts."""

    class Step(models.TextChoices):
        DAY = "D", _("days")
        WEEK = "W", _("weeks")
        MONTH = "M", _("months")
        YEAR = "Y", _("years")

    title = models.OneToOneField(Title, models.CASCADE, related_name="schedule")
    year = models.CharField(
        _("year"), max_length=9, help_text=_("Such as 2027, 2027/2028 or 2027-2028.")
    )
    volume = models.CharField(_("volume"), max_length=20, blank=True)
    number = models.PositiveIntegerField(
        _("first issue number"), default=1, validators=[MaxValueValidator(999_999)]
    )
    part = models.CharField(_("part"), max_length=20, blank=True)
    first_date = models.DateField(_("date of the first issue"))
    # Steps count from this date, so that month ends and weekdays do not drift.
    anchor = models.DateField(null=True, editable=False)
    volume_every = models.PositiveSmallIntegerField(
        _("new volume every"), default=1, validators=_COUNT
    )
    volume_unit = models.CharField(
        _("volume interval"), max_length=1, choices=Step, default=Step.YEAR
    )
    issue_every = models.PositiveSmallIntegerField(
        _("new issue every"), default=1, validators=_COUNT
    )
    issue_unit = models.CharField(
        _("issue interval"), max_length=1, choices=Step, default=Step.MONTH
    )
    issues_per_volume = models.PositiveSmallIntegerField(
        _("issues per volume"), default=12, validators=_COUNT
    )
    issues_per_cycle = models.PositiveSmallIntegerField(
        _("issues per cycle"),
        default=12,
        validators=_COUNT,
        help_text=_("Numbers restart after this many. 999 never restarts."),
    )
    description = models.CharField(
        _("description"),
        max_length=100,
        blank=True,
        help_text=_(
            "$Y year, $V volume, $I issue, $P part, $N issue name, $D date. "
            "Blank uses the library's default."
        ),
    )
    issue_names = models.TextField(
        _("issue names"), blank=True, help_text=_("For $N: one a line, up to 24, such as Jan-Mar.")
    )

    def __str__(self) -> str:
        return f"{self.year} {self.volume}"


class Pattern(models.Model):
    """A pattern is an 853, 854 or 855 field, which says how a title is numbered and comes out."""

    title = models.ForeignKey(Title, models.CASCADE, related_name="patterns")
    unit = models.CharField(_("predicts"), max_length=3, choices=Unit, default=Unit.MAIN)
    link = models.PositiveIntegerField(default=1)
    indicators = models.CharField(max_length=2, blank=True)
    text = models.TextField()
    # An earlier pattern no longer predicts, but still gives the captions of its issues.
    current = models.BooleanField(default=True)
    needs_attention = models.BooleanField(default=False)
    # Made from the title's arrivals, and not by staff or an import.
    learned = models.BooleanField(default=False, db_default=False)

    class Meta:
        ordering = ["unit", "link", "pk"]
        constraints = [
            models.UniqueConstraint(
                fields=["title"],
                condition=models.Q(current=True, unit="853"),
                name="one_current_main_pattern",
                violation_error_message=_("A title has one current pattern for its main run."),
            )
        ]

    def __str__(self) -> str:
        return self.text


class StartingPoint(models.Model):
    """A starting point names the next issue that a pattern opens (863 or 853X).

    It serves all subscriptions, or one that has a starting point of its own ($9).
    """

    pattern = models.ForeignKey(Pattern, models.CASCADE, related_name="starts")
    subscription = models.ForeignKey(
        "serials.Subscription", models.CASCADE, null=True, blank=True, related_name="starts"
    )
    text = models.TextField()

    class Meta:
        ordering = ["pk"]
        constraints = [
            models.UniqueConstraint(
                fields=["pattern", "subscription"],
                name="one_start_per_subscription",
                violation_error_message=_("This subscription has a starting point already."),
            ),
            models.UniqueConstraint(
                fields=["pattern"],
                condition=models.Q(subscription=None),
                name="one_shared_start",
                violation_error_message=_("This pattern has a starting point already."),
            ),
        ]

    def __str__(self) -> str:
        return self.text


class PatternTemplate(models.Model):
    name = models.CharField(_("name"), max_length=100, unique=True)
    text = models.TextField(
        _("pattern (853)"), help_text=_("Copy it from the MARC text in the pattern editor.")
    )

    class Meta:
        verbose_name = _("pattern template")
        verbose_name_plural = _("pattern templates")
        ordering = ["name"]

    def __str__(self) -> str:
        return self.name

    def clean(self) -> None:
        try:
            parse_pattern(self.text)
        except PatternError as error:
            raise ValidationError({"text": str(error)}) from error
