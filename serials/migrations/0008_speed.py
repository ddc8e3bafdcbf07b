from typing import Any

from django.conf import settings
from django.db import migrations, models


def index_search_text(apps: Any, schema_editor: Any) -> None:
    """Lets a search pass over the MARC records. PostgreSQL's indexes take no text this long."""
    if schema_editor.connection.vendor == "sqlite":
        schema_editor.execute(
            "CREATE INDEX IF NOT EXISTS title_for_search"
            " ON serials_title (filing_title, id, search_text)"
        )


class Migration(migrations.Migration):
    dependencies = [
        ("library", "0006_daily_work"),
        ("serials", "0007_keeping"),
        migrations.swappable_dependency(settings.AUTH_USER_MODEL),
    ]

    operations = [
        migrations.RemoveIndex(
            model_name="item",
            name="item_by_state_and_expectation",
        ),
        migrations.RemoveIndex(
            model_name="item",
            name="item_by_subscription_and_date",
        ),
        migrations.AddIndex(
            model_name="item",
            index=models.Index(
                condition=models.Q(("state", "expected")),
                fields=[
                    "expected_on",
                    "period",
                    "issue_date",
                    "claim_count",
                    "next_claim_on",
                    "sublibrary",
                    "title",
                    "state",
                ],
                name="expected_item_by_expectation",
            ),
        ),
        migrations.AddIndex(
            model_name="item",
            index=models.Index(
                condition=models.Q(("state", "expected")),
                fields=[
                    "period",
                    "expected_on",
                    "issue_date",
                    "claim_count",
                    "next_claim_on",
                    "sublibrary",
                    "title",
                    "state",
                ],
                name="expected_item_by_period",
            ),
        ),
        migrations.AddIndex(
            model_name="item",
            index=models.Index(
                condition=models.Q(("state", "expected")),
                fields=["issue_date", "subscription", "state"],
                name="expected_item_by_date",
            ),
        ),
        migrations.AddIndex(
            model_name="item",
            index=models.Index(
                condition=models.Q(("arrived_on__isnull", False)),
                fields=["issue_date", "subscription", "arrived_on"],
                name="arrived_item_by_date",
            ),
        ),
        migrations.AddIndex(
            model_name="item",
            index=models.Index(
                fields=["subscription", "issue_date", "arrived_on", "issue", "state"],
                name="item_by_subscription_and_date",
            ),
        ),
        migrations.RunPython(index_search_text, migrations.RunPython.noop),
    ]
