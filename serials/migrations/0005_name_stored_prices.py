from typing import Any

from django.db import migrations


def name_prices(apps: Any, schema_editor: Any) -> None:
    """A stored price is for a year if its period has an open end, and else for the period."""
    periods = apps.get_model("serials", "Period").objects.using(schema_editor.connection.alias)
    priced = periods.filter(price__isnull=False, price_for="")
    priced.filter(ends_on=None).update(price_for="year")
    priced.exclude(ends_on=None).update(price_for="period")


class Migration(migrations.Migration):
    dependencies = [("serials", "0004_price_for")]

    operations = [migrations.RunPython(name_prices, migrations.RunPython.noop)]
