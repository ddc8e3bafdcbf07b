from typing import Any

from django.db import migrations

from serials.designation import Designation, eras_of


def put_in_order(apps: Any, schema_editor: object) -> None:
    issues = apps.get_model("serials", "Issue").objects.order_by("pk")
    for title in list(issues.order_by().values_list("title", flat=True).distinct()):
        columns = ("pk", "values", "unit", "date", "predicted", "pattern")
        rows = list(issues.filter(title=title).values_list(*columns))
        eras = eras_of([Designation(*row[1:]) for row in rows])
        moved = [
            issues.model(pk=row[0], era=era) for row, era in zip(rows, eras, strict=True) if era
        ]
        issues.bulk_update(moved, ["era"], 500)


class Migration(migrations.Migration):
    dependencies = [("serials", "0008_issue_era")]
    operations = [migrations.RunPython(put_in_order, migrations.RunPython.noop)]
