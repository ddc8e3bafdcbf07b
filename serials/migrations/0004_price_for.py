import django.core.validators
from django.db import migrations, models


class Migration(migrations.Migration):
    dependencies = [
        ("library", "0001_initial"),
        ("serials", "0003_log_actions"),
    ]

    operations = [
        migrations.AddField(
            model_name="period",
            name="price_for",
            field=models.CharField(
                blank=True,
                choices=[("year", "a year"), ("period", "this period")],
                db_default="",
                default="",
                max_length=6,
                verbose_name="price is for",
            ),
        ),
        migrations.AddField(
            model_name="period",
            name="price_from",
            field=models.DateField(blank=True, null=True, verbose_name="price agreed from"),
        ),
        migrations.AddField(
            model_name="period",
            name="price_until",
            field=models.DateField(blank=True, null=True, verbose_name="price agreed until"),
        ),
        migrations.AlterField(
            model_name="period",
            name="price",
            field=models.DecimalField(
                blank=True,
                decimal_places=2,
                max_digits=12,
                null=True,
                validators=[django.core.validators.MinValueValidator(0)],
                verbose_name="price",
            ),
        ),
        migrations.AddConstraint(
            model_name="period",
            constraint=models.CheckConstraint(
                condition=models.Q(
                    models.Q(("price_from", None), ("price_until", None)),
                    models.Q(
                        ("price_from__isnull", False),
                        ("price_until__gte", models.F("price_from")),
                        ("price_until__isnull", False),
                    ),
                    _connector="OR",
                ),
                name="price_days_in_order",
                violation_error_message="The days that a price was agreed for need a first and a last, in that order.",
            ),
        ),
    ]
