from django.core.validators import MaxValueValidator
from django.db import models, transaction
from django.utils.translation import gettext_lazy as _

from library.models.codes import Coded


class Counter(Coded):
    prefix = models.CharField(_("prefix"), max_length=12, blank=True)
    digits = models.PositiveSmallIntegerField(
        _("digits"),
        default=0,
        validators=[MaxValueValidator(15)],
        help_text=_("Shorter numbers get leading zeros."),
    )
    last_number = models.PositiveBigIntegerField(
        _("last number used"), default=0, validators=[MaxValueValidator(10**15)]
    )

    class Meta(Coded.Meta):
        verbose_name = _("counter")
        verbose_name_plural = _("counters")

    @transaction.atomic
    def draw(self, count: int = 1) -> list[str]:
        """Take the next values. The row stays locked until the caller commits, so none repeats."""
        Counter.objects.filter(pk=self.pk).update(last_number=models.F("last_number") + count)
        self.refresh_from_db(fields=["last_number"])
        numbers = range(self.last_number - count + 1, self.last_number + 1)
        return [self.prefix + str(number).zfill(self.digits) for number in numbers]
