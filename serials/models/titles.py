import re
from contextvars import ContextVar

from django.db import connection, models
from django.db.transaction import TransactionManagementError
from django.urls import reverse
from django.utils.translation import gettext_lazy as _

from library.plain_text import searchable, squash, words
from library.text import DerivedTextField

_ENGLISH_ARTICLES = "the|an|a"
_ARTICLES = {
    "ger": "der|die|das|eine|ein",
    "fre": "les|le|la|l|une|un",
    "spa": "el|los|las|la|una|un",
    "ita": "il|lo|la|le|gli|i|l|una|un",
    "por": "os|as|o|a|uma|um",
    "dut": "de|het|een",
}


# This holds the ids of the titles that `services.locks.changing` has locked for the running code.
LOCKED: ContextVar[frozenset[int]] = ContextVar("locked_titles", default=frozenset())


class Title(models.Model):
    class AddOn(models.TextChoices):
        NUMBER = "number", _("the issue number")
        MONTH = "month", _("the month")
        WEEK = "week", _("the week")
        RUNNING = "running", _("the second, running number")

    title = models.CharField(_("title"), max_length=1000)
    other_titles = models.TextField(
        _("other titles"), blank=True, help_text=_("One a line. The search finds these too.")
    )
    issn = models.CharField(_("ISSN"), max_length=9, blank=True, db_index=True)
    language = models.CharField(_("language"), max_length=3, default="eng", blank=True)
    publisher = models.CharField(_("publisher"), max_length=300, blank=True)
    call_number = models.CharField(_("class number"), max_length=200, blank=True)
    frequency = models.CharField(_("stated frequency"), max_length=200, blank=True)
    frequency_code = models.CharField(max_length=1, blank=True, editable=False)
    # The count comes from MARC 245. Without it, the language decides what is an article.
    nonfiling_characters = models.PositiveSmallIntegerField(default=0, editable=False)

    add_on = models.CharField(
        _("the cover barcode's add-on gives"),
        max_length=10,
        choices=AddOn,
        blank=True,
        help_text=_("Once this is known, a scan of the cover checks the issue in."),
    )

    # None follows unless the title has a Schedule or a pattern that it did not learn itself.
    follows_publisher = models.BooleanField(null=True, editable=False)
    system_number = models.CharField(_("system number"), max_length=100, editable=False)
    # This names the catalogue that gave the system number (MARC 003), as two may use one number.
    system_source = models.CharField(max_length=100, blank=True, editable=False)
    adm_number = models.PositiveIntegerField(null=True, unique=True, editable=False)
    source_record = models.TextField(blank=True, editable=False)

    filing_title = DerivedTextField(db_index=True)
    search_text = DerivedTextField()
    publisher_text = DerivedTextField()
    system_number_key = DerivedTextField(db_index=True)
    call_number_key = DerivedTextField(db_index=True)

    class Meta:
        verbose_name = _("title")
        verbose_name_plural = _("titles")
        ordering = ["filing_title", "pk"]
        constraints = [
            models.UniqueConstraint(
                fields=["system_number", "system_source"],
                condition=~models.Q(system_number=""),
                name="title_system_number_unique",
                violation_error_message=_("Another title has this system number."),
            )
        ]

    def __str__(self) -> str:
        return self.title

    def get_absolute_url(self) -> str:
        return reverse("check_in", args=[self.pk])

    @classmethod
    def lock(cls, *ids: int) -> None:
        if not connection.in_atomic_block:
            raise TransactionManagementError("A title can be locked only inside a transaction.")
        # On SQLite the transaction itself is the lock.
        if connection.features.has_select_for_update and not LOCKED.get().issuperset(ids):
            titles = cls.objects.filter(pk__in=ids).order_by("pk")
            list(titles.select_for_update(no_key=True).values_list("pk"))

    def derive_filing_title(self) -> str:
        filed = self.title[self.nonfiling_characters :]
        if not self.nonfiling_characters:
            articles = _ARTICLES.get(
                self.language, _ENGLISH_ARTICLES if self.language in ("eng", "") else "the"
            )
            filed = re.sub(rf"^\W*(?:the|{articles})(?:\s+|(?<=\bl)['’])", "", filed, flags=re.I)
        # Numbers are padded, so that part 2 files before part 10.
        padded = (
            word.zfill(6) if word.isdecimal() else word
            for word in words(filed) or words(self.title)
        )
        return " ".join(padded)[:200]

    def derive_search_text(self) -> str:
        return searchable(f"{self.title} {self.other_titles}")

    def derive_publisher_text(self) -> str:
        return searchable(self.publisher)

    def derive_system_number_key(self) -> str:
        return squash(self.system_number).lstrip("0")

    def derive_call_number_key(self) -> str:
        return squash(self.call_number)


class CoverCode(models.Model):
    """A cover code is the part of a cover barcode that stays the same from issue to issue."""

    title = models.ForeignKey(Title, models.CASCADE, related_name="cover_codes", editable=False)
    code = models.CharField(_("code"), max_length=13, unique=True)

    class Meta:
        verbose_name = _("cover code")
        verbose_name_plural = _("cover codes")

    def __str__(self) -> str:
        return self.code
