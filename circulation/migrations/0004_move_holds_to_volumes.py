from typing import Any

from django.db import migrations


def move_holds_to_volumes(apps: Any, schema_editor: object) -> None:
    """A hold on an issue that was then bound could never be met."""
    holds = apps.get_model("circulation", "Hold").objects
    stranded = holds.filter(ended_at=None, item__bound_in__isnull=False)
    for pk, part, volume in list(stranded.values_list("pk", "item", "item__bound_in")):
        holds.filter(pk=pk).update(item=volume, wanted_part=part)


class Migration(migrations.Migration):
    dependencies = [("circulation", "0003_hold_wanted_part")]
    operations = [migrations.RunPython(move_holds_to_volumes, migrations.RunPython.noop)]
