from django.core.exceptions import ValidationError
from django.core.validators import RegexValidator
from django.db import models
from django.utils.translation import gettext_lazy as _

from library.models.counters import Counter


class LibrarySettings(models.Model):
    class Catalogue(models.TextChoices):
        ZDB = "zdb", _("Zeitschriftendatenbank (ZDB)")
        CONGRESS = "loc", _("Library of Congress")
        OWN = "own", _("The library's own catalogue")

    name = models.CharField(_("library name"), max_length=200)
    address = models.TextField(_("address"), blank=True)
    email = models.EmailField(_("e-mail"), blank=True, help_text=_("Replies to letters go here."))
    default_description = models.CharField(
        _("default issue description"),
        max_length=100,
        default="Vol. $V, no. $I ($Y)",
        help_text=_("Used for a Schedule whose description is left blank."),
    )
    copy_id_from_sequence = models.BooleanField(
        _("an item's copy ID is its subscription's copy number"), default=False
    )
    barcode_counter = models.ForeignKey(
        Counter,
        models.PROTECT,
        verbose_name=_("barcode counter"),
        help_text=_("Numbers an item that has no barcode when it is labelled or lent."),
    )
    print_after_scan = models.BooleanField(
        _("print labels and routing slips by themselves"),
        default=False,
        db_default=False,
        help_text=_("After each scan or check-in. Set the browser to print without asking."),
    )
    reader_links = models.BooleanField(
        _("print a QR code on routing slips"),
        default=True,
        help_text=_("With it, readers say where an issue is without logging in."),
    )
    public_url = models.URLField(
        _("address for readers"),
        blank=True,
        help_text=_("How phones reach Serialdesk. Blank takes the address that staff use."),
    )
    public_holdings = models.BooleanField(
        _("show holdings to the public"),
        default=False,
        help_text=_("Anyone can then search titles and see what is on the shelf, at /holdings/."),
    )
    currency = models.CharField(
        _("currency"),
        max_length=3,
        default="EUR",
        validators=[
            RegexValidator("^[A-Z]{3}$", _("Write a currency as three capitals, such as EUR."))
        ],
    )
    renewal_notice_days = models.PositiveSmallIntegerField(
        _("days' notice of an expiring subscription"), default=90
    )
    claims_daily = models.BooleanField(
        _("send due claims every day"),
        default=False,
        help_text=_("E-mail goes at once. Letters and files wait in the outbox."),
    )
    notices_daily = models.BooleanField(_("send overdue notices every day"), default=True)
    history_days = models.PositiveSmallIntegerField(
        _("days to keep names in loan and routing history"),
        null=True,
        blank=True,
        help_text=_("Blank keeps them for good."),
    )
    catalogue = models.CharField(
        _("look new titles up in"),
        max_length=3,
        choices=Catalogue,
        blank=True,
        db_default="",
        default="",
        help_text=_("The ISSN of each new title is sent there. Blank looks nothing up."),
    )
    sru_address = models.URLField(
        _("own catalogue's SRU address"),
        max_length=500,
        blank=True,
        db_default="",
        default="",
        validators=[
            RegexValidator("(?i)^https?://", _("Its address must begin with http:// or https://."))
        ],
    )
    sru_issn_index = models.CharField(
        _("its ISSN index"),
        max_length=50,
        blank=True,
        db_default="bath.issn",
        default="bath.issn",
        validators=[
            RegexValidator(r"^[\w.-]+\Z", _("Give only the index's name, such as bath.issn."))
        ],
    )
    sru_record_schema = models.CharField(
        _("its record schema"),
        max_length=100,
        blank=True,
        db_default="marcxml",
        default="marcxml",
        help_text=_("The catalogue's name for MARCXML."),
    )

    class Meta:
        verbose_name = verbose_name_plural = _("library settings")
        constraints = [models.CheckConstraint(condition=models.Q(id=1), name="one_settings_row")]

    def __str__(self) -> str:
        return self.name

    def clean(self) -> None:
        needed = ("sru_address", "sru_issn_index", "sru_record_schema")
        missing = [name for name in needed if not getattr(self, name)]
        if self.catalogue == self.Catalogue.OWN and missing:
            raise ValidationError(
                dict.fromkeys(missing, _("The library's own catalogue needs this."))
            )

    @classmethod
    def current(cls) -> "LibrarySettings":
        return cls.objects.get(pk=1)
