from typing import Any

from django.db import migrations


def index_search_text(apps: Any, schema_editor: Any) -> None:
    """Lets a search pass over the MARC records. PostgreSQL's indexes take no text this long."""
    if schema_editor.connection.vendor == "sqlite":
        schema_editor.execute(
            "CREATE INDEX IF NOT EXISTS title_for_search"
            " ON serials_title (filing_title, id, search_text)"
        )


class Migration(migrations.Migration):
    dependencies = [("serials", "0001_initial")]

    operations = [migrations.RunPython(index_search_text, migrations.RunPython.noop)]
